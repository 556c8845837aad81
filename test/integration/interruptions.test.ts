import { spawnSync } from 'node:child_process'
import { readdirSync, renameSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, it, onTestFinished, vi } from 'vitest'
import { root } from '../../scripts/package.ts'
import { watchFiles } from '../../src/nuxt/watch-files.ts'
import { temporaryPath } from '../../src/temporary.ts'
import { documentOf, object, returning, string } from '../support/documents.ts'
import { readTree, scratch, writeTree } from '../support/files.ts'

const DOCUMENT = documentOf({ '/pets': { get: returning(object({ name: string })) } })

/** Has the process killed when it first calls a function of `node:fs`. */
const killedAt = (name) =>
  `data:text/javascript,import fs from 'node:fs'; import { syncBuiltinESMExports } from 'node:module';` +
  `fs.${name} = () => process.kill(process.pid, 'SIGKILL'); syncBuiltinESMExports()`

function generate(dir, ...flags) {
  const command = [join(root, 'dist/cli/index.js'), 'generate', 'api.json', '-o', 'sdk']
  return spawnSync(process.execPath, [...flags, ...command], { cwd: dir, encoding: 'utf8' })
}

it('removes what a killed run left, and nothing of the user or of a live run', () => {
  const dir = scratch({ 'api.json': DOCUMENT, 'sdk/.notes.tmp': 'Mine' })
  const temporary = (folder) => readdirSync(join(dir, folder)).filter((it) => it.endsWith('.tmp'))

  expect(generate(dir, '--import', killedAt('renameSync')).signal).toBe('SIGKILL')
  expect(temporary('sdk')).toHaveLength(3)

  const live = temporaryPath('.')
  writeTree(join(dir, 'sdk'), { [live]: 'Being written' })
  expect(generate(dir).status).toBe(0)
  expect(temporary('sdk').sort()).toEqual(['.notes.tmp', live])
})

it("does not run the app's own openapi-ts.config.ts", () => {
  const dir = scratch({ 'api.json': DOCUMENT, 'openapi-ts.config.ts': "throw new Error('It ran')" })
  expect(generate(dir)).toMatchObject({ status: 0, stderr: '' })
  expect(readTree(join(dir, 'sdk'))['types.ts']).toContain('name?: string')
})

describe.each([
  ['inside the project', '.'],
  ['outside the project', 'app'],
])('a watched file %s', (_, project) => {
  it.each([
    ['removed', (dir) => rmSync(join(dir, 'api'), { recursive: true })],
    ['moved away', (dir) => renameSync(join(dir, 'api/v1'), join(dir, 'old'))],
  ])('is followed after its folder was %s and made again', async (_, takeAway) => {
    const dir = scratch({ 'api/v1/pets.yaml': 'first' })
    const seen = vi.fn()
    let stop
    function start() {
      const previous = stop
      const onChange = () => {
        start()
        seen(readTree(dir)['api/v1/pets.yaml'])
      }
      stop = watchFiles([join(dir, 'api/v1/pets.yaml')], join(dir, project), onChange, expect.fail)
      previous?.()
    }
    start()
    onTestFinished(() => stop())

    takeAway(dir)
    await expect.poll(() => seen.mock.lastCall).toEqual([undefined])
    for (const text of ['second', 'third']) {
      writeTree(dir, { 'api/v1/pets.yaml': text })
      await expect.poll(() => seen.mock.lastCall).toEqual([text])
    }
  })
})
