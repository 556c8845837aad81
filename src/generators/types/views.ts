import {
  childrenOf,
  type Direction,
  isSentIn,
  leadsTo,
  reachableFrom,
  subtypesOf,
} from '../../runtime/core/schemas/index.ts'
import type { Api, Operation, Property, Schema } from '../../document/model.ts'
import { claimName } from '../../document/names.ts'
import { withSubtypeProperties } from '../../document/subtypes.ts'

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

/**
 * Returns the test for schemas whose type differs between requests and responses: those with a
 * `readOnly` or `writeOnly` property, a Date or subtypes, at any depth.
 */
function findTwoSided({ schemas }: Api): (schema: Schema) => boolean {
  const isOneWay = (property: Property): boolean =>
    !isSentIn('request', property, schemas) || !isSentIn('response', property, schemas)
  return leadsTo<Schema>(
    (schema) => schema.isDate || schema.properties?.some(isOneWay) || subtypesOf(schema, schemas),
    (schema) => (schema.ref ? [schemas.get(schema.ref)!] : childrenOf(schema)),
  )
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
  const isTwoSided = findTwoSided(api)
  const usedIn = (direction: Direction): Set<string> =>
    reachableFrom(
      api.operations.flatMap((operation) => schemasOf(operation, direction)),
      api.schemas,
    )
  const sent = usedIn('request')
  const received = usedIn('response')
  const writable = new Map<string, string>()
  const all = [...api.schemas].flatMap(([name, schema]): View[] => {
    if (!sent.has(name) || !isTwoSided(schema)) return [{ name, schema, direction: 'response' }]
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
