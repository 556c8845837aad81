import type { Values } from '../../core/values.ts'

/** The fields, also as a promise of them. Like Nuxt's, it can still be awaited after a spread. */
export function toAwaitable(fields: Values, ready: Promise<unknown>): unknown {
  const promise = ready.then(() => fields)
  return Object.assign(promise, fields, {
    then: promise.then.bind(promise),
    catch: promise.catch.bind(promise),
    finally: promise.finally.bind(promise),
  })
}
