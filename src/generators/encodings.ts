import type { DeepArrays, FieldStyle, Style } from '../runtime/core/operation.ts'
import {
  alternativesOf,
  isNullable,
  isSentIn,
  propertiesOf,
} from '../runtime/core/schemas/index.ts'
import { isMultipart, isUrlencoded } from '../document/content.ts'
import type { Api, Media, Operation, Schema } from '../document/model.ts'

/** The schemas of an operation's parameters and form fields that have `style: deepObject`. */
function deepObjectsOf(api: Api, { parameters, body }: Operation): Schema[] {
  const inQuery = parameters.filter(({ style }) => style === 'deepObject')
  const inForms = (body?.content ?? []).flatMap(({ schema, fields }) => {
    if (!fields) return []
    const properties = propertiesOf(schema, api.schemas)
    return properties.filter(({ name }) => fields[name]?.style === 'deepObject')
  })
  return [...inQuery, ...inForms].map(({ schema }) => schema)
}

/** `deepObject` on a list can only mean brackets, which shows how that API reads all its lists. */
export function inferDeepArrays(api: Api): DeepArrays | undefined {
  const hasDeepList = api.operations
    .flatMap((operation) => deepObjectsOf(api, operation))
    .flatMap((schema) => alternativesOf(schema, api.schemas))
    .some(({ type }) => type === 'array')
  return hasDeepList ? 'indices' : undefined
}

export function arraysOf({ style }: Style, deepArrays?: DeepArrays): DeepArrays | undefined {
  return style === 'deepObject' ? deepArrays : undefined
}

/** A form's `encoding`, and which of its fields may be `null`. */
export function fieldStylesOf(
  api: Api,
  { type, schema, fields = {} }: Media,
  deepArrays?: DeepArrays,
): [string, FieldStyle][] {
  if (!isUrlencoded(type) && !isMultipart(type)) return []
  const styles = new Map<string, FieldStyle>()
  for (const [name, style] of Object.entries(fields))
    styles.set(name, { ...style, arrays: arraysOf(style, deepArrays) })

  const nullable = alternativesOf(schema, api.schemas)
    .flatMap((alternative) => propertiesOf(alternative, api.schemas))
    .filter((property) => isSentIn('request', property, api.schemas))
    .filter((property) => isNullable(property.schema, api.schemas))
  for (const { name } of nullable) styles.set(name, { ...styles.get(name), nullable: true })
  return [...styles]
}
