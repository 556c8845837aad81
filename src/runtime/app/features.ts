import type { authenticate } from './pipeline/auth.ts'
import type { createPager } from './pagination/pager.ts'
import type { pick } from './pipeline/pick.ts'
import type { invalidate } from './composables/reload.ts'
import type { matchingRules } from './pipeline/rules.ts'

interface Features {
  auth: typeof authenticate
  pagination: typeof createPager
  pick: typeof pick
  reload: typeof invalidate
  rules: typeof matchingRules
}

/**
 * Parts of the pipeline that many apps never use. Each file in `features/` fills its entry,
 * and the build imports that file into the modules that mention the feature.
 */
export const features: Partial<Features> = {}

export function feature<Name extends keyof Features>(name: Name): Features[Name] {
  const found = features[name]
  if (!found) throw new Error(`Add: import 'nuxt-openapi-composables/runtime/app/features/${name}'`)
  return found
}
