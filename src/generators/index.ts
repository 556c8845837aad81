import { warnAboutMissedParents } from '../document/filter.ts'
import type { Api, Operation } from '../document/model.ts'
import type { Files } from './code.ts'
import { generateComposables } from './composables.ts'
import { resolveDefaults } from './defaults.ts'
import { generateDescriptors } from './descriptors.ts'
import { generateEnums } from './enums.ts'
import { type FilterEntries, generateFilters } from './filters.ts'
import { doubtsAboutTotals } from './inference/doubts.ts'
import { adviseShortNames } from './name-advice.ts'
import { printOperations, type Scripts } from './scripts.ts'
import { generateSdk } from './sdk.ts'
import { type AuthPlan, planAuth } from './server/auth.ts'
import { planExposure, planRoutes, type RoutePlan } from './server/plan.ts'
import { generateSession } from './session/code.ts'
import { planSession } from './session/plan.ts'
import { optionsPathOf, type Settings } from './settings.ts'
import { generateTypes } from './types/index.ts'
import { generateZod } from './zod.ts'

/** One API's output, as plain data that can be cached. */
export interface Generated {
  files: Files
  /** The names to auto-import. */
  exports: string[]
  /** The pieces of `index.js` and `operations.js`, so that a build can pick those that it uses. */
  scripts: Scripts
  filters: FilterEntries
  routes?: RoutePlan[]
  auth?: AuthPlan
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
  await warnAboutMissedParents(
    api.operations,
    Object.keys(settings.defaults ?? {}),
    'defaults',
    warn,
  )
  const leftToDocument = api.operations.filter(
    (each) => !defaults.get(each)?.options?.paginationConfig,
  )
  for (const doubt of doubtsAboutTotals(api, leftToDocument, optionsPathOf(settings.name)))
    warn(doubt)
  const session = planSession(api, settings)
  const exposure = settings.routes ? await planExposure(api, settings, session, warn) : undefined
  const needsSession = (operation: Operation): boolean =>
    !operation.isSecurityOptional &&
    !exposure?.open.has(operation) &&
    (operation === session?.operations.user ||
      operation.security.flat().some(({ scheme }) => scheme === session?.plan.scheme.scheme))
  const operations = generateDescriptors(api, settings, (operation) => ({
    needsSession: needsSession(operation) || undefined,
    defaults: defaults.get(operation),
  }))
  return {
    files: {
      'operations.js': printOperations(operations),
      'types.d.ts': generateTypes(api, settings.name),
      ...composables.files,
      ...(session && generateSession(session, composables.files)),
      ...generateSdk(api, settings),
      ...generateEnums(api),
      ...generateZod(api),
      ...connectors?.files,
    },
    exports: [...composables.exports, ...(connectors?.exports ?? [])],
    scripts: { operations, composables: composables.parts },
    filters: generateFilters(api, settings.name),
    routes: exposure && planRoutes(api, exposure, session),
    auth: exposure && planAuth(api, settings, session),
    warnings: [...warnings],
    nameAdvice: adviseShortNames(api, settings.name),
  }
}
