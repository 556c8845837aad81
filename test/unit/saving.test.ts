// What a connector's forms tell a visitor, and that they lose nothing while a save is slow.
import { describe, expect, it } from 'vitest'
import { reply, startApi } from '../support/api.ts'
import { connectorsOf } from '../support/connector.ts'
import { documentOf, integer, json, list, object, ref, string } from '../support/documents.ts'
import { inPath } from '../support/mock.ts'

const api = await startApi()
const write = { requestBody: json(ref('Pet')) }
const Pet = object(
  {
    name: {
      ...string,
      minLength: 2,
      maxLength: 9,
      pattern: '^\\w*$',
      description: 'As it is called',
    },
    age: { type: ['integer', 'null'], exclusiveMinimum: 0, maximum: 80, default: 1 },
    tags: { ...list(object({ word: string })), maxItems: 1 },
    owner: object({ email: { ...string, format: 'email' }, pet: ref('Pet') }),
    size: { enum: ['small', 'large'] },
  },
  ['name'],
)
const paths = {
  '/pets': { post: write },
  '/pets/{id}': { parameters: [inPath('id', integer)], put: write },
}
const { usePetsConnector } = await connectorsOf(documentOf(paths, { Pet }))
const pets = (options) => usePetsConnector({ baseURL: api.url, autoReset: true, ...options })
const names = () => api.requests.map(({ text }) => JSON.parse(text).name)

/** Holds every reply back. The result lets the next one go, once its request is there. */
function slowly() {
  const waiting = []
  api.answer = () => new Promise((resolve) => waiting.push(resolve))
  return async (answer = {}) => {
    await expect.poll(() => waiting.length, { interval: 5 }).toBe(1)
    waiting.shift()(answer)
  }
}

function save(form, name) {
  form.setField('name', name)
  return form.execute()
}

/** Saves a row's name, opens the row again before the reply, and types an age. Gives that save. */
function saveNameThenEditAge(update) {
  const row = { id: 1, name: 'Rex', age: 2 }
  update.ui.open(row)
  const saving = save(update, 'Biscuit')
  update.ui.open(row)
  update.setField('age', 3)
  return saving
}

describe('while a save is under way', () => {
  it('a row that is opened again gets the saved values, and keeps what is typed', async () => {
    const [{ update }, answer] = [pets(), slowly()]
    const first = saveNameThenEditAge(update)
    await answer()
    await first
    expect(update.model.value).toEqual({ name: 'Biscuit', age: 3 })
  })

  it.each(['stays', 'moves on'])(
    'a row that is opened and saved again does not undo it, if the form %s',
    async (form) => {
      const [{ update }, answer] = [pets(), slowly()]
      const first = saveNameThenEditAge(update)
      const second = update.execute()
      if (form === 'moves on') update.ui.open({ id: 2, name: 'Tom' })
      await answer()
      await answer()
      await Promise.all([first, second])
      expect(JSON.parse(api.last.text)).toEqual({ name: 'Biscuit', age: 3 })
      expect(update.ui.isOpen.value).toBe(form === 'moves on')
    },
  )

  it('a correction is sent after it, and a repeat joins it', async () => {
    const [{ update }, answer] = [pets(), slowly()]
    update.ui.open({ id: 1, name: 'Rex' })
    const saves = ['Biscut', 'Biscut', 'Biscuit'].map((name) => save(update, name))
    await answer()
    await saves[1]
    expect([update.ui.isOpen.value, update.loading.value]).toEqual([true, true])
    await answer()
    await saves[2]
    expect([names(), update.ui.isOpen.value]).toEqual([['Biscut', 'Biscuit'], false])
  })

  it('an edit keeps the dialog open, and makes no second row', async () => {
    const [{ create }, answer] = [pets(), slowly()]
    create.ui.open()
    const saves = ['Biscut', 'Biscuit'].map((name) => save(create, name))
    await answer()
    await Promise.all(saves)
    expect([names(), create.ui.isOpen.value, create.model.value.name]).toEqual([
      ['Biscut'],
      true,
      'Biscuit',
    ])
  })

  it('a dialog that is opened anew creates its own row, and a failure of the first is told', async () => {
    const [{ create }, answer] = [pets(), slowly()]
    const saves = ['Rex', 'Max'].map((name) => {
      create.ui.close()
      create.ui.open()
      return save(create, name)
    })
    await answer(reply(422, { name: ['Taken'] }))
    await answer()
    await Promise.all(saves)
    expect([names(), create.errors.value, create.error.value.status]).toEqual([
      ['Rex', 'Max'],
      {},
      422,
    ])
  })

  it('a correction keeps its own values when the form has gone on to another item', async () => {
    const [{ update }, answer] = [pets(), slowly()]
    update.ui.open({ id: 1, name: 'Rex' })
    const saves = ['Biscut', 'Biscuit'].map((name) => save(update, name))
    update.ui.open({ id: 2, name: 'Max' })
    for (const saved of saves) await answer().then(() => saved)
    expect([names(), api.last.url, update.model.value.name]).toEqual([
      ['Biscut', 'Biscuit'],
      '/pets/1',
      'Max',
    ])
  })
})

describe('errors', () => {
  it('that an onError sets are kept, and are gone when the dialog opens again', async () => {
    api.answer = () => reply(422, { name: ['Taken'] })
    const { create } = pets({ onError: () => (create.errors.value = { age: ['Mine'] }) })
    await save(create, 'Rex')
    expect(create.errors.value).toEqual({ age: ['Mine'] })
    create.ui.open()
    expect([create.errors.value, create.error.value]).toEqual([{}, undefined])
  })

  it('of an unknown shape are read by parseErrors', async () => {
    const { create } = pets({
      parseErrors: ({ data }) => data.clash && { [data.clash]: ['Taken'] },
    })
    for (const answer of [reply(409, { clash: 'name' }), reply(422, { name: ['Taken'] })]) {
      api.answer = () => answer
      await save(create, 'Rex')
      expect(create.errors.value).toEqual({ name: ['Taken'] })
    }
  })

  it("are in a visitor's words, or in the app's", async () => {
    const values = { name: 'R', age: 0.5, tags: [{}, {}], owner: { email: 'a' }, size: 'huge' }
    const messagesFor = async (messages) => {
      const { create } = pets({ messages })
      await create.execute(values)
      return Object.values(create.errors.value).flat()
    }
    expect(await messagesFor()).toEqual([
      'Enter at least 2 characters',
      'Enter a whole number',
      'Add at most 1 item',
      'Enter an email address',
      'Choose one of the options',
    ])
    const german = await messagesFor({
      minLength: (limit) => `Mindestens ${limit}`,
      integer: 'Ganz',
    })
    expect(german.slice(0, 2)).toEqual(['Mindestens 2', 'Ganz'])
  })
})

it('describes fields with their rules, and with the fields inside them', () => {
  const [name, age, tags, owner] = pets().create.fields.value
  expect(name).toMatchObject({
    minLength: 2,
    maxLength: 9,
    pattern: '^\\w*$',
    description: 'As it is called',
  })
  expect(age).toMatchObject({ min: 1, max: 80, default: 1, nullable: true })
  expect(tags).toMatchObject({ multiple: true, fields: [{ key: 'word' }] })
  expect(owner.fields.map(({ key, fields }) => [key, fields])).toEqual([
    ['owner.email', undefined],
    ['owner.pet', undefined],
  ])
})

it('leaves out an optional object that was typed in and erased', async () => {
  const address = object({ city: string, zip: string }, ['city'])
  const post = { requestBody: json(object({ name: string, address })) }
  const document = documentOf({ '/pets': { post }, '/pets/{id}': paths['/pets/{id}'] }, { Pet })
  const { create } = (await connectorsOf(document)).usePetsConnector({ baseURL: api.url })
  api.answer = () => ({})
  create.setField('address.zip', '')
  await save(create, 'Rex')
  expect(JSON.parse(api.last.text)).toEqual({ name: 'Rex' })
})
