// Made-up documents whose shape, and not only their size, is what makes them hard.

type Schemas = Record<string, object>

const ref = (name: string): object => ({ $ref: `#/components/schemas/${name}` })
const json = (schema: object): object => ({ content: { 'application/json': { schema } } })
const range = (length: number): number[] => Array.from({ length }, (_, index) => index)
const text = { type: 'string' }
const date = { type: 'string', format: 'date-time' }

function object(properties: Schemas, required = Object.keys(properties)): object {
  return { type: 'object', properties, required }
}

/** The schema that every shape leads to. A test changes it to see that the change is found. */
const BASE = { Base: object({ id: { type: 'integer' }, at: date }) }

/** Each root can be read at `/<name>`, and the first can be written. */
function documentOf(schemas: Schemas, ...roots: string[]): object {
  const read = (name: string): object => ({ responses: { 200: json(ref(name)) } })
  const paths: Schemas = Object.fromEntries(roots.map((name) => [`/${name}`, { get: read(name) }]))
  const [first = ''] = roots
  paths['/top'] = { get: read(first), put: { requestBody: json(ref(first)), ...read(first) } }
  return { openapi: '3.1.0', paths, components: { schemas: { ...BASE, ...schemas } } }
}

/** Levels `S1` to `S<size>`, each made by `level` from a reference to the one below. */
function levels(level: (below: object, n: number) => Schemas): (size: number) => object {
  return (size) => {
    const all = range(size).map((n) => level(ref(n ? `S${n}` : 'Base'), n + 1))
    return documentOf(Object.fromEntries(all.flatMap(Object.entries)), `S${size}`)
  }
}

function members(size: number, make: (n: number) => object): Schemas {
  return Object.fromEntries(range(size).map((n) => [`M${n}`, make(n)]))
}

const extend = (base: object, name: string): object => ({ allOf: [base, object({ [name]: text })] })

export interface Shape {
  /** The size that is measured, and then ten times that. */
  size: number
  make: (size: number) => object
}

export const SHAPES: Record<string, Shape> = {
  'allOf diamonds': {
    size: 22,
    make: levels((below, n) => ({
      [`B${n}`]: extend(below, `b${n}`),
      [`C${n}`]: extend(below, `c${n}`),
      [`S${n}`]: { allOf: [ref(`B${n}`), ref(`C${n}`)] },
    })),
  },
  'unions of one schema': {
    size: 30,
    make: levels((below, n) => ({ [`S${n}`]: { [n % 2 ? 'oneOf' : 'anyOf']: [below, below] } })),
  },
  'unions of allOf': {
    size: 30,
    make: levels((below, n) => ({
      [`S${n}`]: { oneOf: [extend(below, `b${n}`), extend(below, `c${n}`)] },
    })),
  },
  'unions of objects': {
    size: 24,
    make: levels((below, n) => ({
      [`S${n}`]: { anyOf: ['b', 'c'].map((name) => object({ below, [name]: text }, ['below'])) },
    })),
  },
  'a chain of properties': {
    size: 1000,
    make: levels((below, n) => ({ [`S${n}`]: object({ below, [`p${n}`]: text }, []) })),
  },
  'a chain of allOf': {
    size: 150,
    make: levels((below, n) => ({ [`S${n}`]: extend(below, `p${n}`) })),
  },
  cycles: {
    size: 200,
    make(size) {
      const to = (n: number): object => ref(`M${n % size}`)
      const schemas = members(size, (n) =>
        object({ next: to(n + 1), far: to(n * 7 + 3), half: to(n >> 1), base: ref('Base') }, []),
      )
      return documentOf(schemas, ...Object.keys(schemas))
    },
  },
  'a wide union': {
    size: 500,
    make(size) {
      const schemas = members(size, (n) => ({
        allOf: [ref('Base'), object({ kind: { const: `M${n}` }, [`p${n}`]: text })],
      }))
      const oneOf = Object.keys(schemas).map(ref)
      const Union = { oneOf, discriminator: { propertyName: 'kind' } }
      return documentOf({ ...schemas, Union }, 'Union')
    },
  },
  'many subtypes': {
    size: 500,
    make(size) {
      const schemas = members(size, (n) => extend(ref('Parent'), `p${n}`))
      const mapping = Object.fromEntries(range(size).map((n) => [`kind${n}`, `M${n}`]))
      const Parent = {
        ...object({ kind: text, base: ref('Base') }),
        discriminator: { propertyName: 'kind', mapping },
      }
      return documentOf({ ...schemas, Parent }, 'Parent')
    },
  },
  'a huge enum': {
    size: 10_000,
    make(size) {
      const Code = { type: 'string', enum: range(size).map((n) => `code${n}`) }
      return documentOf({ Code, Row: object({ code: ref('Code'), base: ref('Base') }) }, 'Row')
    },
  },
}

function nestedMaps(depth: number): object {
  return depth ? { patternProperties: { '^a': nestedMaps(depth - 1), '^b': text } } : text
}

/** Documents past a limit, each with the words by which its refusal names that limit. */
export const PAST_LIMITS: Record<string, { make: () => object; words: string }> = {
  'a chain of allOf': {
    make: () => SHAPES['a chain of allOf']!.make(5000),
    words: 'more than 2000 levels',
  },
  'nested unions': {
    make: () => SHAPES['unions of one schema']!.make(1000),
    words: 'more than 500 levels',
  },
  'a circle of allOf': {
    make: () =>
      documentOf(
        members(5000, (n) => extend(ref(`M${(n + 1) % 5000}`), 'p')),
        'M0',
      ),
    words: 'more than 2000 schemas',
  },
  'generations of subtypes': {
    make() {
      const schemas = members(200, (n) => extend(ref(n ? `M${n - 1}` : 'Parent'), `p${n}`))
      const Parent = { ...object({ kind: text }), discriminator: { propertyName: 'kind' } }
      return documentOf({ ...schemas, Parent }, 'Parent')
    },
    words: 'more than 100 generations',
  },
  'bindings of a template': {
    make() {
      const anchors = range(20).map((n) => [`a${n}`, { $dynamicRef: `#a${n}` }])
      const bind = (n: number, type: string): object => ({
        ...ref(n ? `M${n - 1}` : 'Template'),
        $defs: { bound: { $dynamicAnchor: `a${n}`, type } },
      })
      const schemas = members(20, (n) => object({ a: bind(n, 'string'), b: bind(n, 'number') }))
      return documentOf({ ...schemas, Template: object(Object.fromEntries(anchors)) }, 'M19')
    },
    words: 'more than 10000 ways',
  },
  'nested maps': {
    make: () => documentOf({ Map: nestedMaps(40) }, 'Map'),
    words: 'more than 2000000 parts',
  },
}
