import { addPlugin, addVitePlugin } from '@nuxt/kit'
import type { Nuxt } from '@nuxt/schema'
import { join } from 'pathe'

/** The ids of Vite modules that are scripts once compiled. */
export const SCRIPT_ID = /\.(?:vue|m?[jt]sx?)(?:\?(?!.*type=style).*)?$/

/** The word that an app has to write in order to use each optional part of the runtime. */
const FEATURES = {
  auth: 'getApiAuth',
  pagination: 'paginated',
  pick: 'pick',
  reload: 'invalidate',
  rules: 'getGlobalApiCallbacks',
}

/** The imports that a module's code calls for. */
function featuresIn(code: string): string[] {
  return Object.entries(FEATURES)
    .filter(([, word]) => new RegExp(`\\b${word}\\b`).test(code))
    .map(([feature]) => feature)
}

/** In the browser's production bundle, an optional part is loaded by the modules that mention it. Elsewhere all are. */
export function addFeatures(nuxt: Nuxt, runtimeDir: string, generatedDirs: string[]): void {
  const { builder, dev, test, buildDir, _layers, build } = nuxt.options
  const onDemand = !dev && !test && String(builder).includes('vite')
  addPlugin({
    src: join(runtimeDir, 'app/plugins/all-features'),
    mode: onDemand ? 'server' : 'all',
  })
  if (!onDemand) return

  const ours = [runtimeDir, buildDir, ...generatedDirs].map((dir) => `${dir}/`)
  const isAppCode = (id: string): boolean => {
    if (id.startsWith('\0') || id.startsWith('virtual:') || ours.some((dir) => id.startsWith(dir)))
      return false
    if (!id.includes('/node_modules/')) return true
    // Of installed packages, only layers and other modules can call the composables.
    const inPackage = id.slice(id.lastIndexOf('/node_modules/'))
    return (
      _layers.some(
        ({ cwd }) =>
          cwd.includes('/node_modules/') &&
          id.startsWith(`${cwd}/`) &&
          !id.includes('/node_modules/', cwd.length),
      ) ||
      (!/^\/node_modules\/(?:nuxt[^/]*\/dist\/(?:app|pages|head)|@nuxt\/(?:nitro|vite))/.test(
        inPackage,
      ) &&
        build.transpile.some(
          (entry) =>
            typeof entry === 'string' && id.includes(entry) && inPackage.includes('/runtime/'),
        ))
    )
  }

  addVitePlugin(
    {
      name: 'openapi:features',
      enforce: 'post',
      transform: {
        filter: {
          id: SCRIPT_ID,
          code: new RegExp(`\\b(?:${Object.values(FEATURES).join('|')})\\b`),
        },
        handler(code, id) {
          if (!isAppCode(id) || !/\b(?:import|export)\b/.test(code)) return
          // Appended, which leaves the source map true. Imports run first wherever they stand.
          return {
            code:
              code +
              featuresIn(code)
                .map(
                  (name) => `\nimport ${JSON.stringify(join(runtimeDir, 'app/features', name))};`,
                )
                .join(''),
            map: null,
          }
        },
      },
    },
    { server: false },
  )
}
