// The usual names of a token's fields, best first. They are compared without case, `_` and `-`.

export const ACCESS_TOKEN = ['accesstoken', 'token', 'authtoken', 'jwt', 'jwttoken', 'access']
/** These mean a token only where the reply has none of the above. */
export const RARER_ACCESS_TOKEN = ['bearertoken', 'sessiontoken', 'apitoken', 'idtoken', 'key']
export const REFRESH_TOKEN = ['refreshtoken', 'refresh', 'xrefreshtoken', 'renewaltoken']
export const EXPIRES_IN = ['expiresin', 'accesstokenexpiresin', 'expiresinseconds']
export const EXPIRES_AT = [
  'expiresat',
  'accesstokenexpiresat',
  'accessexpires',
  'accessexpiration',
  'expiry',
]

export function plainName(name: string): string {
  return name.toLowerCase().replace(/[_-]/g, '')
}
