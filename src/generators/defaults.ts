import type { CallDefaults } from '../options.ts'
import { mergeHeaders } from '../runtime/core/headers.ts'
import { isRead, type Operation as Descriptor } from '../runtime/core/operation.ts'
import { select } from '../document/filter.ts'
import type { Api, Operation } from '../document/model.ts'

export type DefaultsByOperation = Map<Operation, Descriptor['defaults']>

const FOR_READS = ['staleTime', 'gcTime', 'refetchOnFocus', 'refetchOnReconnect', 'refetchInterval']
/** A read that invalidated itself would never stop loading. */
const FOR_WRITES = ['invalidate']

function merge(operation: Operation, layers: CallDefaults[]): Descriptor['defaults'] {
  const misfits = ['headers', 'query', ...(isRead(operation) ? FOR_WRITES : FOR_READS)]
  const options = layers
    .flatMap((layer) => Object.entries(layer))
    .filter(([name, value]) => value !== undefined && !misfits.includes(name))
  const headers = mergeHeaders(...layers.map((layer) => layer.headers))
  const query = Object.assign({}, ...layers.map((layer) => layer.query))
  const hasParams = Object.keys({ ...headers, ...query }).length > 0
  return {
    options: Object.fromEntries(options),
    params: hasParams ? { headers, query } : undefined,
  }
}

/** Works out what the module option `defaults` gives each operation. */
export async function resolveDefaults(
  { operations }: Api,
  defaults: Record<string, CallDefaults> = {},
): Promise<DefaultsByOperation> {
  const layers = new Map<Operation, CallDefaults[]>()
  for (const [glob, options] of Object.entries(defaults)) {
    for (const operation of await select(operations, [glob], 'defaults'))
      layers.set(operation, [...(layers.get(operation) ?? []), options ?? {}])
  }
  return new Map([...layers].map(([operation, all]) => [operation, merge(operation, all)]))
}
