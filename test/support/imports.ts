const HOOK = `import { registerHooks } from 'node:module'
registerHooks({ load: (url, context, next) => (console.log(url), next(url, context)) })`

/** An environment in which Node prints the URL of each module that it loads. */
export const LOG_IMPORTS = {
  NODE_OPTIONS: `--import data:text/javascript,${encodeURIComponent(HOOK)}`,
}
