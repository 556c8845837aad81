import { useRequester } from '../app/fetch.ts'
import { isPlainObject } from '../core/values.ts'
import { useCreate } from './create.ts'
import type { ConnectorDefinition } from './definition.ts'
import { useDelete } from './delete.ts'
import { useItem } from './item.ts'
import { useList } from './list.ts'
import type { Scope } from './part.ts'
import type { AnyConnectorOptions } from './types.ts'
import { useUpdate } from './update.ts'

/** Tells options from params, which may both come first. */
const OPTION =
  /^(?:baseURL|columnLabels?|(?:create|update)Schema|auto(?:Close|Reset|Reload)|paginated|paginationConfig|initial(?:Per)?Page|skipGlobalCallbacks|on(?:Request|Success|Error|Finish|(?:Up|Down)loadProgress))$/

/** What `usePetsConnector` does. */
export function useConnector(definition: ConnectorDefinition, [first, second]: unknown[]): unknown {
  const optionsFirst =
    !second && isPlainObject(first) && Object.keys(first).some((key) => OPTION.test(key))
  const options = (optionsFirst ? first : (second ?? {})) as AnyConnectorOptions
  const scope: Scope = {
    definition,
    options,
    params: optionsFirst ? undefined : first,
    request: useRequester(),
    afterWrite: () => options.autoReload && getAll?.load(),
  }
  const [getAll, loaded] = definition.getAll ? useList(scope, definition.getAll) : []
  const parts = {
    ...(getAll && { getAll }),
    ...(definition.get && { get: useItem(scope, definition.get) }),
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
