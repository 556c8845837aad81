import { isJson, isText } from '../../runtime/core/media.ts'
import { isRead } from '../../runtime/core/operation.ts'
import { isPlainObject, mapValues, type Values } from '../../runtime/core/values.ts'
import { isMultipart, isUrlencoded } from '../../document/content.ts'
import { type Media, type Operation, PARAM_GROUPS, isNamed } from '../../document/model.ts'
import { Code, literal, quote } from '../code.ts'
import { DEFAULT_API, type Settings } from '../settings.ts'
import type { Sampler } from './sample.ts'

/** Gives path values with the id of a row that the mock has. */
export type WithRowId = (path: Values) => Values

const FILE = new Code("new Blob(['Hello'])")

const BUTTON = '// In the template: <button @click="execute()">Send</button>'

function withFilesAsCode(value: unknown): unknown {
  if (value instanceof Blob) return FILE
  if (Array.isArray(value)) return value.map(withFilesAsCode)
  return isPlainObject(value) ? mapValues(value, withFilesAsCode) : value
}

function bodyOf(sampler: Sampler, { type, schema }: Media): unknown {
  const sample = sampler.sampleOf(schema, 'body')
  if (isJson(type)) return withFilesAsCode(sample)
  if (isMultipart(type) || isUrlencoded(type))
    return isPlainObject(sample) ? withFilesAsCode(sample) : {}
  if (!isText(type)) return FILE
  return typeof sample === 'string' ? sample : 'Hello'
}

function paramsOf(sampler: Sampler, { parameters, body }: Operation, withRowId: WithRowId): Values {
  const params: Record<string, Values> = {}
  for (const { name, schema, required, in: place } of parameters) {
    // A browser sends its own cookies.
    if (required && place !== 'cookie')
      (params[PARAM_GROUPS[place]] ??= {})[name] = sampler.sampleOf(schema, name)
  }
  if (params.path) params.path = withRowId(params.path)
  return { ...params, body: body && bodyOf(sampler, body.content[0]!) }
}

/** The operations of a session have no route, and are reached through `useApiSession`. */
export function sessionRoleOf({ session }: Settings, operation: Operation): string | undefined {
  return (['signIn', 'signOut', 'refresh'] as const).find((role) =>
    isNamed(operation, session?.[role]),
  )
}

function sessionSnippet(
  settings: Settings,
  operation: Operation,
  params: string,
): string | undefined {
  const { name } = settings
  const role = sessionRoleOf(settings, operation)
  const use = `useApiSession(${name === DEFAULT_API ? '' : quote(name)})`
  if (role === 'signIn')
    return `const { signIn } = ${use}\nconst execute = () => signIn(${params})\n${BUTTON}`
  if (role === 'signOut') return `const { signOut: execute } = ${use}\n${BUTTON}`
  if (role === 'refresh')
    return `// The server calls this by itself.\nconst { isSignedIn } = ${use}`
}

/**
 * Code for a page's `<script setup>` that runs as it is. A write waits for a click, or opening the
 * page would change real data.
 */
export function snippetOf(
  sampler: Sampler,
  operation: Operation,
  settings: Settings,
  exports: string[],
  withRowId: WithRowId,
): string {
  const params = literal(paramsOf(sampler, operation, withRowId))
  const given = params === '{}' ? '' : params
  const ofSession = sessionSnippet(settings, operation, given)
  if (ofSession) return ofSession
  const name = exports.find((each) => each.startsWith('useStream')) ?? exports[0]!
  if (name.startsWith('useStream')) return `const { items, status } = ${name}(${given})`
  if (name.startsWith('$'))
    return `const execute = async () => console.log(await ${name}(${given}))\n${BUTTON}`
  if (isRead(operation)) return `const { data, error } = await ${name}(${given})`
  return `const { data, error, execute } = ${name}(${params}, { immediate: false })\n${BUTTON}`
}
