import { createError, isNuxtError } from '#imports'
import type { ApiError } from '../core/types/errors.ts'

interface ErrorDetails {
  statusCode?: number
  statusMessage?: string
  data?: unknown
  cause?: unknown
  unhandled?: boolean
}

/** Where APIs put their own sentence, the most telling first. */
const SENTENCES = ['message', 'detail', 'title', 'error_description', 'error', 'msg']

function sentenceIn(body: unknown): string | undefined {
  const values = SENTENCES.map((key) => Object(body)[key])
  const [text] = values.flat().filter((value) => value && typeof value === 'string')
  return text ?? (Object(body).error?.message ? sentenceIn(Object(body).error) : undefined)
}

/** Nuxt's payload leaves `summary` out, so an error from there needs it again. */
export function withSummary(error: object): ApiError {
  const { data, statusMessage, statusCode } = error as ApiError
  // HTTP/2 has no status text.
  const summary = sentenceIn(data) ?? (statusMessage || `The request failed (${statusCode}).`)
  return Object.assign(error, { summary }) as ApiError
}

/** Made with `createError`, the one kind of error that Nuxt carries to the browser unmasked. */
export function apiError(message: string, details: ErrorDetails = {}): ApiError {
  return withSummary(createError({ ...details, message }))
}

/** `isOurs` says that we wrote the message, which a visitor may then see. */
export function toApiError(cause: unknown, isOurs = false): ApiError {
  if (isNuxtError(cause)) return withSummary(cause)
  const { message = cause, status } = Object(cause)
  // Nuxt 3 writes the message into the page, and a URL in it may be private.
  return apiError(String(message).replace(/https?:\/\/[^\s"]+/g, '<url>'), {
    statusCode: status,
    cause,
    // Nobody wrote this message for a visitor, so Nuxt should mask it in production HTML.
    unhandled: import.meta.server && !isOurs,
  })
}
