import { FOR_MOCK, planMock } from '../src/generators/mock/plan.ts'
import { planReplies } from '../src/generators/replies.ts'
import { checkBody, checkStatus } from '../src/runtime/core/departures.ts'
import { isJson } from '../src/runtime/core/media.ts'
import { propertiesOf, resolveSchema, subtypesOf } from '../src/runtime/core/schemas/index.ts'
import { isPlainObject } from '../src/runtime/core/values.ts'
import { createMockOf } from '../src/runtime/mock/index.ts'
import { loadApi } from '../src/document/load.ts'
import type { Api, Schema } from '../src/document/model.ts'
import { Sources, toInput } from '../src/document/source.ts'
import { Judge } from './judge.ts'

export interface DeparturesReport {
  replies: number
  /** Left out of `replies`: those that raised an alarm, and that Ajv refuses too. */
  invalid: number
  falseAlarms: string[]
  /** Replies with an integer that JavaScript cannot hold, which is a true alarm. */
  lostDigits: number
  broken: number
  wrongPaths: string[]
}

/** The paths of the scalars that have one type. Below a union, a broken one may fit another member. */
function scalarPaths(api: Api, given: Schema, value: unknown, path: string[] = []): string[][] {
  if (subtypesOf(given, api.schemas)) return []
  const schema = resolveSchema(given, api.schemas)
  if (Array.isArray(value))
    return value.flatMap((item, at) =>
      scalarPaths(api, schema.prefixItems?.[at] ?? schema.items ?? {}, item, [...path, `${at}`]),
    )
  if (isPlainObject(value))
    return propertiesOf(schema, api.schemas)
      .filter(({ name }) => Object.hasOwn(value, name))
      .flatMap(({ name, schema }) => scalarPaths(api, schema, value[name], [...path, name]))
  return schema.enum || /string|number|integer|boolean/.test(schema.type ?? '') ? [path] : []
}

function withBrokenValue(json: string, path: string[]): string {
  const holder = { body: JSON.parse(json) }
  const keys = ['body', ...path]
  const parent = keys.slice(0, -1).reduce((value, key) => value[key], Object(holder))
  parent[keys.at(-1)!] = [{ broken: true }]
  return JSON.stringify(holder.body)
}

/** Checks the mock's reply for each declared JSON response, whole and then with one value broken. */
export async function checkDepartures(file: string, seed = 1): Promise<DeparturesReport> {
  const load = (options = {}): Promise<Api> => loadApi(new Sources(toInput(file)), options)
  const [api, mocked] = [await load(), planMock(await load(FOR_MOCK))]
  const mock = createMockOf(() => ({ ...mocked, basePaths: [] }), { seed, validate: false })
  const judge = new Judge(file, true)
  const report: DeparturesReport = {
    replies: 0,
    invalid: 0,
    falseAlarms: [],
    lostDigits: 0,
    broken: 0,
    wrongPaths: [],
  }

  for (const operation of api.operations) {
    const { method, path, responses } = operation
    const plan = planReplies(api, operation)
    for (const { status: code, content } of responses) {
      const media = content.find(({ type }) => isJson(type))
      if (!media || !/^[245]\d\d$/.test(code)) continue
      const headers = { accept: media.type, prefer: `code=${code}` }
      const response = await mock.fetch(path.replace(/\{[^}]+\}/g, '1'), { method, headers })
      const json = await response.clone().text()
      if (!json) continue
      const head = { status: response.status, mediaType: media.type }
      const [issue] = [...checkStatus(plan, head.status), ...checkBody(plan, head, json)]
      // Ajv says whether the mock's reply is a valid one.
      if (issue && (await judge.faultOf(method, path, response))) {
        report.invalid++
        continue
      }
      const place = `${method} ${path} ${code}`
      report.replies++
      if (issue?.message.includes('last digits')) report.lostDigits++
      else if (issue) report.falseAlarms.push(`${place} at "${issue.path}": ${issue.message}`)

      const paths = issue ? [] : scalarPaths(api, media.schema, JSON.parse(json))
      const chosen = paths[(seed * 7919 + report.replies * 104_729) % paths.length]
      if (!chosen) continue
      report.broken++
      const told = checkBody(plan, head, withBrokenValue(json, chosen)).map((each) => each.path)
      if (!told.length || told.some((each) => each !== chosen.join('.')))
        report.wrongPaths.push(`${place}: broke "${chosen.join('.')}", and was told "${told}"`)
    }
  }
  return report
}
