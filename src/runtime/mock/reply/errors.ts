import { isJson } from '../../core/media.ts'
import { isPlainObject, type Values } from '../../core/values.ts'
import type { Schema } from '../../core/schema.ts'
import { membersOf, type Shape, stated } from '../../core/schemas/index.ts'
import type { Exchange } from '../exchange.ts'
import { MockRefusal } from '../refusal.ts'
import type { Maker } from '../values/maker.ts'
import { responseFor } from './choose.ts'
import { fitTo } from './data.ts'

const TEXT = /message|msg|detail|description|summary|title|reason|^error$/i
const STATUS = /^(?:status|code|(?:status|error|http)_?code)$/i
const FIELDS = /errors|detail|violations|issues|invalid|causes|fields|^messages?$/i

function byField({ details }: MockRefusal): Record<string, string[]> | undefined {
  if (!details.issues) return undefined
  const fields = new Map<string, string[]>()
  for (const { path, in: location, message } of details.issues)
    fields.set(path || location, [...(fields.get(path || location) ?? []), message])
  return Object.fromEntries(fields)
}

/**
 * The issues as a list, with each value under all the names that frameworks use for it. Fitting it
 * to the document's schema then drops the other names.
 */
function asList({ details, message: whole }: MockRefusal): Values[] {
  if (!details.issues) return [{ message: whole, msg: whole, detail: whole, loc: [] }]
  return details.issues.map(({ in: location, path, message }) => ({
    ...{
      field: path,
      name: path,
      path,
      propertyPath: path,
      pointer: `/${path.replaceAll('.', '/')}`,
    },
    loc: [location, ...path.split('.').filter(Boolean)],
    ...{ message, msg: message, detail: message, reason: message },
    ...{ type: 'value_error', code: 'invalid' },
  }))
}

/** What a property of an error can truthfully hold, going by its name and type. */
function valueFor(
  maker: Maker,
  refusal: MockRefusal,
  name: string,
  shape: Shape,
  depth: number,
): unknown {
  const { message, status } = refusal
  if (shape.type === 'boolean') return /^error/.test(name)
  if (STATUS.test(name)) return shape.type === 'string' ? String(status) : status
  if (shape.type === 'array' && (FIELDS.test(name) || depth > 0)) {
    const holdsText = maker.shapeOf(stated(shape, 'items')).type === 'string'
    return holdsText ? [message] : asList(refusal)
  }
  if (shape.type !== 'object') return TEXT.test(name) ? message : undefined
  if (membersOf(shape).size) return depth ? undefined : valuesFor(maker, refusal, shape, 1)
  const fields = FIELDS.test(name) ? byField(refusal) : undefined
  const holdsText =
    maker.shapeOf(stated(shape, 'additional').filter(Boolean) as Schema[]).type === 'string'
  return fields && holdsText
    ? Object.fromEntries(Object.entries(fields).map(([key, all]) => [key, all[0]]))
    : fields
}

function valuesFor(maker: Maker, refusal: MockRefusal, shape: Shape, depth = 0): Values {
  const entries = [...membersOf(shape)].map(([name, { schemas }]) => [
    name,
    valueFor(maker, refusal, name, maker.alternativesOf(schemas)[0]!, depth),
  ])
  return Object.fromEntries(entries)
}

/** The error in the shape that the operation declares for its status, if it does. */
function declaredBody(
  exchange: Exchange,
  refusal: MockRefusal,
): { type: string; data: unknown } | undefined {
  const { maker, operation } = exchange
  const { status, message } = refusal
  const response = responseFor(operation, status)
  // Beside no other success, `default` describes one.
  const isSuccess =
    response?.status === 'default' && !operation.responses.some((each) => each.status[0] === '2')
  const media = response?.content.find(({ type }) => isJson(type))
  if (!response || !media || isSuccess) return undefined

  const [shape] = maker.alternativesOf([media.schema]) as [Shape]
  if (!shape.type) return undefined
  const given =
    shape.type === 'object'
      ? valuesFor(maker, refusal, shape)
      : valueFor(maker, refusal, 'message', shape, 0)
  const data = fitTo(exchange, { status, response, media }, given)
  if (!isPlainObject(data)) return { type: media.type, data }
  const withOurs = { message, errors: byField(refusal), ...data }
  return { type: media.type, data: maker.fits([media.schema], withOurs) ? withOurs : data }
}

export function refuse(refusal: MockRefusal, exchange?: Exchange): Response {
  const { status, message, details } = refusal
  let declared: ReturnType<typeof declaredBody>
  try {
    // A 500 is about the document, whose own shape for it might hide the message.
    if (exchange && status < 500) declared = declaredBody(exchange, refusal)
  } catch (error) {
    // Nothing satisfies the error's own schema.
    if (error instanceof MockRefusal) return refuse(error)
    throw error
  }
  const data = declared ? declared.data : { status, message, errors: byField(refusal) }
  const type = declared?.type ?? 'application/json'
  const headers = { ...details.headers, 'content-type': type, 'cache-control': 'no-store' }
  return new Response(JSON.stringify(data), { status, headers })
}
