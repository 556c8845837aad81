import { placeCredentials, type PlacedCredentials } from '../core/credentials.ts'
import type { SecurityScheme } from '../core/operation.ts'

export function placeSecret(
  secret: string,
  scheme: SecurityScheme = { scheme: '', type: 'bearer' },
): PlacedCredentials {
  return placeCredentials([[scheme, secret]])
}

/** Environment variables are parsed, so a secret of digits arrives as a number. */
export function readSetting(config: Record<string, unknown>, key: string): string | undefined {
  return config[key] == null || config[key] === '' ? undefined : String(config[key])
}
