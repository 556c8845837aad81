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
  #timer?: ReturnType<typeof setTimeout>

  enter(): Turn {
    const place: Place = {}
    this.#places.add(place)
    return {
      wait: () =>
        new Promise((resolve) => {
          place.send = resolve
          if (!this.#places.has(place)) return resolve()
          this.#advance()
          // A call that is still not ready in the next task waits for the app's own code, which
          // may in turn be waiting for this request.
          if (this.#places.has(place)) this.#timer ??= setTimeout(() => this.#flush())
        }),
      leave: () => void (this.#places.delete(place) && this.#advance(place)),
    }
  }

  #advance(leaving?: Place): void {
    leaving?.send?.()
    for (const place of this.#places) {
      if (!place.send) return
      this.#places.delete(place)
      place.send()
    }
  }

  #flush(): void {
    this.#timer = undefined
    for (const place of this.#places) place.send?.()
    this.#places.clear()
  }
}
