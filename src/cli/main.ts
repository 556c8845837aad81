import { parseArgs, stripVTControlCharacters } from 'node:util'
import { type ArgsDef, type CommandDef, defineCommand, renderUsage, runCommand } from 'citty'
import { VERSION } from '../build/version.ts'
import { suggest, UserError } from '../errors.ts'
import { diff } from './diff.ts'
import { generate } from './generate.ts'
import { init } from './init.ts'

const COMMANDS = { init, generate, diff } as Record<string, CommandDef>

const main = defineCommand({
  meta: { name: 'nuxt-openapi', version: VERSION, description: 'Tools for OpenAPI documents' },
  subCommands: COMMANDS,
})

/** citty ignores what it does not know, and a mistyped `--check` must not write files. */
function checkArguments(name: string, definitions: ArgsDef, args: string[]): void {
  const help = `See nuxt-openapi ${name} --help.`
  const flags = Object.entries(definitions).filter(([, { type }]) => type !== 'positional')
  const expected = Object.entries(definitions).filter(([, { type }]) => type === 'positional')
  const options = Object.fromEntries(
    flags.map(([flag, definition]) => [
      flag,
      {
        type: definition.type as 'string',
        ...('alias' in definition && { short: String(definition.alias) }),
      },
    ]),
  )
  const { tokens, positionals, values } = parseArgs({ args, options, strict: false, tokens: true })

  const unknown = tokens.find(
    (token) => token.kind === 'option' && !Object.hasOwn(options, token.name),
  )
  if (unknown?.kind === 'option')
    throw new UserError(`${name} has no flag ${unknown.rawName}. ${help}`)
  if (positionals.length > expected.length)
    throw new UserError(`${name} does not take "${positionals[expected.length]}". ${help}`)
  const missing = expected.slice(positionals.length).find(([, { required }]) => required)
  if (missing) throw new UserError(`${name} needs <${missing[0]}>. ${help}`)
  const unset = flags.find(
    ([flag, { required }]) =>
      required && !/^[^-]/.test(typeof values[flag] === 'string' ? values[flag] : ''),
  )
  if (unset) throw new UserError(`${name} needs --${unset[0]} with a value. ${help}`)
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
  if (!command)
    throw new UserError(
      `nuxt-openapi has no ${name.startsWith('-') ? 'flag' : 'command'} "${name}".${name.startsWith('-') ? ' See nuxt-openapi --help.' : suggest(name, Object.keys(COMMANDS))}`,
    )
  checkArguments(name, command.args as ArgsDef, args)
  await runCommand(command, { rawArgs: args })
}
