import { cpSync, rmSync } from 'node:fs'
import { relative, sep } from 'node:path'
import { writeTree } from '../../scripts/package.ts'
import { runOrThrow } from '../../scripts/processes.ts'
import { conventionsDocument } from './conventions.ts'
import { fixture, nuxt, proxyApp, root, sessionApp, transfersApp } from './paths.ts'
import { setup as unpackBrowser } from './unpack-browser.ts'

/** Builds a fresh copy of a fixture in `dir`, with `files` added. */
async function buildCopy(name, dir, files = {}) {
  rmSync(dir, { recursive: true, force: true })
  cpSync(fixture(name), dir, { recursive: true })
  writeTree(dir, files)
  await runOrThrow(nuxt('build'), dir)
}

/** The build that all the files of a project share. */
const BUILDS = {
  e2e: () => runOrThrow(nuxt('build'), fixture('app')),
  proxy: () => buildCopy('proxy', proxyApp),
  session: () => buildCopy('session', sessionApp),
  transfers: () => buildCopy('transfers', transfersApp, { 'openapi.json': conventionsDocument() }),
}

const WITHOUT_BROWSER = ['unit', 'compiler', 'integration', 'types']

/** One set-up for the projects in this run, since Vitest would run theirs one after another. */
export async function setup({ vitest }) {
  const projects = new Set(
    vitest.state.getPaths().map((file) => relative(root, file).split(sep)[1]),
  )
  if ([...projects].some((name) => !WITHOUT_BROWSER.includes(name))) await unpackBrowser()
  // A build that outlived a failed run would hold its folder's lock against the next.
  const results = await Promise.allSettled([...projects].map((name) => BUILDS[name]?.()))
  const failure = results.find(({ status }) => status === 'rejected')
  if (failure) throw failure.reason
}
