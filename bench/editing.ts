import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { pascalCase } from 'scule'
import ts from 'typescript'
import { runOrThrow } from '../scripts/processes.ts'
import { measure, ROUNDS, Samples } from './measure.ts'
import { createApp, GITHUB, nuxt, VUE_TSC } from './workspace.ts'

const CALLS = 50
const PARAMS = "{ path: { owner: 'a', repo: 'b' } }"
const CURSOR = '|'
const EDITED = 'app/utils/calls.ts'

interface Read {
  path: string
  operationId: string
}

interface Contender {
  config: object
  call: (read: Read) => string
  /** A line that is being typed, and a word that the editor must offer at its cursor. */
  completions: Record<string, [line: string, offered: string]>
}

const CONTENDERS: Record<string, Contender> = {
  ours: {
    config: { modules: ['nuxt-openapi-composables'], openapi: { input: GITHUB } },
    call: ({ operationId }) => `useFetch${pascalCase(operationId)}(${PARAMS})`,
    completions: {
      name: ['useFetchRepos|', 'useFetchReposGet'],
      param: ['useFetchReposGet({ path: { | } })', 'owner'],
      pick: [`useFetchReposGet(${PARAMS}, { pick: ['owner.|'] })`, 'owner.login'],
    },
  },
  'nuxt-open-fetch': {
    config: {
      modules: ['nuxt-open-fetch'],
      openFetch: { clients: { github: { schema: GITHUB } } },
    },
    call: ({ path }) => `useGithub('${path}', ${PARAMS})`,
    completions: {
      name: ["useGithub('|')", '/repos/{owner}/{repo}'],
      param: ["useGithub('/repos/{owner}/{repo}', { path: { | } })", 'owner'],
      pick: [`useGithub('/repos/{owner}/{repo}', { ...${PARAMS}, pick: ['|'] })`, 'owner'],
    },
  },
}

/** GETs that need an owner and a repository, and nothing else. */
function chooseReads(): Read[] {
  type Get = { operationId: string; parameters: { required?: boolean }[] }
  const paths: Record<string, { get?: Get }> = JSON.parse(readFileSync(GITHUB, 'utf8')).paths
  return Object.entries(paths)
    .filter(([path]) => /^\/repos\/\{owner\}\/\{repo\}[^{]*$/.test(path))
    .flatMap(([path, { get }]) =>
      get && !get.parameters.some(({ required }) => required)
        ? { path, operationId: get.operationId }
        : [],
    )
    .slice(0, CALLS)
}

/** Opens an app as an editor does. Returns the function that edits a file and asks for words. */
function openEditor(dir: string): (text: string) => string[] {
  const { options, fileNames } = ts.getParsedCommandLineOfConfigFile(
    join(dir, '.nuxt/tsconfig.app.json'),
    undefined,
    { ...ts.sys, onUnRecoverableConfigFileDiagnostic: console.error },
  )!
  const file = join(dir, EDITED)
  const edited = { text: '', version: 0 }
  const service = ts.createLanguageService({
    ...ts.sys,
    useCaseSensitiveFileNames: () => true,
    getCompilationSettings: () => options,
    getDefaultLibFileName: ts.getDefaultLibFilePath,
    getScriptFileNames: () => fileNames,
    getScriptVersion: (path) => String(path === file ? edited.version : 0),
    getScriptSnapshot(path) {
      const text = path === file ? edited.text : ts.sys.readFile(path)
      return text === undefined ? undefined : ts.ScriptSnapshot.fromString(text)
    },
  })
  return (text) => {
    Object.assign(edited, { text: text.replace(CURSOR, ''), version: edited.version + 1 })
    const found = service.getCompletionsAtPosition(file, text.indexOf(CURSOR), {})
    return found?.entries.map(({ name }) => name) ?? []
  }
}

function measureCompletions(name: string, dir: string, calls: string, samples: Samples): void {
  const complete = openEditor(dir)
  // The first round loads the project.
  for (let round = -1; round < ROUNDS * 2; round++) {
    for (const [kind, [line, offered]] of Object.entries(CONTENDERS[name]!.completions)) {
      const start = performance.now()
      const words = complete(`${calls}\n${line}`)
      if (round >= 0) samples.add(name, `complete a ${kind}, ms`, performance.now() - start)
      if (!words.includes(offered)) throw new Error(`${name} does not offer ${offered} in ${line}`)
    }
  }
}

/** The type check and the editor's completions, on a page with many different calls. */
export async function editing(): Promise<void> {
  const samples = new Samples()
  const reads = chooseReads()
  const apps = Object.entries(CONTENDERS).map(([name, { config, call }]) => {
    const calls = reads.map((read, index) => `const data${index} = ${call(read)}.data`).join('\n')
    const shown = reads.map((_, index) => `<p>{{ data${index} }}</p>`).join('\n')
    const dir = createApp(`editing-${name}`, config, {
      'app/app.vue': `<script setup lang="ts">\n${calls}\n</script>\n<template>${shown}</template>`,
      [EDITED]: 'export {}',
    })
    return { name, dir, calls: `export {}\n${calls}` }
  })
  for (let round = 0; round < ROUNDS; round++) {
    for (const { name, dir } of apps) {
      // This also clears the last check's record, which would let the next one skip its work.
      await runOrThrow(nuxt('prepare'), dir)
      samples.add(name, 'vue-tsc s', (await measure(VUE_TSC, dir)).seconds)
    }
  }
  for (const { name, dir, calls } of apps) measureCompletions(name, dir, calls, samples)
  samples.print()
}
