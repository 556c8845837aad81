import { type Api, routeOf } from '../document/model.ts'
import { shortNames } from '../document/short-names.ts'
import { optionsPathOf, prefixOf } from './settings.ts'

/** Suggests `names: 'short'` where it would shorten at least half of the names. */
export function adviseShortNames(api: Api, apiName: string): string | undefined {
  const short = shortNames(api.declared)
  const gains = api.operations
    .map((operation) => ({ from: operation.name, to: short[routeOf(operation)] ?? operation.name }))
    .filter(({ from, to }) => to.length < from.length)
  const [example] = gains
  if (!example || gains.length < api.operations.length / 2) return undefined

  const options = optionsPathOf(apiName)
  const start = `$fetch${prefixOf(apiName)}`
  return (
    `Set ${options}.names to 'short' to shorten ${gains.length} of ${api.operations.length} ` +
    `names: ${start}${example.from} would be ${start}${example.to}.`
  )
}
