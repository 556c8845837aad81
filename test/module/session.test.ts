import { join } from 'node:path'
import { expect, it } from 'vitest'
import { run } from '../../scripts/processes.ts'
import { createApp } from '../support/app.ts'
import { fixture, nuxt } from '../support/paths.ts'

const generators = ['useFetch', 'nuxtServer']
const input = join(fixture('session'), 'openapi.yaml')
const openapi = { input, generators, session: { signIn: 'login', user: 'getMe' } }
const APP_AUTH = 'export default defineServerApiAuth({ credential: () => undefined })'

it.each([
  ['Add "nuxtServer"', { openapi: { session: {} } }],
  ['needs the server routes', {}, { 'server/auth/credentials.ts': APP_AUTH }],
  ['Set the private', { openapi, runtimeConfig: { public: { apiBaseUrl: '/backend' } } }],
  ['Mount a store at "openapi-sessions"', { openapi, nitro: { preset: 'cloudflare-module' } }],
])('fails a build that could not work: %s', async (message, options, files) => {
  const { code, output } = await run(nuxt('build'), createApp(options, files))
  expect([code, output]).toEqual([1, expect.stringContaining(message)])
})
