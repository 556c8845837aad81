import { reply, startApi } from './api.ts'
import { visit } from './browser.ts'
import { serveBuild } from './nuxt.ts'
import { fixture } from './paths.ts'
import { addSettle } from './settle.ts'

export const pet = (id) => ({
  id,
  name: `Pet ${id}`,
  status: 'available',
  notes: `private note ${id}`,
  category: { id: 7, name: 'Dogs' },
  tags: [{ id: 1, name: 'calm' }],
})

/** The fixture's API: 25 pets, in pages of the default convention when a page is asked for. */
export function petstore({ method, path, query, text }) {
  const id = Number(/\/pets\/(\d+)/.exec(path)?.[1])
  if (method === 'DELETE') return new Response(null, { status: 204 })
  if (method !== 'GET') return { id: id || 99, ...(text.startsWith('{') && JSON.parse(text)) }
  if (id) return id > 25 ? reply(404, { message: 'No such pet' }) : pet(id)
  if (!query.page) return [pet(1), pet(2)]
  const all = Array.from({ length: query.status === 'sold' ? 4 : 25 }, (_, index) => pet(index + 1))
  return {
    data: all.slice((query.page - 1) * query.limit, query.page * query.limit),
    total: all.length,
  }
}

/** The fixture app's production build, whose server and browser reach the API under different base URLs. */
export async function startLab() {
  const api = await startApi(petstore)
  const app = await serveBuild(fixture('app'), {
    NUXT_API_BASE_URL: `${api.url}/private`,
    NUXT_PUBLIC_API_BASE_URL: api.url,
    NUXT_PUBLIC_V2_API_BASE_URL: `${api.url}/v2`,
  })

  async function prepare(page) {
    await addSettle(page, api)
    await page.exposeFunction('releaseReplies', api.release)
  }

  /** Renders one of the fixture's scenarios on the server, and hydrates it. */
  async function open(scenario, options) {
    const page = await visit(`${app.url}/${scenario}`, { ...options, prepare })
    const lab = await page.evaluateHandle(() => window.useNuxtApp().$lab)
    page.run = (script) => page.evaluate(script, lab)
    page.shown = async () => JSON.parse(await page.textContent('pre'))
    page.rendered = JSON.parse(
      /<pre>(.*?)<\/pre>/s.exec(page.html)[1].replaceAll('&quot;', '"').replaceAll('&#39;', "'"),
    )
    await page.ready()
    return page
  }

  /** Runs a function in the browser, on an empty page of the app. */
  const inBrowser = async (script) => (await open('empty')).run(script)
  return { api, app, open, inBrowser }
}
