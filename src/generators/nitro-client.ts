import { type Files, joinLines, literal, quote, RUNTIME } from './code.ts'
import { aliasOf, configKey, DEFAULT_API } from './settings.ts'

/** `useOpenApi`, over all of an app's APIs. */
export function generateNitroClient(names: string[]): Files {
  const fallback = names.includes(DEFAULT_API)
    ? DEFAULT_API
    : names.length === 1
      ? names[0]
      : undefined
  return {
    'index.js': joinLines(
      `import { createUseOpenApi } from '${RUNTIME}/server/use-open-api'`,
      names.map((name) => `import { methods as $${name} } from '${aliasOf(name)}/sdk'`),
      '\nexport const useOpenApi = createUseOpenApi({',
      names.map(
        (name) =>
          `  ${name}: { methods: $${name}, baseKey: ${quote(configKey(name, 'BaseUrl'))}, secretKey: ${quote(configKey(name, 'Secret'))} },`,
      ),
      `}, ${literal(fallback)})`,
    ),
    'index.d.ts': joinLines(
      `import type { H3Event } from '${RUNTIME}/server/index'\n`,
      'interface Apis {',
      names.map((name) => `  ${name}: import('${aliasOf(name)}/sdk').Sdk`),
      '}\n',
      '/** The SDK of an API, bound to its private base URL and secret. It does not check who the visitor is. */',
      fallback
        ? `export declare function useOpenApi<Name extends keyof Apis = ${quote(fallback)}>(event: H3Event, api?: Name): Apis[Name]`
        : 'export declare function useOpenApi<Name extends keyof Apis>(event: H3Event, api: Name): Apis[Name]',
    ),
  }
}
