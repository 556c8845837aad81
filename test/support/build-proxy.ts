import { cpSync, rmSync } from 'node:fs'
import { runOrThrow } from '../../scripts/processes.ts'
import { fixture, nuxt, proxyApp } from './paths.ts'

export async function setup() {
  rmSync(proxyApp, { recursive: true, force: true })
  cpSync(fixture('proxy'), proxyApp, { recursive: true })
  await runOrThrow(nuxt('build'), proxyApp)
}
