import type { Api } from '../spec/model.ts'
import type { Files } from './code.ts'
import { generateComposables } from './composables.ts'
import { resolveDefaults } from './defaults.ts'
import { generateDescriptors } from './descriptors.ts'
import { generateEnums } from './enums.ts'
import { adviseShortNames } from './name-advice.ts'
import { printOperations, type Scripts } from './scripts.ts'
import { generateSdk } from './sdk.ts'
import { planRoutes, type RoutePlan } from './server/plan.ts'
import type { Settings } from './settings.ts'
import { generateZod } from './zod.ts'

/** Everything but `types.d.ts`, as plain data that can be cached. */
export interface Generated {
  files: Files
  /** The names to auto-import. */
  exports: string[]
  /** What `index.js` and `operations.js` are made of, for a build to take its part. */
  scripts: Scripts
  routes?: RoutePlan[]
  warnings: string[]
  /** Suggests `names: 'short'`, where that would help. */
  nameAdvice?: string
}

export async function generateCode(api: Api, settings: Settings): Promise<Generated> {
  const warnings = new Set(api.warnings)
  const composables = generateComposables(api, settings)
  const warn = (message: string): void => void warnings.add(message)
  const connectors = settings.generators.includes('connectors')
    ? (await import('./connectors/index.ts')).generateConnectors(api, settings, warn)
    : undefined
  const defaults = await resolveDefaults(api, settings.defaults)
  const operations = generateDescriptors(api, settings, defaults)
  return {
    files: {
      'operations.js': printOperations(operations),
      ...composables.files,
      ...generateSdk(api, settings),
      ...generateEnums(api),
      ...generateZod(api),
      ...connectors?.files,
    },
    exports: [...composables.exports, ...(connectors?.exports ?? [])],
    scripts: { operations, composables: composables.parts },
    routes: settings.routes ? await planRoutes(api, settings) : undefined,
    warnings: [...warnings],
    nameAdvice: adviseShortNames(api, settings.name),
  }
}
