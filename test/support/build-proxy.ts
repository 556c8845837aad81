import { runOrThrow } from '../../scripts/processes.ts'
import { fixture, nuxt } from './paths.ts'

export async function setup() {
  await runOrThrow(nuxt('build'), fixture('proxy'))
}
