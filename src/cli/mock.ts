import { defineCommand } from 'citty'
import { UserError } from '../errors.ts'
import { readDocument } from './document.ts'
import { OVERLAY_FLAG, overlaysOf, repeated, VALUE_FLAGS, valueOptionsOf } from './flags.ts'

function wholeNumber(flag: string, text: string, max: number): number {
  if (/^\d+$/.test(text) && Number(text) <= max) return Number(text)
  throw new UserError(`--${flag} is "${text}". Use a whole number from 0 to ${max}.`)
}

export const mock = defineCommand({
  meta: {
    name: 'mock',
    description: "Serve a document's paths with made-up data that keeps writes",
  },
  args: {
    document: { type: 'positional', required: true, description: 'A path, a URL, or - for a pipe' },
    ...OVERLAY_FLAG,
    envelope: {
      type: 'string',
      valueHint: 'data',
      description: 'The property in which replies have their rows',
    },
    ...VALUE_FLAGS,
    port: { type: 'string', default: '4010', description: 'The port, or 0 for any free one' },
    host: {
      type: 'string',
      default: '127.0.0.1',
      description: 'The address to listen on. With no value, all',
    },
    seed: { type: 'string', default: '1', description: 'The same seed gives the same data' },
    validate: {
      type: 'boolean',
      default: true,
      description: 'Refuse requests that break the document',
      negativeDescription: 'Take requests that break the document',
    },
  },
  async run({ args, rawArgs }) {
    const port = wholeNumber('port', args.port, 65_535)
    const seed = wholeNumber('seed', args.seed, Number.MAX_SAFE_INTEGER)
    if (args.host.startsWith('-'))
      throw new UserError(`--host is "${args.host}". Give it an address, or put it last.`)
    // Imported here, so that the other commands start without the mock.
    const [{ FOR_MOCK, planMock }, { Backend }, { listen }] = await Promise.all([
      import('../generators/mock/plan.ts'),
      import('../runtime/mock/backend.ts'),
      import('./mock-server.ts'),
    ])
    const api = await readDocument(args.document, {
      ...FOR_MOCK,
      ...valueOptionsOf(args),
      overlays: overlaysOf(rawArgs),
      envelope: repeated(rawArgs, 'envelope')?.at(-1),
    })
    for (const warning of api.warnings) console.warn(warning)
    const backend = new Backend(planMock(api), { seed, validate: args.validate })
    const url = await listen(backend, port, args.host || '0.0.0.0')
    console.log(`The mock of ${api.operations.length} operations is at ${url}`)
  },
})
