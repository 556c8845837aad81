import { isJson, mediaTypeRead } from '../media.ts'
import type { Operation, Reviver } from '../operation.ts'
import { ruleOfReply } from '../places/lookup.ts'
import { revive } from './revive.ts'
import type { PlaceRule } from '../places/rules.ts'

function reviveOrThrow({ id }: Operation, data: unknown, rule: PlaceRule): unknown {
  const { value, invalid } = revive(data, rule)
  if (!invalid.length) return value
  // The value is left out, since this message reaches the page and `pick` may have kept it away.
  throw new TypeError(
    `The response of ${id} has an invalid date${invalid[0] && ` at "${invalid[0]}"`}. ` +
      'Have the API send one like 2030-01-31T12:00:00Z, or remove its format from the document.',
  )
}

async function* reviveEach(
  operation: Operation,
  items: AsyncIterable<unknown>,
  rule: PlaceRule,
): AsyncGenerator<unknown> {
  for await (const item of items) yield reviveOrThrow(operation, item, rule)
}

/** Turns the date-times of a decoded reply into Dates. */
export const reviveDates: Reviver = (operation, data, response, mediaType, responseType) => {
  const rule = ruleOfReply(
    operation.dates!,
    response,
    mediaTypeRead(data, mediaType, operation.accept),
  )
  if (!rule) return data
  // A failure's status matters more than its broken body.
  if (!response.ok) return isJson(mediaType) ? revive(data, rule).value : data
  if (responseType) return responseType === 'json' ? reviveOrThrow(operation, data, rule) : data
  if (Symbol.asyncIterator in Object(data))
    return reviveEach(operation, data as AsyncIterable<unknown>, rule)
  return isJson(mediaType) ? reviveOrThrow(operation, data, rule) : data
}
