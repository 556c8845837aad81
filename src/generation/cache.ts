import { hash } from 'node:crypto'
import { readdirSync, readFileSync, rmSync, statSync } from 'node:fs'
import { deserialize, serialize } from 'node:v8'
import { crc32 } from 'node:zlib'
import { join } from 'pathe'
import { messageOf } from '../errors.ts'
import { removeLeftovers } from '../temporary.ts'
import { writeAtomically } from './files.ts'

/**
 * An API takes a few entries. Past this many the oldest go, which clears out APIs that are gone.
 */
const MAX_ENTRIES = 96

export function digest(content: string | Uint8Array): string {
  return hash('sha256', content, 'base64url')
}

/** V8's format is read many times as fast as JSON, but only by the version that wrote it. */
function headerOf(key: string, payload: Buffer): Buffer {
  return Buffer.from(digest(`${process.versions.v8} ${crc32(payload)} ${key}`))
}

const HEADER_LENGTH = digest('').length

/**
 * Named slots that each hold one value under one key, so a new version replaces the old.
 * An entry starts with a checksum of its key and value: a stale or damaged one is simply a miss.
 */
export class Cache {
  private readonly dir: string
  private readonly warn: (message: string) => void

  constructor(dir: string, warn: (message: string) => void) {
    this.dir = dir
    this.warn = warn
  }

  read<Value>(slot: string, key: string): Value | undefined {
    let bytes: Buffer
    try {
      bytes = readFileSync(join(this.dir, slot))
    } catch {
      // Whatever made it unreadable, the answer is to build it again.
      return undefined
    }
    const payload = bytes.subarray(HEADER_LENGTH)
    return headerOf(key, payload).equals(bytes.subarray(0, HEADER_LENGTH))
      ? deserialize(payload)
      : undefined
  }

  private evictOldest(): void {
    const entries = readdirSync(this.dir).map((name) => {
      const path = join(this.dir, name)
      return { path, time: statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0 }
    })
    const newestFirst = entries.sort((a, b) => b.time - a.time)
    for (const { path } of newestFirst.slice(MAX_ENTRIES)) rmSync(path, { force: true })
  }

  write(slot: string, key: string, value: unknown): void {
    const payload = serialize(value)
    try {
      removeLeftovers(this.dir)
      writeAtomically(this.dir, { [slot]: Buffer.concat([headerOf(key, payload), payload]) })
      this.evictOldest()
    } catch (error) {
      this.warn(`Nothing is cached, so every start generates anew. ${messageOf(error)}`)
    }
  }
}
