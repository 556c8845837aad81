import { streamFormat } from '../core/media.ts'
import type { Schema } from '../core/schema.ts'
import { suggest } from '../core/suggest.ts'
import { mapValues } from '../core/values.ts'
import { toAppReply, toAppRequest } from './app-values.ts'
import type { Exchange } from './exchange.ts'
import type { MockOperation } from './plan.ts'
import { MockRefusal } from './refusal.ts'
import type { Choice } from './reply/data.ts'
import type { Outcome } from './reply/respond.ts'
import type { AnyHandlers } from './types.ts'

/** A handler with a mistyped name would silently never run. */
export function warnOfStrays(handlers: AnyHandlers, operations: MockOperation[]): void {
  const known = operations.flatMap(({ names }) => names)
  for (const name of Object.keys(handlers).filter((each) => !known.includes(each)))
    console.warn(`[openapi] The mock handler "${name}" names no operation.${suggest(name, known)}`)
}

export function handlerFor(handlers: AnyHandlers, { names }: MockOperation): AnyHandlers[string] {
  const name = names.find((each) => Object.hasOwn(handlers, each))
  return name === undefined ? undefined : handlers[name]
}

/** `answer` is what the mock would do by itself. It runs at most once, and only if asked. */
export async function runHandler(
  handler: NonNullable<AnyHandlers[string]>,
  { params: read, body, request, operation, maker }: Exchange,
  { media }: Choice,
  answer: () => Outcome,
): Promise<Outcome | Response> {
  let own: Outcome | undefined
  const schema: Schema =
    media && streamFormat(media.type) ? { items: media.schema } : (media?.schema ?? {})
  // A copy, since the handler may change it.
  const fake = (): unknown => toAppReply(maker, schema, (own ??= answer()).data) ?? null
  const { path, query, header } = mapValues(read, (values, location) =>
    mapValues(values, (value, name) => {
      const declared = operation.parameters.find(
        (each) => each.in === location && each.name === name,
      )
      return toAppRequest(maker, declared?.schema, value)
    }),
  )
  const sent = toAppRequest(maker, body?.media?.schema, body?.value)
  const params = { ...query, ...path, path, query, headers: header, body: sent }
  try {
    const data = await handler({ params, request, fake })
    return data instanceof Response ? data : { data, headers: own?.headers }
  } catch (error) {
    if (error instanceof MockRefusal) throw error
    console.error(`[openapi] The mock handler of ${operation.id} failed.`, error)
    const { statusCode, message = String(error) } = Object(error)
    // h3's `createError({ statusCode: 403 })` is a deliberate answer.
    if (statusCode >= 400 && statusCode < 600) throw new MockRefusal(statusCode, message)
    throw new MockRefusal(500, `The mock handler of ${operation.id} failed: ${message}`)
  }
}
