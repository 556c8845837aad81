import { type Ref, shallowRef } from 'vue'
import { fingerprint } from '../app/fingerprint.ts'
import type { ApiError } from '../core/types/errors.ts'

export interface Submission {
  loading: Ref<boolean>
  error: Ref<ApiError | undefined>
  /**
   * Runs `send`, and resolves to `undefined` on failure. While a run for the same id is in flight,
   * nothing is sent:
   * a repeat of it shares its result, and a call with other data resolves to `undefined`.
   */
  submit: (id: unknown, data: unknown, send: () => Promise<unknown>) => Promise<unknown>
}

interface Run {
  id: unknown
  data: string
  result: Promise<unknown>
}

export function useSubmission(): Submission {
  const loading = shallowRef(false)
  const error = shallowRef<ApiError>()
  const runs = new Set<Run>()
  return {
    loading,
    error,
    async submit(id, data, send) {
      const running = [...runs].find((run) => id === undefined || String(run.id) === String(id))
      if (running) return running.data === fingerprint(data) ? running.result : undefined
      loading.value = true
      error.value = undefined
      const run: Run = {
        id,
        data: fingerprint(data),
        result: send().catch((cause: ApiError) => void (error.value = cause)),
      }
      runs.add(run)
      return run.result.finally(() => {
        runs.delete(run)
        loading.value = runs.size > 0
      })
    },
  }
}
