import type { Api, Operation, Property, Schema } from '../../spec/model.ts'
import { claimName } from '../../spec/names.ts'
import {
  type Direction,
  isSentIn,
  reachableFrom,
  refsIn,
  subtypesOf,
  walkSchema,
} from '../../spec/shapes.ts'
import { withSubtypeProperties } from '../../spec/subtypes.ts'

/** A named schema, as it is in requests or in responses. */
export interface View {
  name: string
  schema: Schema
  direction: Direction
}

export interface Views {
  all: View[]
  /** The type's name for a schema that is a `ref`. */
  nameOf: (reference: Schema, direction: Direction) => string
}

function schemasOf({ parameters, body, responses }: Operation, direction: Direction): Schema[] {
  const holders =
    direction === 'request'
      ? [...parameters, ...(body?.content ?? [])]
      : responses.flatMap(({ content }) => content)
  return holders.map(({ schema }) => schema)
}

/** The schemas with a `readOnly` or `writeOnly` property, a Date or a base, at any depth. */
function findTwoSided({ schemas }: Api): Set<string> {
  const twoSided = new Set<string>()
  const users = new Map<string, string[]>()
  const isOneWay = (property: Property): boolean =>
    !isSentIn('request', property, schemas) || !isSentIn('response', property, schemas)
  for (const [name, root] of schemas) {
    for (const ref of refsIn(root)) {
      if (!users.has(ref)) users.set(ref, [])
      users.get(ref)!.push(name)
    }
    walkSchema(root, (schema) => {
      if (schema.isDate || schema.properties?.some(isOneWay) || subtypesOf(schema, schemas))
        twoSided.add(name)
    })
  }
  // A loop over a set also visits what is added on the way.
  for (const name of twoSided) for (const user of users.get(name) ?? []) twoSided.add(user)
  return twoSided
}

/** `AnyPet` is what a reference to the base `Pet` stands for, and `AnyPetWritable` in a request. */
function planBases({ schemas }: Api, sent: Set<string>, taken: Set<string>): Map<string, View> {
  const views = new Map<string, View>()
  for (const [base, schema] of schemas) {
    if (!schema.subtypes) continue
    const name = claimName(`Any${base}`, taken)
    views.set(`response ${base}`, { name, schema: schema.subtypes, direction: 'response' })
    if (!sent.has(base)) continue
    views.set(`request ${base}`, {
      name: claimName(`${name}Writable`, taken),
      schema: withSubtypeProperties(schema, schemas),
      direction: 'request',
    })
  }
  return views
}

/**
 * A schema's name goes to the side that uses it. Where both do and they differ, requests get
 * `XWritable`.
 */
export function planViews(api: Api, taken: Set<string>): Views {
  const twoSided = findTwoSided(api)
  const usedIn = (direction: Direction): Set<string> =>
    reachableFrom(
      api.operations.flatMap((operation) => schemasOf(operation, direction)),
      api.schemas,
    )
  const sent = usedIn('request')
  const received = usedIn('response')
  const writable = new Map<string, string>()
  const all = [...api.schemas].flatMap(([name, schema]): View[] => {
    if (!twoSided.has(name) || !sent.has(name)) return [{ name, schema, direction: 'response' }]
    if (!received.has(name)) return [{ name, schema, direction: 'request' }]
    writable.set(name, claimName(`${name}Writable`, taken))
    return [
      { name, schema, direction: 'response' },
      { name: writable.get(name)!, schema, direction: 'request' },
    ]
  })
  const bases = planBases(api, sent, taken)
  const nameOf = ({ ref, exact }: Schema, direction: Direction): string => {
    const base = exact ? undefined : bases.get(`${direction} ${ref}`)
    return base?.name ?? ((direction === 'request' && writable.get(ref!)) || ref!)
  }
  return { all: [...all, ...bases.values()], nameOf }
}
