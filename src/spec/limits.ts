/** Far above any real document, and low enough that a runaway one is refused quickly. */
export const LIMITS = {
  /** For the document and the files that it refers to, together. */
  bytes: 100 * 1024 * 1024,
  files: 5000,
  depth: 256,
  /** Values that YAML aliases may add to one file. */
  aliasedValues: 2_000_000,
  /** For each file. */
  downloadSeconds: 60,
  redirects: 10,
}
