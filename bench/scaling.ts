import { judge, measure, ROUNDS, Samples } from './measure.ts'
import { clearCaches, createApp, nuxt, page } from './workspace.ts'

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
  return { openapi: '3.1.0', paths, components: { schemas } }
}

/** What a cold `nuxt prepare` costs beyond a bare app's, as the document grows tenfold. */
export async function scaling(): Promise<void> {
  const sizes = [0, 100, 1000, 10_000]
  const apps = sizes.map((size) =>
    createApp(`size-${size}`, size ? { modules: ['nuxt-openapi-composables'] } : {}, {
      ...page('', '1'),
      'openapi.json': documentOf(size),
    }),
  )
  const samples = new Samples()
  for (let round = 0; round < ROUNDS; round++) {
    for (const [index, dir] of apps.entries()) {
      clearCaches(dir)
      const { seconds, megabytes } = await measure(nuxt('prepare'), dir)
      samples.add(`${sizes[index]} operations`, 'seconds', seconds)
      samples.add(`${sizes[index]} operations`, 'MB', megabytes)
    }
  }
  samples.print()
  for (const column of ['seconds', 'MB']) {
    const added = (size: number): number =>
      samples.median(`${size} operations`, column) - samples.median('0 operations', column)
    for (const size of [100, 1000])
      judge(
        `${column} added, ${size * 10} over ${size} operations`,
        added(size * 10) / added(size),
        'at most',
        12,
      )
  }
}
