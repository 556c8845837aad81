import { existsSync } from 'node:fs'
import { fileURLToPath, pathToFileURL } from 'node:url'
import { join, normalize, relative } from 'pathe'
import { UserError } from '../errors.ts'

export interface Input {
  /** A `file:` or `http(s):` URL. */
  url: string
  headers?: Record<string, string>
}

export function isRemote(url: string): boolean {
  return /^https?:\/\//i.test(url)
}

function basicAuthorization({ username, password }: URL): string {
  const login = decodeURIComponent(`${username}:${password}`)
  return `Basic ${Buffer.from(login).toString('base64')}`
}

export function toInput(location: string, headers?: Record<string, string>): Input {
  if (!isRemote(location))
    return { url: location.startsWith('file:') ? location : pathToFileURL(location).href }
  if (!URL.canParse(location))
    throw new UserError(
      "The document's URL is not valid. Write it as in https://example.com/openapi.json.",
    )
  const url = new URL(location)
  // fetch refuses a URL with a user name in it, so that moves into a header.
  const login: Input['headers'] = url.username ? { authorization: basicAuthorization(url) } : {}
  url.username = ''
  url.password = ''
  url.hash = ''
  return { url: url.href, headers: { ...login, ...headers } }
}

/** The document that a folder holds under a conventional name. */
export function findDocument(dir: string): string | undefined {
  return ['yaml', 'yml', 'json']
    .map((extension) => join(dir, `openapi.${extension}`))
    .find(existsSync)
}

export function toPath(url: string): string {
  return normalize(fileURLToPath(url))
}

/** A file's name for messages. A URL loses its query, which may hold a key. */
export function display(url: string): string {
  if (!url.startsWith('file:')) return url.replace(/\?.*/, '')
  const near = relative(process.cwd(), toPath(url))
  return near && !near.startsWith('../../') ? near : toPath(url)
}
