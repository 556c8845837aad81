import { type Event, EVENT_ID, getScalarValue, parseEvents } from 'js-yaml'
import { LIMITS } from '../limits.ts'
import { lineAt } from '../text.ts'

export type Path = (string | number)[]

function startOf(event: Event): number {
  if (event.type === EVENT_ID.SCALAR) return event.valueStart
  if (event.type === EVENT_ID.ALIAS) return event.anchorStart
  return 'start' in event ? event.start : -1
}

function opens({ type }: Event): boolean {
  return type === EVENT_ID.MAPPING || type === EVENT_ID.SEQUENCE
}

/** The index of each event that is directly inside the one at `parent`. */
function childrenOf(events: Event[], parent: number): number[] {
  const children: number[] = []
  for (let index = parent + 1, depth = opens(events[parent]!) ? 1 : 0; depth; index++) {
    const event = events[index]!
    if (event.type === EVENT_ID.POP) depth--
    else if (depth === 1) children.push(index)
    if (opens(event)) depth++
  }
  return children
}

/**
 * Returns the function that finds the line of a value in YAML or JSON. For a value that is not
 * written there, it gives that of the nearest one around it.
 */
export function lineFinder(text: string): (path: Path) => number {
  let parsed: Event[] | undefined
  return (path) => {
    const events = (parsed ??= parseEvents(text, { maxDepth: LIMITS.depth * 2 }))
    let current = Math.max(events.findIndex(opens), 0)
    let start = events[current] ? startOf(events[current]!) : 0
    for (const step of path) {
      const children = childrenOf(events, current)
      const isKey = (child: number, position: number): boolean => {
        const event = events[child]!
        return (
          !(position % 2) && event.type === EVENT_ID.SCALAR && getScalarValue(text, event) === step
        )
      }
      const found = typeof step === 'number' ? children[step] : children.findLast(isKey)
      if (found === undefined) break
      start = Math.max(start, startOf(events[found]!))
      current = typeof step === 'number' ? found : children[children.indexOf(found) + 1]!
    }
    return lineAt(text, Math.max(start, 0))
  }
}
