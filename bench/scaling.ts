import { PAST_LIMITS, type Shape, SHAPES } from '../scripts/shapes.ts'
import { judge, measure, type Measurement, ROUNDS, Samples } from './measure.ts'
import { bin, clearCaches, createApp, nuxt, page } from './workspace.ts'

/** Four operations for each resource, whose schemas all differ and refer to each other. */
function documentOf(operations: number): object {
  const [paths, schemas]: Record<string, object>[] = [{}, {}]
  for (let index = 0; index < operations / 4; index++) {
    const refer = (to: number): object => ({ $ref: `#/components/schemas/Thing${to}` })
    const content = (schema: object): object => ({
      description: '',
      content: { 'application/json': { schema } },
    })
    const fields = Array.from({ length: 10 }, (_, field) => [
      `field${index}x${field}`,
      { type: field % 2 ? 'string' : 'integer', description: 'A field' },
    ])
    schemas![`Thing${index}`] = {
      type: 'object',
      properties: {
        id: { type: 'integer', readOnly: true },
        parent: refer(index >> 1),
        ...Object.fromEntries(fields),
      },
    }
    const one = { responses: { 200: content(refer(index)) } }
    paths![`/things${index}`] = {
      get: {
        parameters: [{ name: 'page', in: 'query', schema: { type: 'integer' } }],
        responses: { 200: content({ type: 'array', items: refer(index) }) },
      },
      post: { requestBody: content(refer(index)), ...one },
    }
    paths![`/things${index}/{id}`] = {
      parameters: [{ name: 'id', in: 'path', schema: { type: 'integer' } }],
      get: one,
      put: { requestBody: content(refer(index)), ...one },
    }
  }
  paths!['/top'] = paths!['/things0']!
  return { openapi: '3.1.0', paths, components: { schemas } }
}

const ALL_SHAPES: Record<string, Shape> = {
  operations: { size: 1000, make: documentOf },
  ...SHAPES,
}

/** Prints the mock's first reply. A server would add only the noise of waiting for its port. */
const FIRST_REPLY = `import { createMockFrom } from 'nuxt-openapi-composables/mock'
const mock = createMockFrom({ document: 'openapi.json', from: import.meta.url, load: {} })
const reply = await mock.fetch('/top')
if (!reply.ok) throw new Error(await reply.text())
`

const COMMANDS: Record<string, string[]> = {
  prepare: nuxt('prepare'),
  diff: bin('nuxt-openapi-composables/dist/cli/index.js', 'diff', 'openapi.json', 'next.json'),
  mock: [process.execPath, 'first-reply.mjs'],
}
const BARE_NODE = [process.execPath, '-e', '']
const COLUMNS = { seconds: 's', cpu: 'CPU s', megabytes: 'MB' } as const
const BARE = 'without the module'

/** `diff` gets a version whose innermost schema has one more property, which is a safe change. */
function createAppFor(name: string, document: object): string {
  const next = JSON.parse(JSON.stringify(document))
  const { Base, Thing0 } = next.components.schemas
  ;(Base ?? Thing0).properties.added = { type: 'string' }
  return createApp(
    `shape-${name.replaceAll(/\W+/g, '-')}`,
    { modules: ['nuxt-openapi-composables'] },
    {
      ...page('', '1'),
      'openapi.json': JSON.stringify(document),
      'next.json': JSON.stringify(next),
      'first-reply.mjs': FIRST_REPLY,
    },
  )
}

function measureCold(command: string[], dir: string, status?: number): Promise<Measurement> {
  clearCaches(dir)
  return measure(command, dir, status)
}

async function measureGrowth(): Promise<void> {
  const apps = new Map([[BARE, createApp('shape-none', {}, page('', '1'))]])
  for (const [name, { size, make }] of Object.entries(ALL_SHAPES))
    for (const each of [size, size * 10])
      apps.set(`${name}, ${each}`, createAppFor(`${name} ${each}`, make(each)))

  for (const [step, command] of Object.entries(COMMANDS)) {
    const samples = new Samples()
    for (let round = 0; round < ROUNDS; round++) {
      for (const [row, dir] of apps) {
        const used = await measureCold(
          row === BARE && step !== 'prepare' ? BARE_NODE : command,
          dir,
        )
        for (const [key, column] of Object.entries(COLUMNS))
          samples.add(row, column, used[key as keyof typeof COLUMNS])
      }
    }
    console.log(step)
    samples.print()
    for (const [name, { size }] of Object.entries(ALL_SHAPES)) {
      for (const column of Object.values(COLUMNS)) {
        const added = (each: number): number =>
          samples.median(`${name}, ${each}`, column) - samples.median(BARE, column)
        const label = `${step} of ${name}: ${column} added, at 10 times the size`
        // Where noise is larger than what is added, the ratio tells nothing, and must not pass.
        judge(label, added(size) > 0 ? added(size * 10) / added(size) : Number.NaN, 'at most', 15)
      }
    }
  }
}

async function measureRefusals(): Promise<void> {
  for (const [name, { make, words }] of Object.entries(PAST_LIMITS)) {
    const dir = createAppFor(`past ${name}`, make())
    for (const [step, command] of Object.entries(COMMANDS)) {
      const { seconds, megabytes, output } = await measureCold(
        command,
        dir,
        step === 'diff' ? 2 : 1,
      )
      if (!output.includes(words)) throw new Error(`${step} did not say "${words}":\n${output}`)
      judge(`${step} refuses ${name}: s`, seconds, 'at most', 5)
      judge(`${step} refuses ${name}: MB`, megabytes, 'at most', 1024)
    }
  }
}

/** What a cold `prepare`, `diff` and the mock's first reply add, as a document grows tenfold. */
export async function scaling(): Promise<void> {
  await measureGrowth()
  await measureRefusals()
}
