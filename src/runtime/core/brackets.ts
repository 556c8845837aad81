import type { DeepArrays } from './operation.ts'
import { isContainer, isPlainObject } from './values.ts'

function itemName(name: string, index: number, arrays: DeepArrays): string {
  if (arrays === 'indices') return `${name}[${index}]`
  return arrays === 'brackets' ? `${name}[]` : name
}

/** The single values inside a nested one, each under a name such as `pages[0][scan]`. */
export function flatten(name: string, value: unknown, arrays: DeepArrays): [string, unknown][] {
  if (isPlainObject(value))
    return Object.entries(value).flatMap(([key, item]) => flatten(`${name}[${key}]`, item, arrays))
  if (!Array.isArray(value)) return [[name, value]]
  // Only an index says where one object or list ends and the next begins.
  const notation = value.some(isContainer) ? 'indices' : arrays
  return value.flatMap((item, index) => flatten(itemName(name, index, notation), item, arrays))
}
