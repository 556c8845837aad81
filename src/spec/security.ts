import type { SecurityScheme } from '../runtime/core/operation.ts'
import type { Context } from './context.ts'
import type { Node } from './node.ts'

async function readScheme(
  { root, resolver }: Context,
  scheme: string,
): Promise<SecurityScheme | undefined> {
  const listed = (
    root.get('securityDefinitions').exists
      ? root.get('securityDefinitions')
      : root.get('components').get('securitySchemes')
  ).get(scheme)
  const node = await resolver.deref(listed)
  const [type, location, name] = [node.text('type'), node.text('in'), node.text('name')]
  if (
    type === 'apiKey' &&
    name &&
    (location === 'header' || location === 'query' || location === 'cookie')
  )
    return { scheme, type: location, name }
  const kind = type === 'http' ? node.text('scheme')?.toLowerCase() : type
  if (kind === 'basic') return { scheme, type: 'basic' }
  if (kind === 'bearer' || kind === 'oauth2' || kind === 'openIdConnect')
    return { scheme, type: 'bearer' }
  // Another HTTP scheme, such as Digest: the credential is the header's whole value.
  if (type === 'http') return { scheme, type: 'header', name: 'Authorization' }
}

/** Schemes that no request can carry, such as mutual TLS, are left out. */
export async function readSecurity(context: Context, operation: Node): Promise<SecurityScheme[][]> {
  const alternatives: SecurityScheme[][] = []
  for (const requirement of (operation.get('security').exists ? operation : context.root).list(
    'security',
  )) {
    const schemes = await Promise.all(
      requirement.entries().map(([name]) => readScheme(context, name)),
    )
    if (schemes.some(Boolean)) alternatives.push(schemes.filter((scheme) => !!scheme))
  }
  return alternatives
}
