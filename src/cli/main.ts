import { parseArgs, type ParseArgsOptionsConfig, stripVTControlCharacters } from 'node:util'
import { type ArgsDef, type CommandDef, defineCommand, renderUsage, runCommand } from 'citty'
import { VERSION } from '../generation/version.ts'
import { suggest, UserError } from '../errors.ts'
import { add } from './add.ts'
import { diff } from './diff.ts'
import { generate } from './generate.ts'
import { init } from './init.ts'
import { mock } from './mock.ts'

const COMMANDS = { init, add, generate, diff, mock } as Record<string, CommandDef>

const main = defineCommand({
  meta: { name: 'nuxt-openapi', version: VERSION, description: 'Tools for OpenAPI documents' },
  subCommands: COMMANDS,
})

/** What is wrong with a command's arguments, in words that follow its name. */
function findFault(definitions: ArgsDef, args: string[]): string | undefined {
  const flags = Object.entries(definitions).filter(([, { type }]) => type !== 'positional')
  const expected = Object.entries(definitions).filter(([, { type }]) => type === 'positional')
  const options: ParseArgsOptionsConfig = {}
  for (const [flag, definition] of flags) {
    options[flag] = { type: definition.type === 'boolean' ? 'boolean' : 'string' }
    if ('negativeDescription' in definition) options[`no-${flag}`] = { type: 'boolean' }
    if ('alias' in definition) options[flag].short = String(definition.alias)
  }
  const { tokens, positionals, values } = parseArgs({ args, options, strict: false, tokens: true })

  for (const token of tokens) {
    if (token.kind === 'option' && !Object.hasOwn(options, token.name))
      return `has no flag ${token.rawName}`
  }
  if (positionals.length > expected.length) return `does not take "${positionals[expected.length]}"`
  const missing = expected.slice(positionals.length).find(([, { required }]) => required)
  if (missing) return `needs <${missing[0]}>`

  // In `-o --check`, the next flag is read as the value.
  const isValue = (value: unknown): boolean =>
    typeof value === 'string' && value !== '' && !value.startsWith('-')
  const unset = flags.find(([flag, { required }]) => required && !isValue(values[flag]))
  return unset && `needs --${unset[0]} with a value`
}

function unknownCommand(name: string): UserError {
  if (name.startsWith('-'))
    return new UserError(`nuxt-openapi has no flag "${name}". See nuxt-openapi --help.`)
  const suggestion = suggest(name, Object.keys(COMMANDS))
  return new UserError(`nuxt-openapi has no command "${name}".${suggestion}`)
}

export async function run(argv: string[]): Promise<void> {
  const [given, ...rest] = argv
  const args = rest.map((arg) => arg.replace(/^-o=/, '--output='))
  const name = given === 'g' ? 'generate' : (given ?? '')
  const command = Object.hasOwn(COMMANDS, name) ? COMMANDS[name] : undefined
  if (given === '--version' || given === '-v') return console.log(VERSION)
  if (!given || given === 'help' || argv.includes('--help') || argv.includes('-h')) {
    const usage = await (command ? renderUsage(command, main) : renderUsage(main))
    return console.log(process.stdout.isTTY ? usage : stripVTControlCharacters(usage))
  }
  if (!command) throw unknownCommand(name)

  // citty ignores what it does not know, and a mistyped `--check` must not write files.
  const fault = findFault(command.args as ArgsDef, args)
  if (fault) throw new UserError(`${name} ${fault}. See nuxt-openapi ${name} --help.`)
  await runCommand(command, { rawArgs: args })
}
