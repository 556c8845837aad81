import { type Api, compareText, type Operation, routeOf } from '../document/model.ts'
import { align } from './align.ts'
import type { Change, Report } from './change.ts'
import { compareOperation, compareServers } from './operation.ts'
import { SchemaComparison } from './schemas.ts'

/** `GET /pets/{id}` and `GET /pets/{petId}` are one operation. */
function identityOf(operation: Operation): string {
  return routeOf(operation).replace(/\{[^}]+\}/g, '{}')
}

/** The changes from one document to the next, by operation. */
export function diffApis(old: Api, next: Api): Change[] {
  // Keyed by content, since several media types of one body tend to have the same change.
  const changes = new Map<string, Change>()
  const reporter = (operation?: Operation): Report => {
    const route = operation ? routeOf(operation) : '*'
    return (breaking, rule, location, message) => {
      const change = { operation: route, breaking, rule, location, message }
      changes.set(JSON.stringify(change), change)
    }
  }

  const schemas = {
    request: new SchemaComparison(old.schemas, next.schemas, 'request'),
    response: new SchemaComparison(old.schemas, next.schemas, 'response'),
  }
  compareServers(old.servers, next.servers, reporter())
  align(old.operations, next.operations, identityOf, {
    removed: (operation) => reporter(operation)(true, 'operation-removed', '', 'was removed'),
    added: (operation) => reporter(operation)(false, 'operation-added', '', 'was added'),
    both: (before, after) =>
      compareOperation({ before, after, old, next, schemas, report: reporter(after) }),
  })
  return [...changes.values()].sort(
    (a, b) => compareText(a.operation, b.operation) || Number(b.breaking) - Number(a.breaking),
  )
}
