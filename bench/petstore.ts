import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { gzipSync } from 'node:zlib'
import { load } from 'js-yaml'
import { build } from 'vite'
import { root, writeTree } from '../scripts/package.ts'
import { runOrThrow, serve } from '../scripts/processes.ts'
import { judge, ROUNDS, Samples } from './measure.ts'
import { bin, createApp, nuxt, page } from './workspace.ts'

const DOCUMENT = readFileSync(process.env.PETSTORE ?? join(root, 'playground/openapi.yaml'), 'utf8')

/** From saving a renamed operation to its composable, its auto-import and its types being on disk. */
export async function dev(): Promise<void> {
  const dir = createApp(
    'dev',
    { modules: ['nuxt-openapi-composables'] },
    { ...page('', '1'), 'openapi.yaml': DOCUMENT },
  )
  const server = await serve(nuxt('dev', '--no-fork'), dir)
  const samples = new Samples()
  try {
    while (!(await (await fetch(server.url)).text()).includes('<p>1</p>')) await sleep(200)
    for (let round = 0; round < ROUNDS * 2; round++) {
      await sleep(2000)
      const start = performance.now()
      writeTree(dir, { 'openapi.yaml': DOCUMENT.replace('getPetById', `getPetNumber${round}`) })
      for (const file of ['openapi/index.js', 'imports.d.ts', 'openapi/types.d.ts']) {
        while (!readFileSync(join(dir, '.nuxt', file), 'utf8').includes(`GetPetNumber${round}`))
          await sleep(5)
      }
      samples.add('save in dev', 'seconds', (performance.now() - start) / 1000)
    }
  } finally {
    await server.stop()
  }
  samples.print()
  judge(
    'seconds from a save to new composables',
    samples.median('save in dev', 'seconds'),
    'at most',
    1,
  )
}

async function sdkKilobytes(document: object): Promise<number> {
  const dir = createApp(
    'sdk',
    {},
    {
      'tsconfig.json': {},
      'openapi.json': document,
      'main.ts': "import { createSdk } from './sdk/index.ts'\nconsole.log(createSdk())",
    },
  )
  await runOrThrow(
    bin('nuxt-openapi-composables/dist/cli/index.js', 'generate', 'openapi.json', '-o', 'sdk'),
    dir,
  )
  const { output } = (await build({
    root: dir,
    configFile: false,
    logLevel: 'silent',
    build: { write: false, rolldownOptions: { input: join(dir, 'main.ts') } },
  })) as { output: { code: string }[] }
  return gzipSync(output[0]!.code).length / 1000
}

/** The budget is for Swagger's Petstore, which has no stream. The playground's has one, so its cost is shown apart. */
export async function sdk(): Promise<void> {
  const whole = load(DOCUMENT) as { paths: Record<string, unknown> }
  const { '/activity': stream, ...paths } = whole.paths
  judge(
    'kB of createSdk with the Petstore, gzipped',
    await sdkKilobytes({ ...whole, paths }),
    'at most',
    4,
  )
  if (stream)
    console.log(`       with its stream as well: ${(await sdkKilobytes(whole)).toFixed(2)}`)
}
