import { join } from 'node:path'
import { describe, expect, it } from 'vitest'
import { runOrThrow } from '../../scripts/processes.ts'
import { reply, startApi } from '../support/api.ts'
import { createApp, page } from '../support/app.ts'
import { visit } from '../support/browser.ts'
import {
  documentOf,
  integer,
  json,
  list,
  object,
  ref,
  returning,
  string,
} from '../support/documents.ts'
import { clientCode, serveBuild } from '../support/nuxt.ts'
import { nuxt } from '../support/paths.ts'

const TEXT = '2030-01-31T12:00:00.000Z'
const at = { ...string, format: 'date-time' }
const VISIT = { id: 1, at: TEXT, vet: { since: '2030-01-31T12:00:00', name: TEXT } }

const document = documentOf(
  {
    '/visits': {
      get: {
        operationId: 'list_visits_visits_get',
        parameters: [{ name: 'after', in: 'query', schema: at }],
        ...returning(list(ref('Visit'))),
      },
    },
    '/visits/{id}': {
      parameters: [{ name: 'id', in: 'path', schema: integer }],
      get: {
        operationId: 'read_visit_visits__id__get',
        responses: { 200: json(ref('Visit')), 410: json(object({ goneAt: at })) },
      },
      put: { operationId: 'save_visit_visits__id__put', requestBody: json(ref('Visit')) },
    },
    '/toys': { get: { operationId: 'toys_toys_get', ...returning(ref('Toy')) } },
  },
  {
    Visit: object({ id: { ...integer, readOnly: true }, at, vet: ref('Vet') }, ['at']),
    Vet: object({ since: at, name: string }),
    Toy: object({ toyOnlyField: at, size: { enum: ['unusedEnumValue'] } }),
    Login: object({ loginOnlyField: string, mode: { enum: ['usedEnumValue'] } }, [
      'loginOnlyField',
    ]),
  },
)

const BIG = '9007199254740993'

/** It has no operationId until it is patched, and no int64 until it is overlaid. */
const ledger = documentOf(
  {
    '/entries/{id}': {
      parameters: [
        { name: 'id', in: 'path', schema: integer },
        { name: 'api-version', in: 'query', required: true, schema: string },
      ],
      get: returning(ref('Entry')),
      put: { requestBody: json(ref('Entry')), ...returning(ref('Entry')) },
    },
  },
  { Entry: object({ id: { ...integer, readOnly: true }, sum: integer, seen: string }) },
)

const LEDGER_FILES = {
  'ledger/openapi.json': ledger,
  'ledger/ids.yaml': {
    overlay: '1.1.0',
    info: { title: 'Integers have 64 bits', version: '1.0.0' },
    actions: [{ target: "$..[?@.type == 'integer']", update: { format: 'int64' } }],
  },
  'ledger/nuxt.config.ts': `export default defineNuxtConfig({ openapi: { apis: { ledger: {
    input: './openapi.json',
    overlays: ['./ids.yaml'],
    patch({ paths }) { paths['/entries/{id}'].get.operationId = 'getEntry' },
    int64: 'string',
    output: 'generated',
    provided: ['api-version'],
    defaults: { '**': { query: { 'api-version': '2' } } },
    validate: 'error',
    generators: ['useFetch', 'connectors', 'nuxtServer'],
    server: { bff: true },
  } } } })`,
  'server/bff/transformers/ledger/entries.ts':
    'export const transformLedgerEntries = (entry) => ({ ...entry, seen: `${entry.id}` })',
}

const SHOW = `const show = (value) => value instanceof Date ? 'Date ' + value.toJSON() : value`
const FILES = {
  ...LEDGER_FILES,
  'openapi.json': document,
  'app/app.vue': page(
    `import { LoginMode } from '#openapi/enums'
    import { VisitsKind } from '#openapi/v2/enums'
    import { LoginSchema } from '#openapi/zod'
    ${SHOW}
    const after = ref(new Date('${TEXT}'))
    const [{ data: listed }, { data: picked }, { data: twin }, gone, broken, { update }] =
      await Promise.all([
        useAsyncDataListVisits({ after }),
        useFetchReadVisit({ id: 1 }, { pick: ['vet.since'] }),
        useFetchReadVisit({ id: 1 }, { transform: ({ vet }) => (vet.since.setUTCFullYear(1999), vet) }),
        useFetchReadVisit({ id: 410 }),
        useFetchReadVisit({ id: 2 }),
        useVisitsConnector(),
      ])
    const facts = computed(() => ({
      listed: [listed.value[0].at, listed.value[0].vet.name].map(show),
      picked: [Object.keys(picked.value), show(picked.value.vet.since)],
      twin: show(twin.value.since),
      gone: show(gone.error.value.data.goneAt),
      broken: broken.error.value.message,
      enums: [LoginMode, VisitsKind],
      refused: LoginSchema.safeParse({}).error.issues[0].path,
    }))
    const cache = useApiCache()
    async function editCached() {
      await cache.prefetch($fetchReadVisit, { id: 3 }, { staleTime: 60_000 })
      cache.get($fetchReadVisit, { id: 3 }).at.setUTCFullYear(1999)
      return cache.get($fetchReadVisit, { id: 3 }).at
    }
    const paginationConfig = {
      strategy: 'cursor',
      request: { params: { cursor: 'after' } },
      meta: { fields: { nextCursor: '-1.at' } },
    }
    const paged = await useFetchListVisits({}, { paginated: true, paginationConfig })
    const { data: entry } = await useFetchLedgerGetEntry({ id: '${BIG}' })
    const entries = await useLedgerEntriesConnector()
    if (import.meta.client) Object.assign(window, { entry, entries, after, listed, update, facts, editCached, paged })`,
    '<pre>{{ facts }}</pre>',
  ),
  'v2.json': documentOf({ '/up': { get: {} } }, { Visits: object({ kind: { enum: ['home'] } }) }),
  'server/api/year.ts': `import { VetSchema } from '#openapi/zod'
    export default defineEventHandler(async (event) => {
      const { data } = await useOpenApi(event).readVisit({ id: 1 })
      return VetSchema.parse(data.vet).since.getUTCFullYear()
    })`,
}

const api = await startApi(({ path }) => {
  if (path.startsWith('/entries/'))
    return new Response(`{"id":${BIG},"sum":1}`, {
      headers: { 'content-type': 'application/json' },
    })
  if (path === '/visits/410') return reply(410, { goneAt: TEXT })
  if (path === '/visits/2') return { vet: { since: 'soon' } }
  return path === '/visits' ? [VISIT] : VISIT
})

describe('a production build', async () => {
  const openapi = {
    names: 'short',
    dates: true,
    generators: ['useFetch', 'useAsyncData', 'connectors'],
    apis: { v2: { input: 'v2.json' } },
  }
  const dir = createApp({ openapi, extends: ['./ledger'] }, FILES)
  await runOrThrow(nuxt('build'), dir)
  // Far from the browser's zone, so that a time without one would show a mismatch.
  const app = await serveBuild(dir, {
    NUXT_PUBLIC_API_BASE_URL: api.url,
    NUXT_LEDGER_API_BASE_URL: api.url,
    TZ: 'Asia/Tokyo',
  })

  it('bundles only the enum, the schema and the date rules that it uses', () => {
    const words = /\b(?:(?:un)?usedEnumValue|loginOnlyField|toyOnlyField)\b/g
    expect([...new Set(clientCode(dir).match(words))].sort()).toEqual([
      'loginOnlyField',
      'usedEnumValue',
    ])
  })

  it('has the same Dates on the server and after hydration', async () => {
    const tab = await visit(app.url)
    const facts = await tab.evaluate(() => window.facts.value)
    expect(facts).toEqual({
      listed: [`Date ${TEXT}`, TEXT],
      picked: [['vet'], `Date ${TEXT}`],
      twin: 'Date 1999-01-31T12:00:00.000Z',
      gone: `Date ${TEXT}`,
      broken: expect.stringContaining('invalid date at "vet.since"'),
      enums: [{ usedEnumValue: 'usedEnumValue' }, { home: 'home' }],
      refused: ['loginOnlyField'],
    })
    const rendered = /<pre>(.*)<\/pre>/s.exec(tab.html)[1].replaceAll('&quot;', '"')
    expect(JSON.parse(rendered)).toEqual(facts)
    expect(api.requests.filter(({ headers }) => headers.origin)).toEqual([])
    expect(tab.problems).toEqual([])
  })

  it('keys a call by the time of a Date, and refetches only when that changes', async () => {
    const tab = await visit(app.url)
    expect(await tab.evaluate(() => Object.keys(useNuxtApp().payload.data))).toContain(
      `useAsyncDataListVisits-/visits-{"after":"${TEXT}"}`,
    )
    api.requests = []
    await tab.evaluate((text) => void (window.after.value = new Date(text)), TEXT)
    await tab.evaluate(() => void (window.after.value = new Date(0)))
    await expect
      .poll(() => api.requests.map(({ query }) => query.after))
      .toEqual(['1970-01-01T00:00:00.000Z'])
  })

  it("edits a copy of a row's Date in a connector's form, and saves it", async () => {
    const tab = await visit(app.url)
    const [row, errors] = await tab.evaluate(async () => {
      const { update, listed } = window
      update.ui.open(listed.value[0])
      update.model.value.at.setUTCFullYear(2031)
      await update.execute()
      update.setField('at', new Date(Number.NaN))
      await update.execute()
      return [listed.value[0].at, Object.keys(update.errors.value)]
    })
    expect([row, errors]).toEqual([new Date(TEXT), ['at']])
    const saved = api.requests.filter(({ method }) => method === 'PUT')
    expect(saved.map(({ text }) => JSON.parse(text))).toEqual([
      { at: '2031-01-31T12:00:00.000Z', vet: { since: TEXT, name: TEXT } },
    ])
  })

  it("keeps a cached Date from a reader's edits", async () => {
    const tab = await visit(app.url)
    expect(await tab.evaluate(() => window.editCached())).toEqual(new Date(TEXT))
  })

  it('sends a cursor that is a Date as its text', async () => {
    const tab = await visit(app.url)
    await tab.evaluate(() => window.paged.pagination.value.nextPage())
    expect([api.last.query.after, !!api.last.headers.origin]).toEqual([TEXT, true])
  })

  it("keeps an int64's digits through a transformed route, hydration and a form", async () => {
    const route = await fetch(`${app.url}/api/ledger/entries/${BIG}`)
    expect(await route.text()).toBe(`{"id":${BIG},"sum":1,"seen":"${BIG}"}`)

    const tab = await visit(app.url)
    expect(await tab.evaluate(() => window.entry.value)).toEqual({ id: BIG, sum: '1', seen: BIG })
    await tab.evaluate(async () => {
      const { update } = window.entries
      update.ui.open(window.entry.value)
      update.setField('sum', '-9007199254740995')
      await update.execute()
    })
    const { url, text } = api.requests.find(({ method }) => method === 'PUT')
    expect([url, text]).toEqual([
      `/entries/${BIG}?api-version=2`,
      `{"sum":-9007199254740995,"seen":"${BIG}"}`,
    ])
  })

  it('has the overlaid and patched document in createMock', async () => {
    const { createMock } = await import(join(dir, 'generated/mock.js'))
    const getEntry = ({ params }) => ({ id: BIG, seen: params.id })
    const response = await createMock({ handlers: { getEntry } }).fetch('/entries/1?api-version=2')
    expect(await response.text()).toBe(`{"id":${BIG},"seen":"1"}`)
  })

  it('has Dates and schemas in Nitro', async () => {
    expect(await (await fetch(`${app.url}/api/year`)).json()).toBe(2030)
  })
})

it('suggests short names at the first start of dev, and never again', async () => {
  // It ends when modules are set up, which is all that this needs.
  const stop = `export default (_, nuxt) => nuxt.hook('modules:done', () => process.exit(0))`
  const script = `import { loadNuxt } from 'nuxt'\nawait loadNuxt({ overrides: { dev: process.argv[2] === 'dev' } })`
  const dir = createApp(
    {},
    { 'openapi.json': document, 'modules/stop.ts': stop, 'load.mjs': script },
  )
  const advises = async (mode) =>
    (await runOrThrow([process.execPath, 'load.mjs', mode], dir)).includes("names to 'short'")
  expect([await advises('build'), await advises('dev'), await advises('dev')]).toEqual([
    false,
    true,
    false,
  ])
})
