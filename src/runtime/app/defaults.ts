import type { Operation } from '../core/operation.ts'
import type { AnyOptions } from './types/options.ts'

/** A call's options over those that the module option `defaults` gives its operation. */
export function withDefaults({ defaults }: Operation, options: AnyOptions): AnyOptions {
  if (!defaults) return options
  const given = Object.entries(options).filter(([, value]) => value !== undefined)
  return { ...defaults.options, ...Object.fromEntries(given) }
}
