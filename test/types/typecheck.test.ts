import { expect, it } from 'vitest'
import { run } from '../../scripts/processes.ts'
import { nuxt, root } from '../support/paths.ts'

// The files in `app/` and `server/` are checked, never run. A rejected call stands under @ts-expect-error.
it.each(['test/types', 'playground'])('%s passes nuxt typecheck', async (dir) => {
  expect(await run(nuxt('typecheck'), `${root}/${dir}`)).toEqual({
    code: 0,
    output: expect.not.stringContaining('error'),
  })
})
