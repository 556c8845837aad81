import type { Api } from '../../document/model.ts'
import type { Files } from '../code.ts'
import type { Resource } from '../inference/collections.ts'
import { aliasOf, type Settings } from '../settings.ts'
import type { Lines } from './markup.ts'

/** What the written files depend on, of the app and of one of its APIs. */
export interface App {
  api: Api
  settings: Settings
  resources: Resource[]
  /** What the app imports by itself: the API's exports, Nuxt's and Vue's, and its components. */
  autoImports: { api: boolean; nuxt: boolean; components: boolean }
}

/** Paths start at `pages/`, `components/` or `middleware/`. */
export interface Screen {
  files: Files
  route: string
  /** What was left out or needs a look, in sentences. */
  notes: string[]
}

export interface Needs {
  types?: string[]
  api?: string[]
  nuxt?: (string | false | undefined)[]
  components?: string[]
}

/** The imports of a file, without those that the app makes by itself. */
export function importsOf({ settings, autoImports }: App, needs: Needs): Lines {
  const line = (names: Needs['nuxt'] = [], from: string, kind = ''): Lines => {
    const used = names.filter(Boolean).sort()
    return used.length > 0 && `import ${kind}{ ${used.join(', ')} } from '${from}'`
  }
  const alias = aliasOf(settings.name)
  return [
    line(needs.types, alias, 'type '),
    !autoImports.api && line(needs.api, alias),
    !autoImports.nuxt && line(needs.nuxt, '#imports'),
    !autoImports.components &&
      needs.components?.map((name) => `import ${name} from '~/components/${name}.vue'`),
  ]
}
