import { cpSync, rmSync } from 'node:fs'
import { runOrThrow } from '../../scripts/processes.ts'
import { fixture, nuxt, sessionApp } from './paths.ts'

export async function setup() {
  rmSync(sessionApp, { recursive: true, force: true })
  cpSync(fixture('session'), sessionApp, { recursive: true })
  await runOrThrow(nuxt('build'), sessionApp)
}
