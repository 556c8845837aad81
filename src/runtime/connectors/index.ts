import { useRequester } from '../app/composables/fetch.ts'
import { isPlainObject } from '../core/values.ts'
import { useCreate } from './create.ts'
import type { ConnectorDefinition } from './definition.ts'
import { useDelete } from './delete.ts'
import { useShownItem } from './item.ts'
import { useList } from './list.ts'
import { useRowEdits } from './optimistic.ts'
import type { Scope } from './part.ts'
import type { AnyConnectorOptions } from './types.ts'
import { useUpdate } from './update.ts'

/** Tells options from params, which may both come first. */
const OPTION =
  /^(?:baseURL|columnLabels?|(?:create|update)Schema|auto(?:Close|Reset|Reload)|optimistic|paginated|pageInUrl|parseErrors|paginationConfig|initial(?:Per)?Page|skipGlobalCallbacks|on(?:Request|Success|Error|Finish|(?:Up|Down)loadProgress))$/

function areOptions(first: unknown): boolean {
  if (!isPlainObject(first)) return false
  // A list may well have a parameter named `messages`, but not one that is an object of texts.
  const hasMessages = isPlainObject(first.messages)
  return hasMessages || Object.keys(first).some((key) => OPTION.test(key))
}

/** What `usePetsConnector` does. */
export function useConnector(definition: ConnectorDefinition, [first, second]: unknown[]): unknown {
  const optionsFirst = !second && areOptions(first)
  const options = (optionsFirst ? first : (second ?? {})) as AnyConnectorOptions
  const scope: Scope = {
    definition,
    options,
    params: optionsFirst ? undefined : first,
    request: useRequester(),
    edits: options.optimistic ? useRowEdits(reloadRows) : undefined,
    // An optimistic update or delete reloads the rows itself. A create is never optimistic.
    afterWrite: (operation) =>
      options.autoReload && (!options.optimistic || operation === 'create') && getAll?.load(),
  }
  const [getAll, loaded] = definition.getAll ? useList(scope, definition.getAll) : []
  const [get, reloadItem] = definition.get ? useShownItem(scope, definition.get) : []

  async function reloadRows(): Promise<void> {
    await Promise.all([getAll?.load(), reloadItem?.()])
  }

  const parts = {
    ...(getAll && { getAll }),
    ...(get && { get }),
    ...(definition.create && { create: useCreate(scope, definition.create) }),
    ...(definition.update && { update: useUpdate(scope, definition.update) }),
    ...(definition.delete && { del: useDelete(scope, definition.delete, getAll) }),
  }
  // Not enumerable, so that spreading a connector gives only its parts.
  const then: Promise<unknown>['then'] = (...handlers) =>
    Promise.resolve(loaded)
      .then(() => parts)
      .then(...handlers)
  return Object.defineProperty({ ...parts }, 'then', { value: then })
}
