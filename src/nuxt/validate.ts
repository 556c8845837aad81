import { suggest } from '../errors.ts'
import { type CallDefaults, CONNECTOR_PARTS, GENERATORS } from '../options.ts'
import { SETTINGS } from '../runtime/mock/settings.ts'
import { isRecord } from '../document/node.ts'

/** Returns what is usable of a value, after reporting what is not. */
type Rule = (value: unknown, path: string, report: (message: string) => void) => unknown

/** Objects are not shown, since `input` may hold credentials. */
function show(value: unknown): string {
  if (isRecord(value)) return 'an object'
  return typeof value === 'function' ? 'a function' : JSON.stringify(value)
}

function rule(expected: string, test: (value: unknown) => boolean): Rule {
  return (value, path, report) => {
    if (test(value)) return value
    report(`${path} is ${show(value)}. Use ${expected}.`)
  }
}

function oneOf(choices: readonly string[]): Rule {
  const quoted = choices.map((choice) => `"${choice}"`)
  const expected = `${quoted.slice(0, -1).join(', ')} or ${quoted.at(-1)}`
  return rule(expected, (value) => choices.includes(value as string))
}

const anyList = rule('a list', Array.isArray)
const anyRecord = rule('an object', isRecord)

function listOf(item: Rule): Rule {
  return (value, path, report) => {
    if (!anyList(value, path, report)) return undefined
    return (value as unknown[])
      .map((each, index) => item(each, `${path}[${index}]`, report))
      .filter((each) => each !== undefined)
  }
}

function recordOf(ruleFor: (key: string) => Rule): Rule {
  return (value, path, report) => {
    if (!anyRecord(value, path, report)) return undefined
    const checked = Object.entries(value as object)
      .filter(([, each]) => each !== undefined)
      .map(([key, each]) => [key, ruleFor(key)(each, `${path}.${key}`, report)])
    return Object.fromEntries(checked)
  }
}

/** `advice` says what to write in place of a name that another module has. */
function shape(rules: Record<string, Rule>, advice = new Map<string, string>()): Rule {
  return recordOf((key) => {
    if (Object.hasOwn(rules, key)) return rules[key]!
    const fix = advice.has(key) ? ` ${advice.get(key)}` : suggest(key, Object.keys(rules))
    return (_, path, report) => report(`${path} is not an option.${fix}`)
  })
}

const text = rule('a string', (value) => typeof value === 'string' && value !== '')
const flag = rule('true or false', (value) => typeof value === 'boolean')
const amount = rule(
  'a number from 1 to 2147483647',
  (value) => typeof value === 'number' && value >= 1 && value < 2 ** 31,
)
const origin = rule(
  'an origin such as "https://example.com"',
  (value) => typeof value === 'string' && URL.parse(value)?.origin === value,
)
const pathPrefix = rule(
  'a path such as "/api/v1", with no slash at its end',
  (value) => typeof value === 'string' && /^(?:\/[^/{}?#]+)+$/.test(value),
)
const headerName = rule(
  'a header name',
  (value) => typeof value === 'string' && /^[\w-]+$/.test(value),
)
const operation = rule(
  'an operationId, or false',
  (value) => typeof value === 'string' || value === false,
)

const naming = rule(
  '"short", an object or a function',
  (value) => value === 'short' || typeof value === 'function',
)

const remote: Rule = (value, path, report) => {
  const input = shape({ url: text, headers: recordOf(() => text) })(value, path, report) as {
    url?: string
  }
  return input.url ? input : report(`${path} has no url. Write it as { url, headers }.`)
}

const duration = rule('0 or more milliseconds', (value) => typeof value === 'number' && value >= 0)
const count = rule('a whole number', (value) => Number.isInteger(value) && (value as number) >= 0)

function orFalse(other: Rule): Rule {
  return (value, ...rest) => (value === false ? value : other(value, ...rest))
}

function oneOrList(one: Rule, item: Rule): Rule {
  return (value, ...rest) => (Array.isArray(value) ? listOf(item) : one)(value, ...rest)
}

const validate = rule('"warn", "error" or false', (value) =>
  [false, 'warn', 'error'].includes(value as string),
)

const callDefaults = shape({
  baseURL: text,
  headers: recordOf(() => text),
  query: anyRecord,
  credentials: oneOf(['omit', 'same-origin', 'include']),
  cache: oneOf(['default', 'no-store', 'reload', 'no-cache', 'force-cache', 'only-if-cached']),
  mode: oneOf(['cors', 'no-cors', 'same-origin']),
  redirect: oneOf(['follow', 'error', 'manual']),
  priority: oneOf(['auto', 'high', 'low']),
  referrerPolicy: text,
  keepalive: flag,
  timeout: amount,
  retry: orFalse(count),
  retryDelay: duration,
  retryStatusCodes: listOf(count),
  ignoreResponseError: flag,
  validate,
  skipGlobalCallbacks: oneOrList(flag, oneOf(['onRequest', 'onSuccess', 'onError', 'onFinish'])),
  server: flag,
  lazy: flag,
  immediate: flag,
  deep: flag,
  dedupe: oneOf(['cancel', 'defer']),
  watch: rule('false', (value) => value === false),
  initialPerPage: amount,
  paginationConfig: anyRecord,
  invalidate: oneOrList(text, text),
  staleTime: duration,
  gcTime: duration,
  refetchOnFocus: flag,
  refetchOnReconnect: flag,
  refetchInterval: orFalse(duration),
} satisfies Record<keyof CallDefaults, Rule>)

const mock = shape({
  ...Object.fromEntries(Object.entries(SETTINGS).map(([name, each]) => [name, rule(...each)])),
  include: listOf(text),
  exclude: listOf(text),
  production: flag,
})

const API = {
  input: (value, ...rest) => (isRecord(value) ? remote : text)(value, ...rest),
  overlays: listOf(text),
  patch: rule('a function', (value) => typeof value === 'function'),
  generators: listOf(oneOf(GENERATORS)),
  include: listOf(text),
  exclude: listOf(text),
  names: (value, ...rest) => (isRecord(value) ? recordOf(() => text) : naming)(value, ...rest),
  dates: flag,
  int64: rule('"string"', (value) => value === 'string'),
  booleans: rule('"numbers"', (value) => value === 'numbers'),
  provided: listOf(text),
  basePath: pathPrefix,
  envelope: text,
  output: text,
  autoImport: flag,
  deepArrays: oneOf(['brackets', 'indices', 'repeat']),
  defaults: recordOf(() => callDefaults),
  validate,
  server: shape({
    dir: text,
    bff: flag,
    public: listOf(text),
    exclude: listOf(text),
    scheme: text,
    origins: listOf(origin),
    maxBodySize: rule('a number of bytes', (value) => typeof value === 'number' && value > 0),
    timeout: amount,
    forwardHeaders: listOf(headerName),
    forwardCookies: flag,
  }),
  session: shape({
    signIn: text,
    refresh: text,
    signOut: text,
    user: text,
    fields: shape({ accessToken: text, refreshToken: text, expiresIn: text }),
    scheme: text,
    prefix: text,
    maxAge: rule(
      'a whole number of seconds, at most 34560000 (400 days)',
      (value) => Number.isInteger(value) && Number(value) >= 1 && Number(value) <= 34_560_000,
    ),
    secure: flag,
  }),
  connectors: shape({
    strategy: oneOf(['hybrid', 'manual']),
    resources: recordOf(() =>
      shape({
        idKey: text,
        operations: shape(Object.fromEntries(CONNECTOR_PARTS.map((part) => [part, operation]))),
      }),
    ),
  }),
  mock: (value, ...rest) => (isRecord(value) ? mock : flag)(value, ...rest),
} satisfies Record<string, Rule>

/** These are files under `#openapi/`, or the top-level API. */
const RESERVED = /^(?:default|index|types|operations|sdk|server|connectors|schemas)$/

const namedApi = (name: string): Rule =>
  /^[a-z][a-zA-Z\d]*$/.test(name) && !RESERVED.test(name)
    ? shape(API)
    : (_, path, report) =>
        report(
          `${path} cannot name an API. Use letters and digits in camelCase, such as "v2" or "billing", and none of our own file names.`,
        )

const ALWAYS_GENERATES = 'Remove it: code is always generated, and cached.'

/** nuxt-openapi-hyperfetch has the `openapi` key too, so an app that moves over keeps its options. */
const HYPERFETCH_OPTIONS = new Map([
  ['baseUrl', 'Set runtimeConfig.public.apiBaseUrl instead.'],
  ['serverRoutePath', 'Use openapi.server.dir instead.'],
  ['enableBff', 'Use openapi.server.bff instead.'],
  ['enableAutoImport', 'Use openapi.autoImport instead.'],
  ['createUseAsyncDataConnectors', 'Add "connectors" to openapi.generators instead.'],
  ['enableAutoGeneration', ALWAYS_GENERATES],
  ['enableDevBuild', ALWAYS_GENERATES],
  ['enableProductionBuild', ALWAYS_GENERATES],
])

export const validateOptions: Rule = shape({ ...API, apis: recordOf(namedApi) }, HYPERFETCH_OPTIONS)
