import { createError, isNuxtError } from '#imports'
import type { ApiError } from '../core/types/errors.ts'

/** Made with `createError`, the one kind of error that Nuxt carries to the browser unmasked. */
export function apiError(
  message: string,
  details: { statusCode?: number; statusMessage?: string; data?: unknown; cause?: unknown },
): ApiError {
  return createError({ ...details, message }) as ApiError
}

export function toApiError(cause: unknown): ApiError {
  if (isNuxtError(cause)) return cause as ApiError
  const { message = cause, status } = Object(cause)
  // The message reaches the page, and a URL in it may be private or hold a key.
  return apiError(String(message).replace(/https?:\/\/[^\s"]+/g, '<url>'), {
    statusCode: status,
    cause,
  })
}
