/** Environment variables are parsed, so a secret of digits arrives as a number. */
export function readSetting(config: Record<string, unknown>, key: string): string | undefined {
  return config[key] == null || config[key] === '' ? undefined : String(config[key])
}

/** With a public base URL the browser calls the API itself, without what the server holds. */
export function refuseBypass(
  publicConfig: Record<string, unknown>,
  baseKeys: string[],
  Failure: new (message: string) => Error = Error,
): void {
  const key = baseKeys.find((each) => readSetting(publicConfig, each))
  if (key)
    throw new Failure(
      `runtimeConfig.public.${key} sends calls around the server routes, which add the visitor's ` +
        `credentials. Set the private runtimeConfig.${key} in its place.`,
    )
}
