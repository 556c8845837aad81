import { UserError } from '../errors.ts'
import { leadsTo } from '../runtime/core/schemas/index.ts'
import { LIMITS } from '../document/limits.ts'
import type { Schema } from '../document/model.ts'
import type { Report } from './change.ts'

/** What comparing an old schema with a new one shows. Its locations start at that pair. */
export interface Findings {
  changes: Parameters<Report>[]
  /** The pairs inside it, each with the way there. */
  inner: [location: string, pair: Pair][]
}

export interface Pair {
  before: Schema
  after: Schema
  findings?: Findings
}

/**
 * The pairs of schemas in two documents, as a graph. Each is compared once, however many operations
 * lead to it.
 */
export class PairGraph {
  private readonly pairs = new Map<Schema, Map<Schema, Pair>>()
  private count = 0
  private readonly leadsToChange: (pair: Pair) => boolean

  constructor(compare: (pair: Pair) => Findings) {
    this.leadsToChange = leadsTo<Pair>(
      ({ findings }) => findings!.changes.length,
      (pair) => (pair.findings = compare(pair)).inner.map(([, inner]) => inner),
    )
  }

  pairOf(before: Schema, after: Schema): Pair {
    const partners = this.pairs.get(before) ?? new Map<Schema, Pair>()
    if (partners.has(after)) return partners.get(after)!
    // Usually each old schema meets one new one. Cycles of different lengths pair all with all, so
    // only further partners count against the limit.
    if (partners.size && ++this.count > LIMITS.comparedPairs) {
      throw new UserError(
        `The old and new schemas line up in more than ${LIMITS.comparedPairs} extra ways. ` +
          'Compare versions that are closer to each other.',
      )
    }
    this.pairs.set(before, partners.set(after, { before, after }))
    return partners.get(after)!
  }

  /** Reports each change that `start` leads to once, by the shortest way. */
  report(start: Findings, report: Report): void {
    const ways = new Map([[start, '']])
    // A loop over a map also visits what is added on the way.
    for (const [{ changes, inner }, way] of ways) {
      for (const [breaking, rule, at, message] of changes) report(breaking, rule, way + at, message)
      for (const [at, pair] of inner)
        if (this.leadsToChange(pair) && !ways.has(pair.findings!))
          ways.set(pair.findings!, way + at)
    }
  }
}
