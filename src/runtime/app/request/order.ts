/** One call's place in the queue. */
export interface Turn {
  /** Resolves when every earlier call has sent its request, needs none, or is held back. */
  wait: () => Promise<void>
  leave: () => void
}

interface Place {
  /** Set once the call is ready to send. */
  send?: () => void
}

/**
 * Has requests leave in the order of their calls. A call with callbacks needs more microtasks to
 * get ready than one without, and would otherwise be overtaken.
 */
export class SendQueue {
  readonly #places = new Set<Place>()
  #willFlush = false

  enter(): Turn {
    const place: Place = {}
    this.#places.add(place)
    const wait = (): Promise<void> =>
      new Promise((resolve) => {
        place.send = resolve
        if (!this.#places.has(place)) resolve()
        // A microtask later, so that this caller is awaiting its turn before later ones get theirs.
        else Promise.resolve().then(() => this.#advance(place))
      })
    const leave = (): void => {
      if (!this.#places.delete(place)) return
      place.send?.()
      this.#advance()
    }
    return { wait, leave }
  }

  #advance(waiting?: Place): void {
    for (const place of this.#places) {
      if (!place.send) break
      this.#places.delete(place)
      place.send()
    }
    if (!waiting || !this.#places.has(waiting) || this.#willFlush) return
    // A call that is still not ready in the next task waits for the app's own code, which may in
    // turn be waiting for this request.
    this.#willFlush = true
    setTimeout(() => {
      this.#willFlush = false
      for (const place of this.#places) place.send?.()
      this.#places.clear()
    })
  }
}
