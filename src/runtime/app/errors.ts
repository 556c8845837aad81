import { createError, isNuxtError } from '#imports'
import type { ApiError } from '../core/types/errors.ts'

interface ErrorDetails {
  statusCode?: number
  statusMessage?: string
  data?: unknown
  cause?: unknown
  unhandled?: boolean
}

/** Made with `createError`, the one kind of error that Nuxt carries to the browser unmasked. */
export function apiError(message: string, details: ErrorDetails = {}): ApiError {
  return createError({ ...details, message }) as ApiError
}

/** `isOurs` says that we wrote the message, which a visitor may then see. */
export function toApiError(cause: unknown, isOurs = false): ApiError {
  if (isNuxtError(cause)) return cause as ApiError
  const { message = cause, status } = Object(cause)
  // Nuxt 3 writes the message into the page, and a URL in it may be private.
  return apiError(String(message).replace(/https?:\/\/[^\s"]+/g, '<url>'), {
    statusCode: status,
    cause,
    // Nobody wrote this message for a visitor, so Nuxt should mask it in production HTML.
    unhandled: import.meta.server && !isOurs,
  })
}
