import type { ApiAuth, ApiCallbackRule } from './types/callbacks.ts'
import type { PaginationConfig } from './types/pagination.ts'

/** Gives the rules of `getGlobalApiCallbacks` their types. */
export function defineApiCallbacks(
  rules: ApiCallbackRule | ApiCallbackRule[],
): ApiCallbackRule | ApiCallbackRule[] {
  return rules
}

/** Gives the config of `getGlobalApiPagination` its type, and lets its names reach the types of paginated calls. */
export function defineApiPagination<const Config extends PaginationConfig>(
  config: Config & Record<Exclude<keyof Config, keyof PaginationConfig>, never>,
): Config {
  return config
}

/** Gives the result of `getApiAuth` its type. */
export function defineApiAuth(auth: ApiAuth): ApiAuth {
  return auth
}
