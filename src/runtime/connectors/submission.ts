import { type Ref, shallowRef } from 'vue'
import { fingerprint } from '../app/fingerprint.ts'
import type { ApiError } from '../core/types/errors.ts'

/** One press of a button that writes. */
export interface Attempt {
  /** The item that it is about. A create has none. */
  id?: unknown
  data?: unknown
  /** For a create, which opening of its dialog it comes from. */
  opening?: number
  /** `isLatest` says whether nothing for the same item has been submitted since. */
  send: (isLatest: () => boolean) => Promise<unknown>
}

export interface Submission {
  loading: Ref<boolean>
  error: Ref<ApiError | undefined>
  /**
   * Resolves to `undefined` on failure. While a write for the same item is under way, a repeat of it
   * shares its result, and one with other data is sent after it.
   */
  submit: (attempt: Attempt) => Promise<unknown>
}

interface Run {
  id: string
  data: string
  opening?: number
  result: Promise<unknown>
}

export function useSubmission(): Submission {
  const loading = shallowRef(false)
  const error = shallowRef<ApiError>()
  const runs = new Set<Run>()
  const latestFor = (id: string): Run | undefined => [...runs].findLast((run) => run.id === id)

  async function submit({ id: given, data: values, opening, send }: Attempt): Promise<unknown> {
    const [id, data] = [String(given), fingerprint(values)]
    const earlier = latestFor(id)
    if (earlier?.data === data) return earlier.result
    // A correction of a row that is being created would make a second row.
    if (earlier && given === undefined && earlier.opening === opening) return undefined

    const isLatest = (): boolean => latestFor(id) === run
    function fail(cause: ApiError): void {
      // A later write of the same item has its own outcome, so this failure is not shown. Each
      // create is a row of its own.
      if (isLatest() || given === undefined) error.value = cause
    }
    loading.value = true
    error.value = undefined
    const sent = earlier ? earlier.result.then(() => send(isLatest)) : send(isLatest)
    const run: Run = { id, data, opening, result: sent.catch(fail) }
    runs.add(run)
    return run.result.finally(() => {
      runs.delete(run)
      loading.value = runs.size > 0
    })
  }
  return { loading, error, submit }
}
