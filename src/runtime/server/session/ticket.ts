// The cookie holds a ticket: its own end, and 256 random bits. One half of its hash names the stored
// entry and the other half encrypts it, so the store is useless without the cookie.

export interface Ticket {
  /** The entry's key in the store. */
  key: string
  /** Tells sign-ins apart. It is safe to show, since the cookie cannot be worked out from it. */
  id: string
  /** In ms since 1970. */
  endsAt: number
  cipher: CryptoKey
}

/** Six bytes of time and 32 random ones, in hexadecimal. */
const COOKIE_VALUE = /^[\da-f]{76}$/
const TIME_DIGITS = 12
const IV_BYTES = 12
const MOST_KEPT = 1000

/** Deriving is the costly part of a request. A ticket alone signs no one in, so it may be kept. */
const recent = /* @__PURE__ */ new Map<string, Ticket>()

function toHex(bytes: Uint8Array): string {
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0')).join('')
}

function randomBytes(length: number): Uint8Array<ArrayBuffer> {
  return crypto.getRandomValues(new Uint8Array(length))
}

export function newCookieValue(endsAt: number): string {
  return endsAt.toString(16).padStart(TIME_DIGITS, '0') + toHex(randomBytes(32))
}

async function derive(text: string, time: string): Promise<Ticket> {
  const hash = new Uint8Array(await crypto.subtle.digest('SHA-512', new TextEncoder().encode(text)))
  const [name, id, secret] = [hash.slice(0, 24), hash.slice(24, 32), hash.slice(32)]
  return {
    // On disk, the first part is a folder, which keeps each of them small.
    key: `${toHex(name.slice(0, 1))}:${time}-${toHex(name.slice(1))}`,
    id: toHex(id),
    endsAt: Number.parseInt(time, 16),
    cipher: await crypto.subtle.importKey('raw', secret, 'AES-GCM', false, ['encrypt', 'decrypt']),
  }
}

/** Nothing for a value that is malformed or past its end. The API's name is part of the hash. */
export async function readTicket(api: string, value = ''): Promise<Ticket | undefined> {
  if (!COOKIE_VALUE.test(value)) return undefined
  const text = `${api} ${value}`
  const ticket = recent.get(text) ?? (await derive(text, value.slice(0, TIME_DIGITS)))
  recent.set(text, ticket)
  if (recent.size > MOST_KEPT) recent.delete(recent.keys().next().value!)
  return ticket.endsAt > Date.now() ? ticket : undefined
}

/** When the entry of that key ends, which a sweep can tell without reading it. */
export function endOfKey(key: string): number {
  return Number.parseInt(/([\da-f]{12})-[\da-f]{46}$/.exec(key)?.[1] ?? '', 16)
}

export async function seal({ cipher }: Ticket, value: unknown): Promise<string> {
  const iv = randomBytes(IV_BYTES)
  const plain = new TextEncoder().encode(JSON.stringify(value))
  const sealed = new Uint8Array(await crypto.subtle.encrypt({ name: 'AES-GCM', iv }, cipher, plain))
  return btoa(String.fromCharCode(...iv, ...sealed))
}

const opened = /* @__PURE__ */ new WeakMap<Ticket, { sealed: string; value: unknown }>()

/** Rejects if the text was not sealed with this ticket. */
export async function unseal(ticket: Ticket, sealed: string): Promise<unknown> {
  const last = opened.get(ticket)
  if (last?.sealed === sealed) return last.value
  const bytes = Uint8Array.from(atob(sealed), (char) => char.charCodeAt(0))
  const algorithm = { name: 'AES-GCM', iv: bytes.slice(0, IV_BYTES) }
  const plain = await crypto.subtle.decrypt(algorithm, ticket.cipher, bytes.slice(IV_BYTES))
  const value: unknown = JSON.parse(new TextDecoder().decode(plain))
  opened.set(ticket, { sealed, value })
  return value
}
