/** Far above any real document, and low enough that a runaway one is refused quickly. */
export const LIMITS = {
  /** For the document and the files that it refers to, together. */
  bytes: 100 * 1024 * 1024,
  files: 5000,
  depth: 256,
  /** Values that YAML aliases may add to one file. */
  aliasedValues: 2_000_000,
  /** Values that overlays may add to a document. */
  overlaidValues: 2_000_000,
  /** Named schemas that are made of one another, by `$ref`, `allOf`, `oneOf` or `anyOf`. */
  compositionDepth: 2000,
  /** Unions that are members of one another. */
  unionDepth: 500,
  /** Generations below a base with a discriminator, each of which lists all that follow. */
  subtypeDepth: 100,
  /** Schemas that are written again where they are inherited or shared. */
  copiedSchemas: 2_000_000,
  /** Copies of schemas with a `$dynamicRef`, one for each way that it is bound. */
  boundTemplates: 10_000,
  /** In one `diff`, the new schemas that an old one is compared with besides its first. */
  comparedPairs: 100_000,
  /** For each file. */
  downloadSeconds: 60,
  redirects: 10,
}
