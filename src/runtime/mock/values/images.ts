import type { Faker } from '@faker-js/faker'
import { isPlainObject, mapValues } from '../../core/values.ts'
import { toSnake } from './spot.ts'

const IMAGE_WORD =
  '(?:image|img|photo|picture|avatar|logo|icon|thumbnail|thumb|banner|cover|poster)'
const IMAGE_NAME = new RegExp(`(?:^|_)${IMAGE_WORD}s?(?:_(?:url|uri|src|link|href)s?)?$`)

/** `photo_urls`, `avatar`, or the `url` of an `image`. */
export function namesImage(name: string, owner: string): boolean {
  return IMAGE_NAME.test(/^(?:url|src|href)$/.test(name) ? owner : name)
}

export function drawImage(hue: number): string {
  return (
    '<svg xmlns="http://www.w3.org/2000/svg" width="320" height="320">' +
    `<path d="M0 0h320v320H0z" fill="hsl(${hue},60%,70%)"/></svg>`
  )
}

/** A URL that holds its picture, and so loads offline. */
export function imageUrl(faker: Faker): string {
  return `data:image/svg+xml;base64,${btoa(drawImage(faker.number.int(359)))}`
}

/** An example with our pictures in place of those that it would load from the web. */
export function withOfflineImages(
  faker: Faker,
  value: unknown,
  name: string,
  owner: string,
): unknown {
  if (Array.isArray(value)) return value.map((item) => withOfflineImages(faker, item, name, owner))
  if (isPlainObject(value))
    return mapValues(value, (item, key) => withOfflineImages(faker, item, toSnake(key), name))
  const isOnline = typeof value === 'string' && /^https?:/.test(value)
  return isOnline && namesImage(name, owner) ? imageUrl(faker) : value
}
