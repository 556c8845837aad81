import { type Call, inContext } from '../pipeline/call.ts'

export type Report = (loaded: number, total?: number) => void

/** As with other callbacks, a throw is logged and does not change the result. */
export function reporterFor(
  call: Call,
  name: 'onUploadProgress' | 'onDownloadProgress',
): Report | undefined {
  const callback = call.options[name]
  if (!callback) return undefined
  return (loaded, total) => {
    // Across origins `Content-Encoding` is hidden, and only an overrun shows a packed length.
    const progress = { loaded, total: total !== undefined && loaded <= total ? total : undefined }
    inContext(call, () => callback(progress)).catch((error) =>
      console.error(`[openapi] ${name} of ${call.operation.id} threw:`, error),
    )
  }
}
