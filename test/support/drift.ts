import { reply } from './api.ts'
import { config } from './app.ts'
import { copyFixture, writeTree } from './files.ts'

export const REX = {
  id: 1,
  name: 'Rex',
  status: 'available',
  bornAt: '2024-03-09T08:00:00Z',
  tags: [{ label: 'friendly' }],
}

/** Pet 2 departs from the document in three places. */
export const MISO = { id: 2, name: 'Miso', status: 'adopted', bornAt: null, tags: [{ label: 7 }] }

/** An API that has drifted from the fixture's document. */
export function drifted({ method, path, query, text }) {
  const answers = {
    'GET /pets': () => ({ items: [query.page === '2' ? MISO : REX], total: query.page ? 2 : 1 }),
    'POST /pets': () => ({ id: 3, ...JSON.parse(text) }),
    'GET /pets/1': () => REX,
    'GET /pets/2': () => MISO,
    'GET /pets/418': () => reply(418, {}),
    'GET /arrivals': () =>
      new Response([REX, { id: 5 }, REX].map((pet) => `${JSON.stringify(pet)}\n`).join(''), {
        headers: { 'content-type': 'application/x-ndjson' },
      }),
    'POST /session': () => ({ accessToken: 'hush-access', note: 'Welcome, hush-shop-1234' }),
  }
  if (method === 'PUT' || method === 'DELETE') return new Response(null, { status: 204 })
  return answers[`${method} ${path}`]?.() ?? reply(404, { message: 'No such pet.' })
}

export const driftApp = (options) =>
  writeTree(copyFixture('drift'), { 'nuxt.config.ts': config(options) })

/** Runs in a page: the ids of a stream's items, and the error that ended it. */
export async function readArrivals() {
  const seen = []
  try {
    for await (const pet of await window.$fetchWatchArrivals()) seen.push(pet.id)
  } catch (error) {
    seen.push(error.issues)
  }
  return seen
}
