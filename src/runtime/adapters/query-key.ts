import type { NamesOperation, PartialParams, Source } from '../app/types/params.ts'
import type { OperationTypes } from '../core/types/operation.ts'
import { buildQueryKey, type Key } from './shared.ts'

/** The key of a query. Without params it is a prefix of all that the operation has. */
export function queryKey<Op extends OperationTypes>(
  fetcher: NamesOperation<Op>,
  params?: NoInfer<Source<PartialParams<Op>>>,
): Key {
  return buildQueryKey(fetcher, params)
}
