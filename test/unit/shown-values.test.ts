import { expect, it } from 'vitest'
import { inFormOf, shownValues } from '../../src/runtime/connectors/shown-values.ts'

const TEXT = '2031-03-04T13:30:00.000Z'
const DATE = new Date(TEXT)

const connector = (revive) => ({
  update: { fields: [{ key: 'due', type: 'datetime' }] },
  getAll: { operation: { revive } },
})

it('shows an updated date as the rows have dates, and no file', () => {
  const body = { due: TEXT, seen: DATE, title: TEXT, scans: [new Blob()], skipped: undefined }
  expect(shownValues(body, connector(String))).toEqual({ due: DATE, seen: DATE, title: TEXT })
  expect(shownValues(body, connector())).toEqual({ due: TEXT, seen: TEXT, title: TEXT })
  expect(shownValues({ due: '' }, connector(String))).toEqual({ due: null })
})

it('never gives a field of a row another type', () => {
  const row = {
    owner: { id: 1 },
    tags: [{ id: 1 }],
    vet: { id: 2, since: new Date(0) },
    labels: ['a'],
  }
  expect(inFormOf(row, { owner: 2, tags: [2], vet: { since: TEXT }, labels: [] })).toEqual({
    ...row,
    vet: { id: 2, since: DATE },
    labels: [],
  })
})
