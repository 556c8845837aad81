import { suggest, UserError } from '../../errors.ts'
import { isContainer, type Values } from '../../runtime/core/values.ts'
import { LIMITS } from '../limits.ts'
import { isRecord } from '../node.ts'
import { parseText } from '../parse.ts'
import { faultOf } from './json-path.ts'
import { lineFinder, type Path } from './lines.ts'

export interface Action {
  target: string
  remove?: boolean
  copy?: string
  update?: unknown
  /** The file and line of a part of the action, for messages. */
  placeOf: (...path: Path) => string
}

type PlaceOf = Action['placeOf']

const VERSION = /^1\.([01])\.\d+$/
const OVERLAY_FIELDS = ['overlay', 'info', 'extends', 'actions']
const ACTION_FIELDS = ['target', 'description', 'update', 'copy', 'remove']

function checkFields(object: Values, known: string[], placeOf: PlaceOf): void {
  const unknown = Object.keys(object).find((key) => !known.includes(key) && !key.startsWith('x-'))
  if (unknown !== undefined)
    throw new UserError(
      `${placeOf(unknown)} has "${unknown}", which is no field of an overlay there.` +
        suggest(unknown, known),
    )
}

function checkJsonPath(expression: unknown, field: string, placeOf: PlaceOf): void {
  if (typeof expression !== 'string')
    throw new UserError(`${placeOf(field)} needs a JSONPath in "${field}", such as $.info.`)
  const reason = faultOf(expression)
  if (reason) {
    throw new UserError(
      `${placeOf(field)} has the ${field} ${expression}, which is not valid JSONPath: ${reason}. ` +
        "Write it by RFC 9535, as in $.paths['/pets'].get.parameters[?@.name == 'id'].",
    )
  }
}

function readAction(action: unknown, canCopy: boolean, placeOf: PlaceOf): Action {
  if (!isRecord(action))
    throw new UserError(`${placeOf()} is not an action. Write an object with a "target".`)
  checkFields(action, ACTION_FIELDS, placeOf)
  const { target, remove, copy, update } = action
  checkJsonPath(target, 'target', placeOf)
  if (remove !== undefined && typeof remove !== 'boolean')
    throw new UserError(`${placeOf('remove')} has a "remove" that is not true or false. Use one.`)
  if (copy !== undefined) {
    if (!canCopy)
      throw new UserError(`${placeOf('copy')} has "copy", which 1.0 lacks. Write "overlay: 1.1.0".`)
    checkJsonPath(copy, 'copy', placeOf)
    if (update !== undefined && !remove)
      throw new UserError(
        `${placeOf('copy')} has "copy" beside "update", and each cancels the other. ` +
          'Write two actions.',
      )
  }
  return { target: target as string, remove, copy: copy as string | undefined, update, placeOf }
}

function isTooDeep(value: unknown, depth = 0): boolean {
  if (!isContainer(value)) return false
  return depth > LIMITS.depth || Object.values(value).some((item) => isTooDeep(item, depth + 1))
}

/** The actions of an overlay: https://spec.openapis.org/overlay/v1.1.0.html */
export async function readOverlay(
  text: string,
  name: string,
  warn: (message: string) => void,
): Promise<Action[]> {
  const overlay = text.trim() ? await parseText(text, name, warn) : undefined
  if (isTooDeep(overlay))
    throw new UserError(`${name} is nested more than ${LIMITS.depth} deep. Flatten it with $ref.`)
  const lineOf = lineFinder(text)
  const placeOf: PlaceOf = (...path) => `${name}:${lineOf(path)}`
  if (!isRecord(overlay) || overlay.overlay === undefined)
    throw new UserError(
      `${placeOf()} is not an overlay. Give it "overlay: 1.1.0", "info" and "actions".`,
    )

  const minor = typeof overlay.overlay === 'string' && VERSION.exec(overlay.overlay)?.[1]
  if (!minor)
    throw new UserError(
      `${placeOf('overlay')} has the version ${JSON.stringify(overlay.overlay)}. Use 1.0.0 or 1.1.0.`,
    )
  checkFields(overlay, OVERLAY_FIELDS, placeOf)
  const { info, actions } = overlay
  if (!isRecord(info) || info.title == null || info.version == null)
    throw new UserError(`${placeOf('info')} needs "info" with a "title" and a "version". Add them.`)
  if (!Array.isArray(actions) || !actions.length)
    throw new UserError(`${placeOf('actions')} needs "actions", a list of at least one. Add it.`)
  return actions.map((action, index) =>
    readAction(action, minor === '1', (...path) => placeOf('actions', index, ...path)),
  )
}
