import type { NuxtApp } from '#app'
import { distance } from '../../core/suggest.ts'
import { warnOnce } from './warnings.ts'

const KNOWN = [
  'getApiAuth',
  'getApiHeaders',
  'getApiScope',
  'getGlobalApiCallbacks',
  'getGlobalApiPagination',
]

/** What is left without the words that are easy to add or forget. */
function stem(name: string): string {
  return name.toLowerCase().replace(/^(?:get|use)|global|open(?=api)|[-_]|s$/g, '')
}

/** A plugin's `provide` with a slip in its name would be ignored without a word. */
export function warnAboutNearlyProvided(nuxtApp: NuxtApp): void {
  const provided = Object.getOwnPropertyNames(nuxtApp)
    .filter((name) => name.startsWith('$'))
    .map((name) => name.slice(1))
  for (const known of KNOWN.filter((name) => !provided.includes(name))) {
    const isNear = (name: string): boolean =>
      distance(stem(name), stem(known)) <= 1 ||
      distance(name.toLowerCase(), known.toLowerCase()) <= 2 ||
      (`api${stem(name)}` === stem(known) && /^getGlobal/.test(name))
    for (const name of provided.filter((name) => !KNOWN.includes(name) && isNear(name)))
      warnOnce(`A plugin provides "${name}", which this module does not read. Name it "${known}".`)
  }
}
