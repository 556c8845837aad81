import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { afterAll, expect, it } from 'vitest'
import { runOrThrow, serve } from '../../scripts/processes.ts'
import { ADD, createUiApp, installUi, lintApp, NUXT } from '../../scripts/ui-app.ts'
import { visit } from '../support/browser.ts'
import { documentOf, integer, list, object, returning, string } from '../support/documents.ts'

const int64 = { type: 'integer', format: 'int64' }
const order = object({ id: int64, name: string, due: { type: 'string', format: 'date-time' } })
const wrapped = (data) => returning(object({ code: integer, msg: string, data }))
const taking = (schema) => ({
  requestBody: { required: true, content: { 'application/json': { schema } } },
})
const kind = (value) => ({ type: 'string', enum: [value] })
const payment = {
  oneOf: [
    { ...object({ kind: kind('card'), last4: string }), required: ['kind', 'last4'] },
    { ...object({ kind: kind('cash'), change: integer }), required: ['kind'] },
  ],
}
const shop = documentOf({
  '/orders': {
    get: { operationId: 'listOrders', ...wrapped(list(order)) },
    post: { operationId: 'createOrder', ...taking(order), ...wrapped(order) },
  },
  '/orders/{id}': {
    parameters: [{ name: 'id', in: 'path', required: true, schema: int64 }],
    get: { operationId: 'getOrder', ...wrapped(order) },
    put: { operationId: 'updateOrder', ...taking(order), ...wrapped(order) },
  },
  '/payments': {
    get: { operationId: 'listPayments', ...wrapped(list(payment)) },
    post: { operationId: 'createPayment', ...taking(payment), ...wrapped(payment) },
  },
})

await installUi()
const common = { dates: true, int64: 'string', autoImport: false }
const app = createUiApp(
  'options',
  {
    imports: { autoImport: false },
    components: { dirs: [] },
    openapi: {
      mock: { production: true },
      apis: {
        shop: { ...common, input: 'shop.json', envelope: 'data', generators: ['connectors'] },
        shelter: {
          ...common,
          input: 'shelter.yaml',
          generators: ['connectors', 'nuxtServer'],
          session: { signIn: 'signIn', secure: false },
        },
      },
    },
  },
  {
    'shop.json': shop,
    'shelter.yaml': readFileSync(join(import.meta.dirname, 'screens.yaml'), 'utf8'),
  },
)
for (const resource of ['orders', 'payments', 'pets', 'pet-visits', 'sign-in'])
  await runOrThrow([...ADD, resource], app)
await runOrThrow([...NUXT, 'build'], app)
const server = await serve([process.execPath, '.output/server/index.mjs'], app)
afterAll(server.stop)

const click = (page, name) => page.getByRole('button', { name }).first().click()

it('passes the type check and ESLint in an app that imports nothing by itself', async () => {
  await runOrThrow([...NUXT, 'typecheck'], app)
  expect(await lintApp(app)).toEqual([])
}, 600_000)

it('edits a row in an envelope, with a Date and an int64 id', async () => {
  const page = await visit(`${server.url}/shop/orders`, { timezoneId: 'UTC', locale: 'en-US' })
  await click(page, /^Edit/)
  await page.getByLabel('Name').fill('Urgent')
  await page.getByLabel('Due').fill('2026-03-01T09:30')
  await click(page, 'Save')
  await page.getByRole('row', { name: /^Urgent Mar 1, 2026, 9:30/ }).waitFor()
  expect(page.problems).toEqual([])
})

it('fills one member of a union', async () => {
  const page = await visit(`${server.url}/shop/payments`)
  await click(page, 'New payment')
  await page.getByRole('combobox', { name: 'Kind' }).click()
  await page.getByRole('option', { name: 'Cash' }).click()
  await page.getByLabel('Change').fill('5')
  const written = page.waitForRequest((request) => request.method() === 'POST')
  await click(page, 'Save')
  expect((await written).postDataJSON()).toEqual({ kind: 'cash', change: 5 })
})

it("guards a named API's page with its own sign-in", async () => {
  const page = await visit(`${server.url}/shelter/pets`)
  expect(new URL(page.url()).pathname).toBe('/shelter/sign-in')
  await page.getByLabel('Username').fill('ada')
  await page.getByLabel('Password').fill('test-password')
  await click(page, 'Sign in')
  await page.getByRole('heading', { name: 'Pets' }).waitFor()
  expect(page.problems).toEqual([])
})
