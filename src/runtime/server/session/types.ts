import type { SecurityScheme } from '../../core/operation.ts'

/** What the app's own handler gives to `setApiSession`. */
export interface ApiTokens {
  accessToken: string
  refreshToken?: string
  /** In seconds from now. */
  expiresIn?: number
}

/** What is stored for one sign-in. */
export interface Tokens {
  accessToken: string
  refreshToken?: string
  /** In ms since 1970, where the access token's end is known. */
  expiresAt?: number
  /** A little before `expiresAt`, so that a token does not expire on its way. */
  renewAt?: number
  /** Counts the renewals, since an API may answer one with the same access token. */
  revision: number
}

/** Where a reply has its tokens, as dotted paths. */
export interface TokenFields {
  accessToken: string
  refreshToken?: string
  /** Set where the refresh token comes as a cookie. */
  refreshCookie?: string
  expiresIn?: string
  expiresAt?: string
}

/** One value of a request that the server makes with a session's tokens. */
export interface Argument {
  /** A dotted path into the call's params, such as `body.refresh_token`. */
  at: string
  token?: 'accessToken' | 'refreshToken'
  /** For an argument that is no token, such as `grant_type`. */
  value?: unknown
}

/** How `refresh` or `signOut` is called. */
export interface TokenCall {
  /** As in `POST /token`. */
  route: string
  arguments: Argument[]
  /** The scheme that takes the refresh token, if no argument does. */
  refreshScheme?: SecurityScheme
}

/** The option `session`, worked out against the document. */
export interface SessionPlan {
  api: string
  scheme: SecurityScheme
  prefix?: string
  secure?: boolean
  /** In seconds. */
  maxAge: number
  signIn?: { route: string; fields: TokenFields }
  refresh?: TokenCall & { fields: TokenFields }
  signOut?: TokenCall
  user?: { route: string; id: string; tokenPaths: string[] }
}
