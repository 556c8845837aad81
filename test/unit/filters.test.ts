import { expect, it } from 'vitest'
import { filterRuleOf } from '../../src/generators/filters.ts'
import { fromQueryText, toQueryText } from '../../src/runtime/app/url/filter-values.ts'
import { documentOf, integer, list, load, object, string } from '../support/documents.ts'

async function ruleOf(schema) {
  const parameters = [{ name: 'filter', in: 'query', schema }]
  const api = await load(documentOf({ '/pets': { get: { parameters } } }))
  return filterRuleOf(api, api.operations[0].parameters[0].schema)
}

it.each([
  [
    { ...integer, exclusiveMinimum: 0 },
    [1, 30],
    ['0', '1.5', '0x1', ' 1', '9007199254740993', ['1', '2'], null],
  ],
  [{ type: 'number', exclusiveMaximum: 1 }, [-0.5, 1e-7], ['1', 'Infinity', '1.2.3']],
  [{ type: 'boolean' }, [true, false], ['yes']],
  [{ enum: [1, 'two'] }, [1, 'two'], ['three']],
  [{ ...string, minLength: 2, pattern: '^[a-z]*$' }, ['ab'], ['a', 'AB']],
  [{ ...string, format: 'date' }, ['2026-02-28'], ['2026-13-01', 'today']],
  [list(integer), [[], [1], [1, 2]], [['1', 'x']]],
])(
  'reads a filter of %j back as it was written, and a misfit as the default',
  async (schema, values, misfits) => {
    const rule = await ruleOf(schema)
    expect(values.map((value) => fromQueryText(toQueryText(value), rule, 'default'))).toEqual(
      values,
    )
    for (const text of misfits) expect(fromQueryText(text, rule, 'default'), text).toBe('default')
  },
)

it('has no rule for an object', async () => {
  expect(await ruleOf(object({ name: string }))).toBeUndefined()
})
