import { cpSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { publint } from 'publint'
import { expect, it } from 'vitest'
import { checkInstall } from '../../scripts/install-check.ts'
import { pack } from '../../scripts/package.ts'
import { run, runOrThrow } from '../../scripts/processes.ts'
import { config } from '../support/app.ts'
import { scratch, writeTree } from '../support/files.ts'
import { nuxt, root } from '../support/paths.ts'

// One row of `npm run matrix`.
it(
  'installs from the tarball outside the checkout, and names zod when connectors lack it',
  { timeout: 600_000 },
  async () => {
    const outside = scratch({}, tmpdir())
    const dir = join(outside, 'mö dúl 猫')
    expect(await checkInstall(dir, { source: `file:${await pack(outside)}` })).toEqual([
      'generate',
      'typecheck',
      'build',
      'serve',
    ])

    rmSync(join(dir, 'node_modules/zod'), { recursive: true, force: true })
    writeTree(dir, {
      'nuxt.config.ts': config({ openapi: { input: './pets.yaml', generators: ['connectors'] } }),
    })
    expect(await run(['npx', '--no', 'nuxt', 'build'], dir)).toEqual({
      code: 1,
      output: expect.stringContaining('npm install zod'),
    })
  },
)

it('is clean by publint', async () => {
  expect((await publint({ pkgDir: root, pack: false })).messages).toEqual([])
})

it('builds the playground for an edge preset, which answers web requests', async () => {
  const dir = scratch()
  cpSync(join(root, 'playground'), dir, {
    recursive: true,
    filter: (path) => !/playground[/\\](?:\.nuxt|\.output|node_modules)/.test(path),
  })
  writeTree(dir, {
    '.nuxtrc': 'nitro.storage.openapi-sessions.driver=memory\nsourcemap=false\nnitro.minify=false',
  })
  await runOrThrow(nuxt('build', '--preset', 'netlify-edge'), dir)
  const visit = `const { default: handle } = await import('./.netlify/edge-functions/server/server.js')
    for (const path of ['/pets/1', '/api/office/suppliers']) console.log((await handle(new Request('http://app.invalid' + path))).status)
    process.exit()`
  expect(await runOrThrow([process.execPath, '--input-type=module', '-e', visit], dir)).toBe(
    '200\n200\n',
  )
})
