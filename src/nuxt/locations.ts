import { resolveAlias } from '@nuxt/kit'
import type { NuxtOptions } from '@nuxt/schema'
import { resolve, relative } from 'pathe'
import { DEFAULT_API } from '../generators/settings.ts'
import type { ApiOptions, ModuleOptions } from '../options.ts'
import { type Input, isRemote, toInput } from '../document/source.ts'

type App = Pick<NuxtOptions, '_layers' | 'rootDir' | 'alias'>

/** What each layer says of one API. The app comes first. */
function layersOf({ _layers: layers }: App, name: string): { cwd: string; own?: ApiOptions }[] {
  return layers.map(({ cwd, config }) => {
    const options = (config as { openapi?: ModuleOptions }).openapi
    return { cwd, own: name === DEFAULT_API ? options : options?.apis?.[name] }
  })
}

/** A relative path starts from `dir`, which is the layer that wrote it. */
function locate(app: App, location: string, dir = app.rootDir, headers?: Input['headers']): Input {
  if (isRemote(location) || location.startsWith('file:')) return toInput(location, headers)
  return toInput(resolve(dir, resolveAlias(location, app.alias)))
}

export function locateInput(
  app: App,
  name: string,
  input: NonNullable<ApiOptions['input']>,
): Input {
  const { url, headers } = typeof input === 'string' ? { url: input, headers: undefined } : input
  return locate(app, url, layersOf(app, name).find(({ own }) => own?.input === input)?.cwd, headers)
}

/** Nuxt joins the layers' lists with the app's first. They apply with the app's last, so it wins. */
export function locateOverlays(app: App, name: string, overlays?: string[]): string[] | undefined {
  if (!overlays?.length) return undefined
  const unclaimed = [...overlays]
  const urls: string[] = []
  for (const { cwd, own } of layersOf(app, name).reverse()) {
    for (const location of Array.isArray(own?.overlays) ? own.overlays : []) {
      const index = unclaimed.lastIndexOf(location)
      if (index >= 0) urls.push(locate(app, unclaimed.splice(index, 1)[0]!, cwd).url)
    }
  }
  return [...new Set([...urls, ...unclaimed.map((location) => locate(app, location).url)])]
}

/** How a file in `dir` imports `path`. */
export function relativeTo(dir: string, path: string): string {
  return relative(dir, path).replace(/^(?!\.\.\/)/, './')
}
