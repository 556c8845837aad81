import type { H3Event } from 'h3'
import type { Credential } from '../core/credentials.ts'
import type { SecurityScheme } from '../core/operation.ts'
import {
  closestAlternative,
  type Credentials,
  type CredentialSource,
  NO_CREDENTIALS,
  type Secured,
} from './credentials.ts'
import { toRefusal } from './refusal.ts'

type Awaitable<Value> = Value | Promise<Value>

/** How the server finds a visitor's credentials in a session that the app already has. */
export interface ServerApiAuth {
  /** The value for a security scheme's name, or nothing if the visitor has none. */
  credential: (
    scheme: string,
    context: { event: H3Event; api: string; operationId: string },
  ) => Awaitable<Credential | null | undefined>
  /** Runs after a 401. Unless it returns `false` or throws, the request is sent once more. */
  refresh?: (event: H3Event) => unknown
}

interface AppAuthPlan {
  api: string
  /** The document's schemes, which are tried for an operation that declares none. */
  schemes: SecurityScheme[]
  secretScheme?: string
}

const MARK = Symbol.for('openapi.serverApiAuth')

/**
 * For this long after a refresh, a request with the old credential is replayed without another
 * refresh, in ms.
 */
const REPLAY_WINDOW = 10_000

/** The default export of `server/auth/credentials.ts`. */
export function defineServerApiAuth(auth: ServerApiAuth): ServerApiAuth {
  return Object.assign(auth, { [MARK]: true })
}

/** `file` gives the exports of the app's file, which may import this API's code in turn. */
export function createAppAuth(
  file: () => { default?: unknown },
  { api, schemes, secretScheme }: AppAuthPlan,
): CredentialSource {
  const renewals = new Map<string, { done: Promise<H3Event | undefined>; until: number }>()

  async function ask(
    auth: ServerApiAuth,
    event: H3Event,
    operationId: string,
    wanted: SecurityScheme[],
  ): Promise<Credentials> {
    const found: Credentials = []
    try {
      for (const scheme of wanted) {
        const value = await auth.credential(scheme.scheme, { event, api, operationId })
        if (value) found.push([scheme, value])
      }
    } catch (cause) {
      throw toRefusal(cause, 500, 'credential() of defineServerApiAuth threw.')
    }
    return found
  }

  async function find(auth: ServerApiAuth, event: H3Event, { id, security }: Secured) {
    const alternatives = security ?? schemes.map((scheme) => [scheme])
    const held: Credentials = []
    for (const alternative of alternatives) {
      const isSecrets = ({ scheme }: SecurityScheme): boolean =>
        scheme === secretScheme && alternative.length > 1
      const wanted = alternative.filter((scheme) => !isSecrets(scheme))
      const found = await ask(auth, event, id, wanted)
      if (found.length === alternative.length) return found
      held.push(...found)
    }
    const isHeld = (scheme: SecurityScheme): boolean => held.some(([each]) => each === scheme)
    const closest = closestAlternative(alternatives, isHeld)
    return held.filter(([scheme]) => closest?.includes(scheme))
  }

  /** Resolves to the event that now has the new credentials. */
  async function refresh(auth: ServerApiAuth, event: H3Event): Promise<H3Event | undefined> {
    try {
      return (await auth.refresh!(event)) === false ? undefined : event
    } catch (error) {
      console.error('[openapi] refresh() of defineServerApiAuth threw:', error)
    }
  }

  /** Requests that failed with the same credentials are one visitor's, and share a refresh. */
  function refreshOnce(auth: ServerApiAuth, event: H3Event, failed: Credentials) {
    for (const [key, { until }] of renewals) if (until < Date.now()) renewals.delete(key)
    const key = JSON.stringify(failed.map(([, value]) => value))
    if (!renewals.has(key)) {
      const renewal = { done: refresh(auth, event), until: Infinity }
      renewals.set(key, renewal)
      renewal.done.then((renewed) => (renewal.until = renewed ? Date.now() + REPLAY_WINDOW : 0))
    }
    return renewals.get(key)!.done
  }

  return async (event, operation) => {
    const auth = file().default as (ServerApiAuth & { [MARK]?: true }) | undefined
    if (!auth?.[MARK]) return NO_CREDENTIALS
    const own = await find(auth, event, operation)
    const any =
      own.length || !operation.security ? own : await find(auth, event, { id: operation.id })

    async function renew(): Promise<Credentials | undefined> {
      const renewed = await (own.length ? refreshOnce(auth!, event, own) : refresh(auth!, event))
      if (!renewed) return undefined
      // From another request's event, only the credentials that both had in common are taken.
      const fresh = await (renewed === event
        ? find(auth!, event, operation)
        : ask(
            auth!,
            renewed,
            operation.id,
            own.map(([scheme]) => scheme),
          ))
      return fresh.length ? fresh : undefined
    }
    return { isSignedIn: any.length > 0, own, renew: auth.refresh && renew }
  }
}
