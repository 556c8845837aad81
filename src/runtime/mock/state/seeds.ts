import { isPlainObject, type Values } from '../../core/values.ts'
import type { Schema } from '../../core/schema.ts'
import { membersOf, stated } from '../../core/schemas/index.ts'
import type { MockResource } from '../plan.ts'
import { withOfflineImages } from '../values/images.ts'
import type { Maker } from '../values/maker.ts'

const ATTEMPTS_AT_ID = 20

/** One resource's rows under one parent. */
export interface Scope {
  resource: MockResource
  key: string
  /** The parent's path values, which rows repeat where they have such a property. */
  parents: Values
}

/** The serial number itself, where it can be the id. Names and slugs are not numbered. */
export function numberedId(maker: Maker, key: string, schemas: Schema[], serial: number): unknown {
  const [own = {}, ...inPath] = schemas
  if (maker.fits([own], serial)) return serial
  const isNumericInPath = inPath.some((schema) =>
    maker.alternativesOf([schema]).some(({ type }) => type === 'integer' || type === 'number'),
  )
  const hasFormat = stated(maker.shapeOf(schemas), 'format').some((name) => /[ug]uid/.test(name))
  const isNumbered = isNumericInPath || (/(?:^|_)id$|Id$|^pk$/.test(key) && !hasFormat)
  const takesText = maker.fits(isNumericInPath ? [own] : schemas, String(serial))
  return isNumbered && takesText ? String(serial) : undefined
}

/** Ids for a row, each unlike those that `isTaken` knows. */
export function makeIds(
  maker: Maker,
  { resource, key: scopeKey }: Scope,
  serial: number,
  isTaken: (key: string, id: unknown) => boolean,
): Values {
  function makeId(key: string, schemas: Schema[]): unknown {
    let number = serial
    while (isTaken(key, number)) number++
    const numbered = numberedId(maker, key, schemas, number)
    if (numbered !== undefined) return numbered

    const isOneType = maker.shapeOf(schemas).type !== 'never'
    const rules = isOneType ? schemas : schemas.slice(0, 1)
    const order = { place: `${resource.name}.${key}`, name: key, owner: resource.name }
    let id: unknown
    for (let attempt = 0; attempt < ATTEMPTS_AT_ID; attempt++) {
      id = maker.create(rules, { ...order, key: `${scopeKey} ${serial} ${key} ${attempt}` })
      if (!isTaken(key, id)) return id
    }
    return maker.fits(rules, `${id}${serial}`) ? `${id}${serial}` : id
  }
  return Object.fromEntries(resource.ids.map(([key, schemas]) => [key, makeId(key, schemas)]))
}

/** A whole row around the values that it must have. `example` shows the rest, where it is valid. */
export function makeRow(
  maker: Maker,
  scope: Scope,
  serial: number,
  known: Values,
  example?: unknown,
): Values {
  const { name, shapes } = scope.resource
  const isShown =
    isPlainObject(example) && shapes.some((shape) => maker.fitsLoosely(shape, example))
  const shown = isShown ? (withOfflineImages(maker.faker, example, '', '') as Values) : {}
  let row: Values = {}
  for (const shape of shapes) {
    const made = maker.create([shape], {
      key: `${scope.key} ${serial}`,
      place: `the rows of ${name}`,
      name,
      given: { ...shown, ...row, ...scope.parents, ...known },
      fills: !isShown || !maker.fitsLoosely(shape, example),
      prefersExamples: serial === 1 || isShown,
    })
    row = { ...row, ...(made as Values) }
  }
  return { ...row, ...known }
}

/** For each property that has no choices of its own, one of those that a filter has for it. */
function filterValues(maker: Maker, { shapes, choices }: MockResource, index: number): Values {
  const entries = choices.flatMap(([key, values]) => {
    const schemas = shapes.flatMap(
      (shape) => membersOf(maker.shapeOf([shape])).get(key)?.schemas ?? [],
    )
    const value = values[index % values.length]
    const fitting = [value, [value]].find((each) => maker.fits(schemas, each))
    return fitting === undefined || maker.shapeOf(schemas).enum ? [] : [[key, fitting]]
  })
  return Object.fromEntries(entries)
}

export function seedRows(maker: Maker, scope: Scope): Values[] {
  const taken = new Set<string>()
  const isTaken = (key: string, id: unknown): boolean => taken.has(`${key} ${id}`)
  return Array.from({ length: maker.count }, (_, index) => {
    const example = scope.resource.examples[index]
    const ids = makeIds(maker, scope, index + 1, isTaken)
    for (const [key, schemas] of scope.resource.ids) {
      // An example keeps a name such as `octocat`, which its readers will ask for.
      const shown = isPlainObject(example) ? example[key] : undefined
      const isNumbered = String(ids[key]) === String(index + 1)
      if (shown != null && !isNumbered && !isTaken(key, shown) && maker.fits(schemas, shown))
        ids[key] = shown
      taken.add(`${key} ${ids[key]}`)
    }
    return makeRow(
      maker,
      scope,
      index + 1,
      { ...filterValues(maker, scope.resource, index), ...ids },
      example,
    )
  })
}
