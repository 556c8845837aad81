import { isContainer } from './values.ts'

export function isBytes(
  value: unknown,
): value is Blob | ArrayBuffer | ArrayBufferView<ArrayBuffer> {
  return value instanceof Blob || value instanceof ArrayBuffer || ArrayBuffer.isView(value)
}

/** Whether a value is a file, or has one at any depth. */
export function holdsFile(value: unknown): boolean {
  return isContainer(value) ? Object.values(value).some(holdsFile) : isBytes(value)
}
