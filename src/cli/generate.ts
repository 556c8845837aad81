import { existsSync } from 'node:fs'
import { defineCommand } from 'citty'
import { resolve } from 'pathe'
import { applyChanges, planChanges } from '../generation/files.ts'
import { UserError } from '../errors.ts'
import { generateDescriptors } from '../generators/descriptors.ts'
import { generateStandaloneSdk } from '../generators/sdk.ts'
import { DEFAULT_API } from '../generators/settings.ts'
import { generateTypes } from '../generators/types/index.ts'
import { readDocument } from './document.ts'
import {
  choiceOf,
  OVERLAY_FLAG,
  overlaysOf,
  repeated,
  VALUE_FLAGS,
  valueOptionsOf,
} from './flags.ts'

const SCRIPT_EXTENSION = /(?:\.d)?\.[cm]?[jt]sx?$/i

/** Other generators write one file, and `-o sdk.ts` would make a folder of that name. */
function checkOutput(output: string): void {
  if (!SCRIPT_EXTENSION.test(output) || existsSync(`${output}/`)) return
  throw new UserError(
    `--output wants a folder, in which it writes index.ts and types.ts, but ${output} names a ` +
      `file. Use -o ${output.replace(SCRIPT_EXTENSION, '')}.`,
  )
}

export const generate = defineCommand({
  meta: {
    name: 'generate',
    alias: 'g',
    description: 'Write a typed SDK for any TypeScript project',
  },
  args: {
    document: {
      type: 'positional',
      required: true,
      description: 'The OpenAPI document: a path, a URL, or - for a pipe',
    },
    output: {
      type: 'string',
      alias: 'o',
      required: true,
      valueHint: 'dir',
      description: 'The folder to write index.ts and types.ts in',
    },
    ...OVERLAY_FLAG,
    names: {
      type: 'string',
      valueHint: 'short',
      description: 'Drop what frameworks add to an operationId',
    },
    dates: {
      type: 'boolean',
      description: 'Make each date-time in a reply a Date',
    },
    ...VALUE_FLAGS,
    provided: {
      type: 'string',
      valueHint: 'name',
      description:
        'A required header or query parameter that calls may leave out. Repeat it for more',
    },
    'deep-arrays': {
      type: 'string',
      valueHint: 'brackets|indices|repeat',
      description: 'How a list inside a deepObject is written',
    },
    check: {
      type: 'boolean',
      description: 'Write nothing, and exit with 1 if the files are out of date',
    },
  },
  async run({ args, rawArgs }) {
    checkOutput(args.output)
    const deepArrays = choiceOf('deep-arrays', args['deep-arrays'], [
      'brackets',
      'indices',
      'repeat',
    ])
    const api = await readDocument(args.document, {
      overlays: overlaysOf(rawArgs),
      names: choiceOf('names', args.names, ['short']),
      dates: args.dates,
      provided: repeated(rawArgs, 'provided')?.flatMap((names) => names.split(',')),
      ...valueOptionsOf(args),
    })
    const count = `${api.operations.length} operation${api.operations.length === 1 ? '' : 's'}`
    for (const warning of api.warnings) console.error(`Warning: ${warning}`)
    const changes = planChanges(resolve(args.output), 'sdk', {
      'index.ts': generateStandaloneSdk(
        api,
        generateDescriptors(api, { name: DEFAULT_API, generators: [], deepArrays }),
      ),
      'types.ts': generateTypes(api, DEFAULT_API),
    })

    const stale = [...Object.keys(changes.write), ...changes.remove]
    if (args.check && stale.length) {
      console.error(
        `${args.output} is out of date (${stale.join(', ')}). Run this command without --check.`,
      )
      process.exitCode = 1
      return
    }
    applyChanges(changes)
    console.log(
      stale.length
        ? `Wrote the SDK for ${count} to ${args.output}.`
        : `${args.output} is up to date.`,
    )
  },
})
