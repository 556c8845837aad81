import { join } from 'node:path'
import { generateCode } from '../../src/generators/index.ts'
import { loadApi } from '../../src/document/load.ts'
import { Sources, toInput } from '../../src/document/source.ts'
import { scratch } from './files.ts'

export const ref = (name) => ({ $ref: `#/components/schemas/${name}` })
export const json = (schema) => ({ content: { 'application/json': { schema } } })
export const returning = (schema) => ({ responses: { 200: json(schema) } })
export const object = (properties, required) => ({ type: 'object', properties, required })
export const [string, integer] = [{ type: 'string' }, { type: 'integer' }]
export const list = (items) => ({ type: 'array', items })

export const documentOf = (paths, schemas = {}, rest = {}) => ({
  openapi: '3.2.0',
  paths,
  components: { schemas },
  ...rest,
})

/** Writes a document, with any files beside it, and returns its path. */
export const save = (document, files = {}, name = 'openapi.yaml') =>
  join(scratch({ [name]: document, ...files }), name)

export const loadFrom = (location, options, headers) =>
  loadApi(new Sources(toInput(location, headers)), options)

export const load = (document, options) => loadFrom(save(document), options)

/** Generates a document's JavaScript, and imports one file of it. */
export async function importGenerated(document, file, generators = [], settings = {}) {
  const { files, warnings } = await generateCode(await load(document), {
    name: 'default',
    generators,
    ...settings,
  })
  return { ...(await import(join(scratch(files), file))), warnings }
}

export const sdkFor = async (document, config, settings) =>
  (await importGenerated(document, 'sdk.js', [], settings)).createSdk(config)
