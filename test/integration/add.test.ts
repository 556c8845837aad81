import { readFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { describe, expect, it } from 'vitest'
import { compileScript, parse } from 'vue/compiler-sfc'
import { run, runOrThrow } from '../../scripts/processes.ts'
import { resolveResources } from '../../src/generators/inference/resources.ts'
import { generateScreen } from '../../src/generators/screens/index.ts'
import { documentOf, integer, list, load, object, returning, string } from '../support/documents.ts'
import { readTree, scratch, writeTree } from '../support/files.ts'
import { cli, root } from '../support/paths.ts'

const shelter = readFileSync(join(root, 'test/backends/screens.yaml'), 'utf8')
const configOf = (config) => `export default ${JSON.stringify(config)}`

describe('the command', () => {
  const appOf = (config, files) =>
    scratch({ 'nuxt.config.ts': configOf(config), 'openapi.yaml': shelter, ...files })

  it('writes a screen, names what the app lacks, and never overwrites', async () => {
    const dir = appOf({}, { 'app/app.vue': '<template><NuxtWelcome /></template>' })
    writeTree(dir, { 'app/components/PetsForm.vue': 'mine' })
    const output = await runOrThrow(cli('add', 'Pet'), dir)
    expect(output).toMatchInlineSnapshot(`
      "Wrote app/pages/pets/index.vue
      Kept your app/components/PetsForm.vue
      Wrote app/components/PetsDeleteDialog.vue

      The page is at /pets.

      Before it works:
      - Run npm install @nuxt/ui@4 tailwindcss @iconify-json/lucide
      - Add '@nuxt/ui' and 'nuxt-openapi-composables' to modules in nuxt.config.ts.
      - Set openapi.generators to ['useFetch', 'useAsyncData', 'connectors'] in nuxt.config.ts.
      - Put @import "tailwindcss"; and @import "@nuxt/ui"; in app/assets/css/main.css, and css: ['~/assets/css/main.css'] in nuxt.config.ts.
      - Wrap the template of app/app.vue in <UApp>.
      - Put <NuxtPage /> in app/app.vue, where pages are to show.
      "
    `)
    expect(readTree(dir)['app/components/PetsForm.vue']).toBe('mine')
  })

  it("follows a layer's options and the app's folders, and lists what it can write", async () => {
    const openapi = { apis: { v2: { input: './v2.yaml', names: { listPets: 'animals' } } } }
    const dir = scratch({
      'nuxt.config.ts': configOf({ extends: ['./base'], srcDir: 'src', dir: { pages: 'views' } }),
      'base/nuxt.config.ts': configOf({ openapi }),
      'base/v2.yaml': shelter,
    })
    const [listed] = await Promise.all([
      runOrThrow(cli('add'), dir),
      runOrThrow(cli('add', 'pets'), dir),
    ])
    expect(listed).toMatch(/pet-visits --api v2 +\/pets\/\{petId\}\/visits \(list, create, edit\)/)
    expect(readTree(dir)['src/views/v2/pets/index.vue']).toContain('useApiFilters($fetchV2Animals,')
  })

  it.concurrent.each([
    [['pest'], 'There is no resource "pest". Did you mean "pets"'],
    [['pets', '--api', 'v3'], '--api is "v3", which is not in openapi.apis.'],
    [['sign-in'], "set openapi.session: { signIn: '<operationId>' }"],
  ])('refuses %s, and writes nothing', async (args, message) => {
    const dir = appOf({})
    const { code, output } = await run(cli('add', ...args), dir)
    expect(output).toContain(message)
    expect(code).toBe(2)
    expect(Object.keys(readTree(dir))).toEqual(['nuxt.config.ts', 'openapi.yaml'])
  })

  it('says where to run it', async () => {
    const { output } = await run(cli('add', 'pets'), scratch({}, tmpdir()))
    expect(output).toContain('has no nuxt.config.ts')
  })
})

describe('a screen', () => {
  async function screenOf(document, name = 'Pets') {
    const api = await load(document)
    const resources = resolveResources(api)
    const settings = { name: 'default', generators: ['connectors'] }
    const autoImports = { api: true, nuxt: true, components: true }
    const resource = resources.find((each) => each.name === name)
    const screen = await generateScreen({ api, settings, resources, autoImports }, resource)
    return { ...screen, page: Object.values(screen.files)[0] }
  }

  const pet = object({ id: integer, name: string })
  const query = (name, schema = string, more = {}) => ({ name, in: 'query', schema, ...more })
  const taking = (schema) => ({ requestBody: { content: { 'application/json': { schema } } } })
  const listing = (parameters = [], reply = list(pet)) => ({ parameters, ...returning(reply) })
  const item = (methods) => ({ parameters: [{ name: 'id', in: 'path' }], ...methods })

  it('is only a table for an API that only lists', async () => {
    const { files, page } = await screenOf(documentOf({ '/pets': { get: listing() } }))
    expect(Object.keys(files)).toEqual(['pages/pets/index.vue'])
    expect(page).toContain('const { getAll } = await usePetsConnector()')
    expect(page).not.toMatch(/UButton|useApiFilters|pagination/)
  })

  it.each([
    ['page', object({ data: list(pet), total: integer }), /pageInUrl[^]*<UPagination/],
    ['page', list(pet), /pageInUrl[^]*:to="pagination.linkTo/],
    [
      'cursor',
      object({ data: list(pet), nextCursor: string }),
      /paginated: true }[^]*nextPage\(\)/,
    ],
  ])('pages by %s as the reply allows', async (name, reply, expected) => {
    const get = listing([query(name), query('limit', integer)], reply)
    const { page } = await screenOf(documentOf({ '/pets': { get } }))
    expect(page).toMatch(expected)
    expect(page).not.toContain('useApiFilters')
  })

  it('groups the params where a filter is named like a group, and names those left out', async () => {
    const get = listing(['a', 'b', 'c', 'd', 'fields', 'query'].map((name) => query(name)))
    const { page, notes } = await screenOf(documentOf({ '/pets': { get } }))
    expect(page).toContain("['query', 'a', 'b', 'c']")
    expect(page).toContain('usePetsConnector({ query: filters })')
    expect(notes).toEqual(['The list also takes d, for more filters.'])
  })

  it("gives a filter's input the bounds outside which no value is sent", async () => {
    const age = query('age', { ...integer, minimum: 0, exclusiveMaximum: 31 })
    const get = listing([age, query('name', { ...string, maxLength: 20 })])
    const { page } = await screenOf(documentOf({ '/pets': { get } }))
    expect(page).toMatch(/hint="0 to 30">\s*<UInput\s+v-model="filters.age"[^>]+min="0"\s+max="30"/)
    expect(page).toMatch(/v-model="filters.name"\s+maxlength="20"/)
  })

  it('loads the item for an edit, and warns where nothing has a field', async () => {
    const full = object({ id: integer, name: string, notes: string })
    const paths = (methods) => ({ '/pets': { get: listing() }, '/pets/{id}': item(methods) })
    const loading = await screenOf(documentOf(paths({ get: returning(full), put: taking(full) })))
    expect(loading.page).toContain('await update.load(row)')
    expect(loading.notes).toEqual([])

    const blind = await screenOf(documentOf(paths({ put: taking(full) })))
    expect(blind.page).toContain('update.ui.open(row.original)')
    expect(blind.notes).toEqual([expect.stringContaining('No reply has notes')])
  })

  it('has two forms where their fields differ', async () => {
    const { files } = await screenOf(
      documentOf({
        '/pets': { get: listing(), post: taking(object({ name: string, chip: string })) },
        '/pets/{id}': item({ put: taking(pet) }),
      }),
    )
    expect(files['components/PetsCreateForm.vue']).toContain('model.chip')
    expect(files['components/PetsEditForm.vue']).not.toMatch(/model\.(?:chip|id)/)
  })

  it('leaves out a part that it could not call, and names the option', async () => {
    const remove = { parameters: [{ name: 'If-Match', in: 'header', required: true }] }
    const { page, notes } = await screenOf(
      documentOf({ '/pets': { get: listing() }, '/pets/{id}': item({ delete: remove }) }),
    )
    expect(page).not.toContain('Delete')
    expect(notes).toEqual([expect.stringMatching(/no delete: .*"If-Match".*openapi\.provided/)])
  })

  it.each([
    [{ post: taking(pet) }, 'openapi.connectors.resources.pets.operations.getAll'],
    [{ get: listing([], list(string)) }, 'no property that a cell can show'],
    [{ get: listing([{ name: 'X-Tenant', in: 'header', required: true }]) }, 'openapi.provided'],
  ])('is refused with the reason (%#)', async (methods, reason) => {
    const paths = { '/pets': methods, '/pets/{id}': item({ delete: {} }) }
    await expect(screenOf(documentOf(paths))).rejects.toThrow(reason)
  })

  it("keeps a document's markup out of its code", async () => {
    const { files } = await screenOf(shelter, 'Notices')
    for (const source of Object.values(files)) {
      const { descriptor, errors } = parse(source)
      expect(errors).toEqual([])
      const { content } = compileScript(descriptor, { id: 'test', inlineTemplate: true })
      const withoutStrings = content.replace(/"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'/g, '')
      expect(content).toContain('6 * 7')
      expect(withoutStrings).not.toContain('6 * 7')
    }
  })
})
