import { Code, type Files, joinLines, literal, quote, RUNTIME } from './code.ts'
import { aliasOf, configKey, DEFAULT_API } from './settings.ts'

/** The API that `useOpenApi(event)` means without a name. */
function fallbackOf(names: string[]): string | undefined {
  if (names.includes(DEFAULT_API)) return DEFAULT_API
  return names.length === 1 ? names[0] : undefined
}

function entryOf(name: string): string {
  const entry = {
    methods: new Code(`$${name}`),
    baseKey: configKey(name, 'BaseUrl'),
    secretKey: configKey(name, 'Secret'),
  }
  return `  ${name}: ${literal(entry)},`
}

/** `useOpenApi`, over all of an app's APIs. */
export function generateNitroClient(names: string[]): Files {
  const fallback = fallbackOf(names)
  const signature = fallback
    ? `<Name extends keyof Apis = ${quote(fallback)}>(event: ServerEvent, api?: Name)`
    : '<Name extends keyof Apis>(event: ServerEvent, api: Name)'
  return {
    'index.js': joinLines(
      `import { createUseOpenApi } from '${RUNTIME}/server/use-open-api'`,
      names.map((name) => `import { methods as $${name} } from '${aliasOf(name)}/sdk'`),
      '\nexport const useOpenApi = createUseOpenApi({',
      names.map(entryOf),
      `}, ${literal(fallback)})`,
    ),
    'index.d.ts': joinLines(
      `import type { ServerEvent } from '${RUNTIME}/server/index'\n`,
      'interface Apis {',
      names.map((name) => `  ${name}: import('${aliasOf(name)}/sdk').Sdk`),
      '}\n',
      '/** The SDK of an API, bound to its private base URL and secret. ' +
        'It does not check who the visitor is. */',
      `export declare function useOpenApi${signature}: Apis[Name]`,
    ),
  }
}
