import { runOrThrow } from '../scripts/processes.ts'
import { judge, ROUNDS, Samples } from './measure.ts'
import { bin } from './workspace.ts'

interface Target {
  url: string
  cookie?: string
}

async function measureRate({ url, cookie = '' }: Target): Promise<number> {
  if (!(await (await fetch(url, { headers: { cookie } })).text()).includes('Biscuit'))
    throw new Error(`${url} does not show the pet.`)
  const options = ['--json', '-c', '10', '-d', '2', ...(cookie ? ['-H', `cookie:${cookie}`] : [])]
  const output = await runOrThrow(bin('autocannon/autocannon.js', ...options, url), '.')
  const { requests, non2xx, errors } = JSON.parse(output)
  if (non2xx || errors) throw new Error(`${url} failed under load.`)
  return requests.average
}

/** Judges the rate of the first of two sides over that of the second. */
export async function compareRates(
  label: string,
  sides: Record<string, Target>,
  budget = 0.9,
): Promise<void> {
  const [samples, ratios] = [new Samples(), new Samples()]
  const [first = '', second = ''] = Object.keys(sides)
  // Many short turns, so that a slow spell hits both. The first five only warm up.
  for (let round = -5; round < ROUNDS * 4; round++) {
    const rates = [await measureRate(sides[first]!), await measureRate(sides[second]!)] as const
    if (round < 0) continue
    samples.add(first, label, rates[0])
    samples.add(second, label, rates[1])
    ratios.add(first, label, rates[0] / rates[1])
  }
  samples.print()
  judge(`${label}, ${first} over ${second}`, ratios.median(first, label), 'at least', budget)
}
