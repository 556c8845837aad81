import { join } from 'node:path'
import { expect, it } from 'vitest'
import { run, runOrThrow } from '../../scripts/processes.ts'
import { adviseShortNames } from '../../src/generators/name-advice.ts'
import { validateOptions } from '../../src/nuxt/validate.ts'
import { documentOf, load, save } from '../support/documents.ts'
import { scratch } from '../support/files.ts'
import { cli } from '../support/paths.ts'

/** A document from `{ 'get /pets': 'listPets' }`. */
function withIds(ids) {
  const paths = {}
  for (const [route, operationId] of Object.entries(ids)) {
    const [method, path] = route.split(' ')
    paths[path] = { ...paths[path], [method]: { operationId } }
  }
  return documentOf(paths)
}

async function namesOf(ids, options) {
  const { operations, warnings } = await load(withIds(ids), { names: 'short', ...options })
  expect(warnings.filter((warning) => warning.includes('clashes'))).toEqual([])
  return operations.map(({ name }) => name)
}

const FASTAPI = {
  'get /items/{item_id}': 'read_item_items__item_id__get',
  'get /api/v1/items/': 'read_items_api_v1_items__get',
  'get /': 'read_root__get',
  'get /größe.json': 'read_size_größe_json_get',
}

it.each([
  ['FastAPI', FASTAPI, ['ReadItem', 'ReadItems', 'ReadRoot', 'ReadSize']],
  [
    'NestJS',
    { 'get /pets': 'PetsController_findAll', 'post /pets': 'PetsController_create' },
    ['PetsCreate', 'PetsFindAll'],
  ],
  [
    'Springfox',
    { 'get /pet': 'getPetUsingGET_1', 'post /pet': 'addPetUsingPOST' },
    ['AddPet', 'GetPet'],
  ],
  [
    'a shared prefix',
    { 'get /pets': 'api_v1_pets_list', 'get /petals': 'api_v1_petals_list', 'get /up': undefined },
    ['GetUp', 'PetalsList', 'PetsList'],
  ],
  ['a shared verb', { 'get /a': 'api.get_cat', 'get /b': 'api.get_dog' }, ['GetCat', 'GetDog']],
  ['a single operation', { 'get /pets': 'pets_list' }, ['PetsList']],
  [
    'ids that only look generated',
    { 'get /a': 'cache_entry_get', 'get /b': 'getController', 'get /c': 'loginUsingGoogle' },
    ['CacheEntryGet', 'GetController', 'LoginUsingGoogle'],
  ],
])('names the operations of %s', async (_, ids, expected) => {
  expect(await namesOf(ids)).toEqual(expected)
})

it('keeps the long form of names that would clash, whatever is filtered out', async () => {
  const ids = {
    'get /cats': 'index_cats_get',
    'get /dogs': 'index_dogs_get',
    'get /page': 'render_page_get',
    'get /raw': 'renderRaw',
    'get /pets': undefined,
    'get /all': 'get_pets_all_get',
    'get /up': 'ping_up_get',
  }
  expect(await namesOf(ids)).toEqual([
    'GetPets',
    'GetPetsAllGet',
    'IndexCatsGet',
    'IndexDogsGet',
    'Ping',
    'RenderPageGet',
    'RenderRaw',
  ])
  expect(await namesOf(ids, { include: ['/cats'] })).toEqual(['IndexCatsGet'])
})

it('advises short names only where most names gain', async () => {
  const advise = async (ids, name = 'default') => adviseShortNames(await load(withIds(ids)), name)
  expect(await advise(FASTAPI, 'v2')).toBe(
    "Set openapi.apis.v2.names to 'short' to shorten 4 of 4 names: " +
      '$fetchV2ReadItemItemsItemIdGet would be $fetchV2ReadItem.',
  )
  expect(await advise({ 'get /a': 'a', 'get /b': 'b', 'get /c': 'cUsingGET' })).toBeUndefined()
})

it('refuses another word for names', () => {
  const messages = []
  validateOptions({ names: 'shrot' }, 'openapi', (message) => messages.push(message))
  expect(messages).toEqual(['openapi.names is "shrot". Use "short", an object or a function.'])
})

it('shortens the methods of a generated SDK, and keeps those of the operationIds', async () => {
  const [dir, document] = [scratch(), save(withIds(FASTAPI))]
  await runOrThrow(cli('generate', document, '-o', 'api', '--names', 'short'), dir)
  const { createSdk } = await import(join(dir, 'api/index.ts'))
  expect(Object.keys(createSdk())).toEqual(
    expect.arrayContaining(['readItem', 'read_item_items__item_id__get']),
  )
  expect(await run(cli('generate', document, '-o', 'api', '--names', 'long'), dir)).toEqual({
    code: 2,
    output: expect.stringContaining('Use --names short'),
  })
})
