import { defineCommand } from 'citty'
import type { Change } from '../diff/change.ts'
import { diffApis } from '../diff/index.ts'
import { UserError } from '../errors.ts'
import { readDocument, STDIN, warnAboutOverlays, withProgress } from './document.ts'
import { OVERLAY_FLAG, overlaysOf } from './flags.ts'

function lineOf({ breaking, location, message }: Change): string {
  return `  ${breaking ? 'breaking' : 'safe    '}  ${location || 'the operation'} ${message}`
}

function describe(changes: Change[], breaking: number): string {
  if (!changes.length) return 'No changes.'
  const groups = [...Map.groupBy(changes, ({ operation }) => operation)].map(([operation, own]) =>
    [operation === '*' ? 'All operations' : operation, ...own.map(lineOf)].join('\n'),
  )
  return `${groups.join('\n\n')}\n\n${breaking} breaking, ${changes.length - breaking} safe.`
}

export const diff = defineCommand({
  meta: {
    name: 'diff',
    description:
      'List what changed between two documents, and exit with 1 if it can break a client',
  },
  args: {
    old: {
      type: 'positional',
      required: true,
      description: 'The document that clients were written for: a path, a URL, or - for a pipe',
    },
    new: { type: 'positional', required: true, description: 'The document to compare with it' },
    overlay: {
      ...OVERLAY_FLAG.overlay,
      description: 'An OpenAPI Overlay to apply to both. Repeat it for more',
    },
    json: { type: 'boolean', description: 'Print JSON' },
  },
  async run({ args, rawArgs }) {
    if (args.old === STDIN && args.new === STDIN)
      throw new UserError(
        'Only one document can come from the pipe. Give the other as a path or URL.',
      )
    const options = { headerSchemas: true, overlays: overlaysOf(rawArgs) }
    const old = await readDocument(args.old, options)
    const next = await readDocument(args.new, options)
    warnAboutOverlays(next, options.overlays)
    const changes = await withProgress('Comparing', async () => diffApis(old, next))
    const breaking = changes.filter((change) => change.breaking).length
    console.log(
      args.json
        ? JSON.stringify({ breaking, safe: changes.length - breaking, changes }, null, 2)
        : describe(changes, breaking),
    )
    if (breaking) process.exitCode = 1
  },
})
