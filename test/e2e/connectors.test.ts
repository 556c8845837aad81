import { expect, it } from 'vitest'
import { reply } from '../support/api.ts'
import { disableHttpCache } from '../support/browser.ts'
import { petstore, startLab } from '../support/lab.ts'

const { api, open, inBrowser } = await startLab()
const writes = () =>
  api.requests
    .filter(({ method }) => method !== 'GET')
    .map(({ method, url, text }) => `${method} ${url} ${text}`.trim())

it('renders a page of the list on the server, and pages in the browser', async () => {
  const page = await open('connector')
  expect(page.rendered).toEqual([['Pet 1', 'Pet 2', 'Pet 3'], 9])
  await page.run(({ state }) => state.pets.getAll.nextPage())
  expect((await page.shown())[0]).toEqual(['Pet 4', 'Pet 5', 'Pet 6'])
  expect(api.requests).toHaveLength(2)
  expect(page.problems).toEqual([])
})

it('describes columns and fields, with labels that options override', async () => {
  const [columns, fields, pagination] = await inBrowser(({ mount, usePetsConnector }) => {
    const { getAll, create } = mount(() =>
      usePetsConnector({
        columnLabels: { name: 'Called' },
        columnLabel: (key) => (key === 'notes' ? 'Remarks' : undefined),
      }),
    )
    return [getAll.columns.value, create.fields.value, getAll.pagination.value]
  })
  expect(columns.map(({ label, type }) => `${label} ${type}`)).toEqual([
    'ID number',
    'Called string',
    'Status enum',
    'Remarks string',
    'Category object',
    'Tags array',
  ])
  expect(fields.map(({ key }) => key)).toEqual([
    'name',
    'status',
    'notes',
    'chipCode',
    'category',
    'tags',
  ])
  expect(fields[1]).toEqual({
    key: 'status',
    label: 'Status',
    type: 'enum',
    required: false,
    options: [
      { value: 'available', label: 'Available' },
      { value: 'sold', label: 'Sold' },
    ],
  })
  expect(pagination).toBeNull()
})

it('refetches when params change, and lets the selection follow ids', async () => {
  api.answer = ({ query }) => [
    { id: 1, name: query.status },
    ...(query.status === 'sold' ? [] : [{ id: 2 }]),
  ]
  const selected = await inBrowser(async ({ mount, settle, ref, usePetsConnector }) => {
    const status = ref('available')
    const { getAll } = mount(() => usePetsConnector(() => ({ status: status.value })))
    await settle(getAll)
    getAll.items.value.forEach(getAll.toggleSelect)
    status.value = 'sold'
    await settle(getAll)
    return getAll.selected.value
  })
  expect(selected).toEqual([{ id: 1, name: 'sold' }])
})

it('sends nothing for invalid input, and submits once for two executes', async () => {
  const outcome = await inBrowser(async ({ mount, usePetsConnector }) => {
    const { create } = mount(() => usePetsConnector({ autoReset: true }))
    create.ui.open()
    create.setValues({ name: 'R', category: { id: 1 } })
    const invalid = [
      await create.execute(),
      Object.keys(create.errors.value),
      create.isValid.value,
      create.hasErrors.value,
      create.ui.isOpen.value,
    ]
    create.setField('name', 'Rex')
    create.setField('category.name', 'Dogs')
    const [result] = await Promise.all([create.execute(), create.execute()])
    return [invalid, result.id, create.ui.isOpen.value, create.model.value]
  })
  expect(outcome).toEqual([
    [undefined, ['name', 'category.name'], false, true, true],
    99,
    false,
    {},
  ])
  expect(writes()).toEqual(['POST /pets {"name":"Rex","category":{"id":1,"name":"Dogs"}}'])
})

it('keeps what was typed and the dialog open when the server refuses, and maps its errors', async () => {
  api.answer = (request) =>
    request.method === 'POST'
      ? reply(422, { message: 'No', errors: { name: ['Taken'] } })
      : petstore(request)
  const outcome = await inBrowser(async ({ mount, usePetsConnector }) => {
    const { create } = mount(() => usePetsConnector({ autoReset: true }))
    create.ui.open()
    create.model.value.name = 'Rex'
    return JSON.parse(
      JSON.stringify([
        await create.execute(),
        create.errors.value,
        create.error.value.status,
        create.model.value,
        create.ui.isOpen.value,
      ]),
    )
  })
  expect(outcome).toEqual([null, { name: ['Taken'] }, 422, { name: 'Rex' }, true])
})

it('validates with a function of the generated schema', async () => {
  const errors = await inBrowser(async ({ mount, usePetsConnector }) => {
    const { create } = mount(() =>
      usePetsConnector({
        createSchema: (schema) =>
          schema.extend({ name: schema.shape.name.refine((name) => name !== 'Rex', 'Not Rex') }),
      }),
    )
    await create.execute({ name: 'Rex' })
    return create.errors.value
  })
  expect([errors, writes()]).toEqual([{ name: ['Not Rex'] }, []])
})

it('edits a copy of a row, and leaves out its read-only id', async () => {
  api.answer = () => [{ id: 1, name: 'Rex', category: { id: 7, name: 'Dogs' } }]
  const row = await inBrowser(async ({ mount, settle, usePetsConnector }) => {
    const { getAll, update } = mount(() => usePetsConnector())
    await settle(getAll)
    update.ui.open(getAll.items.value[0])
    update.model.value.category.name = 'Cats'
    await update.execute()
    return getAll.items.value[0]
  })
  expect(row.category.name).toBe('Dogs')
  expect(writes()).toEqual(['PUT /pets/1 {"name":"Rex","category":{"id":7,"name":"Cats"}}'])
})

it('says why update and del send nothing without an id', async () => {
  const messages = await inBrowser(async ({ mount, usePetsConnector }) => {
    const { update, del } = mount(() => usePetsConnector())
    await Promise.all([update.execute(undefined, { name: 'Rex' }), del.execute()])
    return [update.error.value.message, del.error.value.message]
  })
  expect(messages).toEqual([
    expect.stringMatching(/^update .* has no id/),
    expect.stringMatching(/^del .* has no id/),
  ])
  expect(writes()).toEqual([])
})

it('never lets a slow load overwrite a later one', async () => {
  api.hold(({ path }) => path === '/pets/1')
  const page = await open('empty')
  await disableHttpCache(page)
  const loaded = await page.run(async ({ mount, settle, release, usePetsConnector }) => {
    const { get, update } = mount(() => usePetsConnector())
    const load = (id) => Promise.all([get.load(id), update.load(id)])
    const slow = load(1)
    await settle()
    await load(2)
    await release()
    await slow
    return [get.data.value.id, update.targetId.value, update.model.value.name]
  })
  expect(loaded).toEqual([2, 2, 'Pet 2'])
})

it('runs three tiers of callbacks, the last of which no rule suppresses', async () => {
  const log = await inBrowser(async ({ provided, mount, settle, usePetsConnector }) => {
    const log = []
    provided.rules = {
      onSuccess: (_, { method }) => (log.push(`rule ${method}`), method !== 'DELETE'),
    }
    const { getAll, create, del } = mount(() =>
      usePetsConnector({ onSuccess: (_, { operation }) => log.push(`options ${operation}`) }),
    )
    create.onSuccess(({ id }) => log.push(`created ${id}`))
    del.onSuccess(({ name }) => log.push(`deleted ${name}`))
    await settle(getAll)
    await create.execute({ name: 'Rex' })
    del.ui.open(getAll.items.value[0])
    await del.execute()
    return [...log, del.hasStaged.value, del.ui.isOpen.value]
  })
  expect(log).toEqual([
    'rule GET',
    'rule POST',
    'options create',
    'created 99',
    'rule DELETE',
    'deleted Pet 1',
    false,
    false,
  ])
})

it("serves a nested resource's parts with its path values, and lacks the parts that the API lacks", async () => {
  api.answer = () => ({ count: 1, results: [{ slug: 'first' }] })
  const parts = await inBrowser(async ({ mount, settle, useOrdersConnector }) => {
    const orders = mount(() => useOrdersConnector({ shop: 'north', page: 1 }, { autoReload: true }))
    await settle(orders.getAll)
    await orders.del.execute(orders.getAll.items.value[0])
    return Object.keys(orders)
  })
  expect(parts).toEqual(['getAll', 'del'])
  expect(api.lines).toEqual([
    'GET /shops/north/orders?page=1',
    'DELETE /shops/north/orders/first',
    'GET /shops/north/orders?page=1',
  ])
})

it('loads an item into the update form apart from get, and obeys autoClose and autoReload', async () => {
  const outcome = await inBrowser(async ({ mount, settle, usePetsConnector }) => {
    const { getAll, get, update } = mount(() =>
      usePetsConnector({ autoClose: false, autoReload: true }),
    )
    await settle(getAll)
    await get.load(1)
    await update.load(2)
    update.ui.open()
    await update.execute()
    const shown = get.data.value.id
    get.clear()
    return [
      shown,
      get.data.value,
      update.targetId.value,
      update.model.value.name,
      update.submitted.value,
      update.ui.isOpen.value,
    ]
  })
  expect(outcome).toEqual([1, null, 2, 'Pet 2', true, true])
  expect(api.lines).toEqual(['GET /pets', 'GET /pets/1', 'GET /pets/2', 'PUT /pets/2', 'GET /pets'])
})

it('waits for the list when it is awaited', async () => {
  expect(
    await inBrowser(
      async ({ mount, usePetsConnector }) =>
        (await mount(() => usePetsConnector())).getAll.items.value.length,
    ),
  ).toBe(2)
})

it("sends writes to different items side by side, and never passes one's result off as another's", async () => {
  const outcome = await inBrowser(async ({ mount, usePetsConnector }) => {
    const { update, del } = await mount(() => usePetsConnector())
    const deleted = []
    del.onSuccess(({ name }) => deleted.push(name))
    const updated = await Promise.all(
      [
        [1, 'One'],
        [2, 'Two'],
        [2, 'Other'],
      ].map(([id, name]) => update.execute(id, { name })),
    )
    await Promise.all([1, 2, 2].map((id) => del.execute(id)))
    return [updated.map((pet) => pet?.name), deleted.sort(), del.loading.value]
  })
  expect(outcome).toEqual([['One', 'Two', 'Other'], ['Pet 1', 'Pet 2'], false])
  expect(writes().sort()).toEqual([
    'DELETE /pets/1',
    'DELETE /pets/2',
    'PUT /pets/1 {"name":"One"}',
    'PUT /pets/2 {"name":"Other"}',
    'PUT /pets/2 {"name":"Two"}',
  ])
})

it.each([200, 422])(
  "leaves the next row's form alone when a slow save answers %i",
  async (status) => {
    api.answer = (request) =>
      request.method === 'PUT' ? reply(status, { errors: { name: ['Taken'] } }) : petstore(request)
    const form = await inBrowser(async ({ mount, usePetsConnector }) => {
      const { getAll, update } = await mount(() => usePetsConnector({ autoReset: true }))
      update.ui.open(getAll.items.value[0])
      const saving = update.execute()
      update.ui.open(getAll.items.value[1])
      await saving
      return [update.ui.isOpen.value, update.model.value.name, update.hasErrors.value]
    })
    expect(form).toEqual([true, 'Pet 2', false])
  },
)

it('clears the errors of a field that is edited in the model', async () => {
  const left = await inBrowser(async ({ mount, nextTick, usePetsConnector }) => {
    const { create } = mount(() => usePetsConnector())
    create.setValues({ name: 'R', status: 'lost' })
    await create.execute()
    create.model.value.name = 'Rex'
    await nextTick()
    return Object.keys(create.errors.value)
  })
  expect(left).toEqual(['status'])
})

it('edits a wrapped item, and sends null for an emptied field that allows it', async () => {
  api.answer = () => ({ note: { id: 4, text: 'Old', stars: 5, rank: 1 } })
  await inBrowser(async ({ mount, useNotesConnector }) => {
    const { get, update } = mount(() => useNotesConnector())
    update.ui.open(await get.load(4))
    update.setValues({ note: { stars: '' } })
    await update.execute()
  })
  expect(writes()).toEqual(['PATCH /notes/4 {"note":{"text":"Old","stars":null,"rank":1}}'])
})

it("forgets the last user's rows when the scope changes, and keeps a draft", async () => {
  const state = await inBrowser(async ({ mount, settle, provided, usePetsConnector }) => {
    const { getAll, create, update, del } = await mount(() => usePetsConnector({ paginated: true }))
    const [row] = getAll.items.value
    getAll.select(row)
    update.ui.open(row)
    del.ui.open(row)
    create.setField('name', 'Draft')
    provided.scope.value = 'bob'
    await settle(getAll)
    await Promise.all([update.execute(), del.execute()])
    return {
      selected: getAll.selected.value,
      staged: del.staged.value,
      open: [update.ui.isOpen.value, del.ui.isOpen.value],
      names: [update.model.value.name, create.model.value.name],
    }
  })
  expect([state, writes()]).toEqual([
    { selected: [], staged: null, open: [false, false], names: [undefined, 'Draft'] },
    [],
  ])
})

it("never sends a waiting save with the next user's credentials", async () => {
  const status = await inBrowser(async ({ mount, provided, usePetsConnector }) => {
    const { update } = mount(() => usePetsConnector())
    update.onSuccess(() => (provided.scope.value = 'bob'))
    update.ui.open({ id: 1, name: 'Rex' })
    const saves = ['Biscut', 'Biscuit'].map((name) => {
      update.setField('name', name)
      return update.execute()
    })
    await Promise.all(saves)
    return update.error.value.statusCode
  })
  expect([status, writes()]).toEqual([409, [expect.stringContaining('"Biscut"')]])
})

it('steps back from a last page that a deletion has turned into a 404', async () => {
  let rows = [1, 2, 3].map((id) => ({ id }))
  api.answer = ({ method, query }) => {
    if (method === 'DELETE') return ((rows = rows.slice(0, 2)), {})
    const data = rows.slice((query.page - 1) * 2, query.page * 2)
    return data.length ? { data, total: rows.length } : reply(404, {})
  }
  const state = await inBrowser(async ({ mount, usePetsConnector }) => {
    const options = { paginated: true, initialPerPage: 2, initialPage: 2, autoReload: true }
    const { getAll, del } = await mount(() => usePetsConnector(options))
    await del.execute(3)
    await getAll.load()
    const { currentPage, total } = getAll.pagination.value
    return [getAll.items.value, currentPage, total, getAll.error.value]
  })
  expect(state).toEqual([[{ id: 1 }, { id: 2 }], 1, 2, undefined])
  expect(api.lines.filter((line) => line.includes('page=2'))).toHaveLength(2)
})
