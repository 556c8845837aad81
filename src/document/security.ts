import type { SecurityScheme } from '../runtime/core/operation.ts'
import type { Context } from './context.ts'
import type { Operation } from './model.ts'
import type { Node } from './node.ts'

type Document = Pick<Context, 'root' | 'resolver'>

function declaredSchemes(root: Node): Node {
  const definitions = root.get('securityDefinitions')
  return definitions.exists ? definitions : root.get('components').get('securitySchemes')
}

async function readScheme(
  { root, resolver }: Document,
  scheme: string,
): Promise<SecurityScheme | undefined> {
  const node = await resolver.deref(declaredSchemes(root).get(scheme))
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
): Promise<Pick<Operation, 'security' | 'scopes' | 'isSecurityOptional'>> {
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
  const isOptional = owner.list('security').some((requirement) => !requirement.entries().length)
  return { security, scopes, ...(isOptional && security.length && { isSecurityOptional: true }) }
}

/** A reference that no operation uses is not followed, since a broken one would fail the build. */
export async function listSchemes(
  document: Document,
  operations: Operation[],
): Promise<SecurityScheme[]> {
  const inline = declaredSchemes(document.root)
    .entries()
    .filter(([, node]) => !node.get('$ref').exists)
  const declared = await Promise.all(inline.map(([name]) => readScheme(document, name)))
  const all = [...declared, ...operations.flatMap(({ security }) => security.flat())]
  return [...new Map(all.flatMap((each) => (each ? [[each.scheme, each]] : []))).values()]
}
