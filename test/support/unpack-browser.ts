import { chromiumOptions } from '../../scripts/chromium.ts'

/** Once, before any test file: two of them unpacking at the same time would run a half-written binary. */
export async function setup() {
  await chromiumOptions()
}
