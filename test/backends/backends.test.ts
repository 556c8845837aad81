import { cpSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, it } from 'vitest'
import { runOrThrow } from '../../scripts/processes.ts'
import { visit } from '../support/browser.ts'
import { scratch } from '../support/files.ts'
import { serveBuild } from '../support/nuxt.ts'
import { nuxt } from '../support/paths.ts'
import { documentAt, makeCertificate, startBackends, startFront, stopAll } from './start.ts'

const dir = scratch()
const certificate = await makeCertificate(dir)
const direct = await startFront(certificate)
const routed = await startFront(certificate)

async function startApps() {
  const urls = await startBackends(['fastapi', 'django', 'nest'], {
    WORKSPACE: dir,
    APP_ORIGINS: `${direct.url} ${routed.url}`,
  })
  const backends = Object.entries(urls)
  cpSync(join(import.meta.dirname, 'app'), dir, { recursive: true })
  for (const [name, url] of backends)
    writeFileSync(join(dir, `${name}.json`), await documentAt(url, certificate.cert))
  await runOrThrow(nuxt('build'), dir)

  for (const [front, prefix] of [
    [direct, 'NUXT_PUBLIC'],
    [routed, 'NUXT'],
  ]) {
    const env = { NODE_EXTRA_CA_CERTS: join(dir, 'cert.pem') }
    for (const [name, url] of backends)
      env[`${prefix}_${name.toUpperCase()}_API_BASE_URL`] = `${url}/api`
    front.target = (await serveBuild(dir, env)).url
  }
}

await startApps().catch(async (error) => {
  await stopAll()
  throw error
})

const names = (from, to) =>
  Array.from({ length: to - from + 1 }, (_, index) => `Pet ${from + index}`)

describe.each([
  ['directly', direct],
  ['through server routes', routed],
])('%s', (_, front) => {
  async function open(backend) {
    const page = await visit(`${front.url}/${backend}`, { ignoreHTTPSErrors: true })
    page.run = async (script) =>
      page.evaluate(script, await page.evaluateHandle(() => window.useNuxtApp().$lab))
    return page
  }

  /** The page as the server renders it for a visitor who has signed in. */
  async function signedIn(backend) {
    const page = await open(backend)
    await page.run(({ signIn, backend }) =>
      signIn[backend]({ username: 'ada', password: 'test-password' }),
    )
    page.html = await (await page.reload()).text()
    await page.waitForFunction(() => window.useNuxtApp?.().isHydrating === false)
    return page
  }

  describe.each(['Fastapi', 'Django', 'Nest'])('%s', (backend) => {
    it('refuses a stranger', async () => {
      const page = await open(backend)
      const status = await page.run(async ({ pets: { create } }) => {
        await create.execute({ name: 'Stray' })
        return create.error.value?.status
      })
      expect(status).toBe(backend === 'Django' ? 403 : 401)
    })

    it('renders the list and pages it, with no config', async () => {
      const page = await signedIn(backend)
      expect(page.html).toContain(`<pre>${names(1, 10).join()}</pre>`)
      const origins = new Set()
      page.on(
        'request',
        (request) => request.url().includes('/api/') && origins.add(new URL(request.url()).origin),
      )
      const end = await page.run(async ({ pets: { getAll } }) => {
        await getAll.nextPage()
        await getAll.goToPage(99)
        return JSON.parse(JSON.stringify(getAll.pagination.value))
      })
      expect(end).toMatchObject({ currentPage: 3, totalPages: 3, total: 25, hasNextPage: false })
      expect(await page.textContent('pre')).toBe(names(21, 25).join())
      expect([...origins].map((origin) => origin === front.url)).toEqual([front === routed])
      expect(page.problems).toEqual([])
    })

    it("shows the server's objection, then creates, edits and deletes", async () => {
      const page = await signedIn(backend)
      const seen = await page.run(async ({ pets: { getAll, get, create, update, del } }) => {
        await getAll.goToPage(3)
        create.setValues({ name: 'Reserved', age: 3 })
        await create.execute()
        const errors = JSON.parse(JSON.stringify(create.errors.value))
        create.setField('name', 'Rex')
        const { id } = await create.execute()
        const created = getAll.items.value.at(-1)

        update.ui.open(created)
        update.setValues({ name: 'Rexford', age: 4 })
        await update.execute()
        const edited = await get.load(id)

        del.ui.open(getAll.items.value.at(-1))
        await del.execute()
        await get.load(id)
        return { errors, created, edited, gone: get.error.value?.status }
      })
      expect(seen).toEqual({
        errors: { name: [expect.stringContaining('is reserved')] },
        created: { id: expect.any(Number), name: 'Rex', age: 3 },
        edited: { id: seen.created.id, name: 'Rexford', age: 4 },
        gone: 404,
      })
      expect(await page.textContent('pre')).toBe(names(21, 25).join())
    })

    it('uploads a file, with progress', async () => {
      const page = await signedIn(backend)
      const seen = await page.run(async (lab) => {
        const { getAll, create } = lab.photos
        create.setValues({
          caption: 'Asleep',
          file: new File([new Uint8Array(3_000_000)], 'a.png'),
        })
        await create.execute()
        const { error, errors } = create
        const problems = JSON.stringify([error.value?.message, error.value?.data, errors.value])
        return { problems, row: getAll.items.value.at(-1), progress: lab.progress }
      })
      expect(seen.problems).toBe('[null,null,{}]')
      expect(seen.row).toMatchObject({ caption: 'Asleep', size: 3_000_000 })
      expect(seen.progress.loaded).toBeGreaterThan(3_000_000)
    })
  })

  it.each(['OffsetsList', 'CursorsList'])("walks Django's %s", async (list) => {
    const page = await open('Django')
    const pages = await page.evaluate(async (list) => {
      const use = window.useNuxtApp().$lab[`useFetchDjango${list}`]
      const { data, pagination } = await use({}, { paginated: true, initialPerPage: 10 })
      const pages = [data.value]
      while (pagination.value.hasNextPage)
        pages.push((await pagination.value.nextPage(), data.value))
      return pages.map((rows) => rows.map(({ name }) => name))
    }, list)
    expect(pages).toEqual([names(1, 10), names(11, 20), names(21, 25)])
  })

  it("edits a Django photo's caption and keeps its file, then replaces the file", async () => {
    const page = await signedIn('Django')
    const seen = await page.run(async ({ photos: { create, update } }) => {
      update.ui.open(await create.execute({ caption: 'Old', file: new File(['abc'], 'a.png') }))
      update.setField('caption', 'New')
      const kept = (await update.execute()) ?? JSON.stringify(update.errors.value)
      update.setField('file', new File(['abcde'], 'b.png'))
      return [kept, await update.execute()]
    })
    expect(seen).toMatchObject([
      { caption: 'New', size: 3 },
      { caption: 'New', size: 5 },
    ])
  })

  it.each(['Mixed', 'Events'])("reads FastAPI's stream %s", async (stream) => {
    const page = await signedIn('Fastapi')
    const items = await page.evaluate(async (stream) => {
      const { items, open } = window
        .useNuxtApp()
        .$lab[`useStreamFastapi${stream}`]({}, { immediate: false })
      await open()
      return items.value.map(({ data }) => data)
    }, stream)
    expect(items).toEqual([{ count: 1 }, { count: 2 }])
  })
})
