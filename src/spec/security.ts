import type { SecurityScheme } from '../runtime/core/operation.ts'
import type { Context } from './context.ts'
import type { Operation } from './model.ts'
import type { Node } from './node.ts'

async function readScheme(
  { root, resolver }: Context,
  scheme: string,
): Promise<SecurityScheme | undefined> {
  const definitions = root.get('securityDefinitions')
  const schemes = definitions.exists ? definitions : root.get('components').get('securitySchemes')
  const node = await resolver.deref(schemes.get(scheme))
  const type = node.text('type')
  const location = node.text('in')
  const name = node.text('name')
  const canBeSent = location === 'header' || location === 'query' || location === 'cookie'
  if (type === 'apiKey' && name && canBeSent) return { scheme, type: location, name }
  const kind = type === 'http' ? node.text('scheme')?.toLowerCase() : type
  if (kind === 'basic') return { scheme, type: 'basic' }
  if (kind === 'bearer' || kind === 'oauth2' || kind === 'openIdConnect')
    return { scheme, type: 'bearer' }
  // Another HTTP scheme, such as Digest: the credential is the header's whole value.
  if (type === 'http') return { scheme, type: 'header', name: 'Authorization' }
}

/** Schemes that no request can carry, such as mutual TLS, are left out. */
export async function readSecurity(
  context: Context,
  operation: Node,
): Promise<Pick<Operation, 'security' | 'scopes'>> {
  const security: SecurityScheme[][] = []
  const scopes: string[][] = []
  const owner = operation.get('security').exists ? operation : context.root
  for (const requirement of owner.list('security')) {
    const schemes = await Promise.all(
      requirement.entries().map(([name]) => readScheme(context, name)),
    )
    if (!schemes.some(Boolean)) continue
    security.push(schemes.filter((scheme) => !!scheme))
    scopes.push(requirement.entries().flatMap(([name]) => requirement.texts(name)))
  }
  return { security, scopes }
}
