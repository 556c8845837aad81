import { Session } from 'node:inspector/promises'
import { setFlagsFromString } from 'node:v8'

// Optimised code may not count its calls, and when V8 optimises depends on timing.
setFlagsFromString('--max-optimized-bytecode-size=0')
setFlagsFromString('--no-maglev')

// V8 counts how often each function and block runs. That is the same on a busy machine as on an
// idle one. Import this before the code that is counted.
const session = new Session()
session.connect()
await session.post('Profiler.enable')
await session.post('Profiler.startPreciseCoverage', { callCount: true, detailed: true })

const OURS = /\/(?:src|dist|\.tmp)\//

async function takeCount() {
  const { result } = await session.post('Profiler.takePreciseCoverage')
  return result
    .filter(({ url }) => OURS.test(url) && !url.includes('/node_modules/'))
    .flatMap(({ functions }) => functions.flatMap(({ ranges }) => ranges))
    .reduce((sum, { count }) => sum + count, 0)
}

/** What `run` returns, and how many functions and blocks of ours it entered. */
export async function countVisits(run) {
  await takeCount()
  const result = await run()
  return { result, visits: await takeCount() }
}
