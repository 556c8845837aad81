import { streamFormat } from '../../core/media.ts'
import type { Values } from '../../core/values.ts'
import type { Schema } from '../../core/schema.ts'
import type { Exchange } from '../exchange.ts'
import type { MockMedia, MockResponse } from '../plan.ts'
import type { Order } from '../values/maker.ts'

/** Which of an operation's replies is sent. */
export interface Choice {
  status: number
  response: MockResponse
  media?: MockMedia
  /** The name of the example that was asked for. */
  example?: string
}

export function orderFor({ operation, params }: Exchange, { status, media }: Choice): Order {
  const { method, path } = operation
  return {
    key: `${method} ${path} ${JSON.stringify(params.path)} ${status} ${media?.type}`,
    place: `the ${status} of ${method} ${path}, at body`,
    name: path.split('/').findLast((segment) => segment && !segment.includes('{')),
  }
}

/** A value, with whatever the reply's schema lacks dropped and whatever it requires added. */
export function fitTo(exchange: Exchange, choice: Choice, given: unknown): unknown {
  const order = { ...orderFor(exchange, choice), given }
  return choice.media && exchange.maker.create([choice.media.schema], order)
}

function streamItems(exchange: Exchange, choice: Choice, schema: Schema): unknown[] {
  const order = orderFor(exchange, choice)
  return Array.from({ length: exchange.maker.count }, (_, index) =>
    exchange.maker.create([schema], {
      ...order,
      key: `${order.key} ${index}`,
      prefersExamples: !index,
    }),
  )
}

function makeData(exchange: Exchange, choice: Choice, media: MockMedia): unknown {
  const { maker, params } = exchange
  const { schema, examples = [] } = media
  if (streamFormat(media.type)) return streamItems(exchange, choice, schema)
  if (choice.example !== undefined) {
    const [, named] = examples.find(([name]) => name === choice.example)!
    const isWrittenOut = typeof named === 'string' && !media.type.includes('json')
    return isWrittenOut || maker.fits([schema], named) ? named : fitTo(exchange, choice, named)
  }

  const withExamples: Schema = { allOf: [schema], examples: examples.map(([, value]) => value) }
  const order = { ...orderFor(exchange, choice), prefersExamples: true }
  const shape = maker.shapeOf([withExamples])
  const hasExample = shape.examples.some((example) => maker.fitsLoosely(schema, example))
  // `/users/{username}/profile` then tells of that user.
  const echoesPath =
    !hasExample &&
    shape.type === 'object' &&
    shape.parts.some(({ properties }) =>
      properties?.some(({ name }) => Object.hasOwn(params.path, name)),
    )
  const echo: { given?: Values; fills?: boolean } = echoesPath
    ? { given: params.path, fills: true }
    : {}
  return maker.create([withExamples], { ...order, ...echo })
}

/** A reply's data, whatever the state: an example, or else made up. For a stream, its items. */
export function madeUpData(exchange: Exchange, choice: Choice): unknown {
  const { media, example } = choice
  const key = `${orderFor(exchange, choice).key} ${example}`
  return media && exchange.madeUp.get(key, () => makeData(exchange, choice, media))
}
