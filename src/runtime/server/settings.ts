/** Environment variables are parsed, so a secret of digits arrives as a number. */
export function readSetting(config: Record<string, unknown>, key: string): string | undefined {
  return config[key] == null || config[key] === '' ? undefined : String(config[key])
}
