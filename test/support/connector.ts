// A generated connector's parts, without a Nuxt app: requests go through the SDK.
import { join } from 'node:path'
import { generateCode } from '../../src/generators/index.ts'
// Importing this gives Nuxt's virtual modules the stand-ins that the connector's files need.
import './compile.ts'
import { load } from './documents.ts'
import { scratch } from './files.ts'

const RUNTIME = 'nuxt-openapi-composables/runtime/connectors'
const CONNECTOR = `
  import { useCreate } from '${RUNTIME}/create'
  import { useDelete } from '${RUNTIME}/delete'
  import { useItem } from '${RUNTIME}/item'
  import { useUpdate } from '${RUNTIME}/update'
  import { createSdk } from './sdk.js'

  export function useConnector(definition, [options, params]) {
    async function request({ id }, given, { extract }, { observers }) {
      const reply = await createSdk({ baseURL: options.baseURL })[id](given)
      if (reply.ok) return extract(reply.data)
      for (const { onError } of [options, ...observers()]) await onError?.(reply, {})
      throw reply
    }
    const scope = { definition, options, params, request, afterWrite() {} }
    const parts = { get: useItem, create: useCreate, update: useUpdate, delete: useDelete }
    const present = Object.keys(parts).filter((name) => definition[name])
    return Object.fromEntries(present.map((name) => [name, parts[name](scope, definition[name])]))
  }`

/** A document's connectors by name, with the build's `warnings`. Each takes options, then params. */
export async function connectorsOf(document, loading, settings) {
  const { files, warnings } = await generateCode(await load(document, loading), {
    name: 'default',
    generators: ['connectors'],
    ...settings,
  })
  files['connector.js'] = CONNECTOR
  files['connectors.js'] = files['connectors.js'].replace(
    /'\S+connectors\/index'/,
    "'./connector.js'",
  )
  return { ...(await import(join(scratch(files), 'connectors.js'))), warnings }
}
