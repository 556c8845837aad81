import { readFileSync } from 'node:fs'
import { expect, it } from 'vitest'
import { reply } from '../support/api.ts'
import { startLab } from '../support/lab.ts'
import { root } from '../support/paths.ts'

const { api, open } = await startLab()

const ALL = Array.from({ length: 65 }, (_, index) => ({ id: index + 1 }))
const rows = (page, size) => ALL.slice((page - 1) * size, page * size)
const last = (size) => Math.ceil(ALL.length / size)

/** What each framework answers. */
const BACKENDS = {
  Laravel: ({ page, per_page: size }) => ({
    data: rows(page, size),
    links: {},
    meta: { current_page: +page, last_page: last(size), per_page: +size, total: 65 },
  }),
  'Django REST framework': ({ page, page_size: size }) => ({
    count: 65,
    next: null,
    previous: null,
    results: rows(page, size),
  }),
  'Spring Data': ({ page, size }) => ({
    content: rows(+page + 1, size),
    page: { size: +size, number: +page, totalElements: 65, totalPages: last(size) },
  }),
  'API Platform': ({ page }) => ({ '@type': 'Collection', member: rows(page, 30), totalItems: 65 }),
  'JSON:API': ({ 'page[number]': page = 1, 'page[size]': size }) => ({
    data: rows(page, size),
    links: {
      next:
        page < last(size)
          ? `https://elsewhere.invalid/pets?page[number]=${+page + 1}&page[size]=${size}`
          : null,
    },
  }),
  'X-Total-Count': ({ page, limit }) => reply(200, rows(page, limit), { 'x-total-count': '65' }),
  GitHub: ({ page = 1, per_page: size }) => {
    const link = (to, rel) =>
      `<https://elsewhere.invalid/pets?per_page=${size}&page=${to}>; rel="${rel}"`
    return reply(200, rows(page, size), {
      link:
        page < last(size)
          ? `${link(+page + 1, 'next')}, ${link(last(size), 'last')}`
          : link(1, 'first'),
    })
  },
  Stripe: ({ starting_after: after = 0, limit }) => ({
    object: 'list',
    data: ALL.slice(+after, +after + +limit),
    has_more: +after + +limit < 65,
  }),
}

const recipes = [
  ...readFileSync(`${root}/docs/guides/pagination.md`, 'utf8').matchAll(
    /^### (.+)\n[^#]*?```ts\n([^`]+)```/gm,
  ),
].map(([, name, code]) => [name, code])

it('has a backend for every recipe in the docs', () => {
  expect(recipes.map(([name]) => name)).toEqual(Object.keys(BACKENDS))
})

it.each(recipes)('walks every page and back with the recipe for %s', async (name, code) => {
  api.answer = ({ query }) => BACKENDS[name](query)
  const page = await open('empty')
  await page.evaluate(
    `(({ provided, defineApiPagination }) => void (provided.pagination = ${code}))(useNuxtApp().$lab)`,
  )
  const { pages, end, back } = await page.run(async ({ mount, useFetchListPets }) => {
    const { data, pagination } = await mount(() => useFetchListPets({}, { paginated: true }))
    const pages = [data.value]
    while (pagination.value.hasNextPage) pages.push((await pagination.value.nextPage(), data.value))
    const end = [pagination.value.currentPage, pagination.value.totalPages]
    await pagination.value.prevPage()
    return { pages, end, back: data.value }
  })
  expect(pages.flat()).toEqual(ALL)
  expect(end).toEqual([pages.length, pages.length])
  expect(back).toEqual(pages.at(-2))
  expect(api.requests).toHaveLength(pages.length + 1)
})
