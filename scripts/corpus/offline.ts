import { Socket } from 'node:net'
import { UserError } from '../../src/errors.ts'
import { display, isRemote, type SourceFile, Sources } from '../../src/document/source.ts'

/** Refuses a reference to a URL, as the loader does when a download fails. */
export class LocalSources extends Sources {
  override async read(url: string): Promise<SourceFile> {
    if (isRemote(url)) throw new UserError(`${display(url)} is a URL, and this run is offline.`)
    return super.read(url)
  }
}

/** Ends the process before any other request leaves it. An error might be caught, and go unseen. */
export function forbidNetwork(): void {
  const stop = (): never => {
    console.trace('A network request was attempted.')
    process.exit(1)
  }
  globalThis.fetch = stop
  Socket.prototype.connect = stop
}
