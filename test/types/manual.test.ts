import { existsSync, globSync, readFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { expect, it } from 'vitest'
import { run, runOrThrow } from '../../scripts/processes.ts'
import { config } from '../support/app.ts'
import { scratch } from '../support/files.ts'
import { cli, nuxt, root } from '../support/paths.ts'

const pages = globSync(['*.md', 'docs/**/*.md'], { cwd: root }).map((path) => ({
  path,
  text: readFileSync(join(root, path), 'utf8'),
}))

/** An example goes where its first line says, and is otherwise part of the app. */
function examples() {
  return pages.flatMap(({ path, text }) =>
    [...text.matchAll(/^```(ts|vue)\n(.*?)^```/gms)].map(([, language, code], index) => {
      const name = `${path.replace(/\W/g, '-')}-${index}`
      const file = /^\/\/ (\S+\.ts)\n/.exec(code)?.[1] ?? `app/examples/${name}.${language}`
      return [
        file === 'nuxt.config.ts' ? `nuxt.config.${name}.ts` : file,
        language === 'ts' ? `${code}export {}\n` : code,
      ]
    }),
  )
}

const base = {
  'nuxt.config.ts': config({
    openapi: {
      input: join(root, 'playground/openapi.yaml'),
      generators: ['useFetch', 'useAsyncData', 'connectors', 'nuxtServer'],
      server: { bff: true },
      session: { signIn: 'signIn', user: 'getProfile' },
    },
  }),
  'tsconfig.json': readFileSync(join(root, 'test/types/tsconfig.json')),
}
const passes = { code: 0, output: expect.not.stringContaining('error') }

it('has examples that compile', async () => {
  const files = examples()
  expect(new Set(files.map(([file]) => file)).size).toBe(files.length)
  expect(files.length).toBeGreaterThan(30)
  // What nuxt-auth-utils would auto-import.
  const session =
    'export const getUserSession = async (_event: unknown): Promise<{ user?: { id: string, roles: string[] } }> => ({})'
  expect(
    await run(
      nuxt('typecheck'),
      scratch({ ...base, ...Object.fromEntries(files), 'server/utils/session.ts': session }),
    ),
  ).toEqual(passes)
})

it('starts users on plugins and scaffolds that compile', async () => {
  const dir = scratch({ ...base, 'app/app.vue': '<template><p /></template>' })
  expect(await runOrThrow(cli('init', '--pagination'), dir)).toContain(
    'Wrote app/plugins/api-pagination.ts',
  )
  expect(await run(nuxt('typecheck'), dir)).toEqual(passes)
})

it('has links that lead somewhere', () => {
  const anchorsOf = (file) =>
    readFileSync(file, 'utf8')
      .match(/(?<=^#+ ).*/gm)
      .map((title) =>
        title
          .toLowerCase()
          .replace(/[^\w -]/g, '')
          .replaceAll(' ', '-'),
      )
  const broken = pages.flatMap(({ path, text }) =>
    [...text.matchAll(/\]\((?!https:)([^)#]*)(?:#([^)]+))?\)/g)]
      .filter(([, target, anchor]) => {
        const file = target ? join(root, dirname(path), target) : join(root, path)
        return !existsSync(file) || (anchor && !anchorsOf(file).includes(anchor))
      })
      .map(([link]) => `${path} ${link}`),
  )
  expect(broken).toEqual([])
})
