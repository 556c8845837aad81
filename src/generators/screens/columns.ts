import { propertiesOf } from '../../runtime/core/schemas/index.ts'
import type { Api, Schema } from '../../document/model.ts'
import { sentProperties } from '../connectors/fields.ts'
import { squash } from '../inference/words.ts'
import { type Control, controlOf } from './controls.ts'
import { type Lines, member, string, tag } from './markup.ts'

const MAX_COLUMNS = 6
const COLUMNS_ON_A_PHONE = 2
/** What a row is known by, the surest first. */
const TITLES = ['name', 'title', 'displayname', 'fullname', 'username', 'label', 'subject', 'email']
/** A table reads a dot as a path, and a slot's name takes little else. */
const PLAIN_NAME = /^[a-z_][\w-]*$/i

export interface Column extends Control {
  /** For an object, the property that stands for it. */
  shown?: string
  /** Only some members of a union have it, so the row's type does not. */
  isLoose: boolean
}

export interface Table {
  columns: Column[]
  /** The column that names a row, in a button's label and in a question. */
  title?: Column
}

function findTitle<Each extends Control>(controls: Each[]): Each | undefined {
  const texts = controls.filter(
    ({ name, kind, multiple }) =>
      /^(?:text|email)$/.test(kind) && !multiple && PLAIN_NAME.test(name),
  )
  return TITLES.map((word) => texts.find(({ name }) => squash(name) === word)).find(Boolean)
}

/** What fits in a cell: no secret, no file and no JSON. */
function candidatesOf(api: Api, row: Schema): Column[] {
  const typed = propertiesOf(row, api.schemas).map(({ name }) => name)
  return sentProperties(api, row, 'response').flatMap((property) => {
    const control = controlOf(api, property)
    const { name, kind, multiple, children } = control
    const isLoose = !typed.includes(name)
    if (!PLAIN_NAME.test(name) || /json|file|password/.test(kind)) return []
    if (kind !== 'group') return { ...control, isLoose }
    const shown = findTitle(children!)?.name
    return shown && !multiple ? { ...control, isLoose, shown } : []
  })
}

export function chooseColumns(api: Api, row: Schema, idKey?: string): Table {
  const candidates = candidatesOf(api, row)
  const id = candidates.find(({ name }) => name === idKey)
  const typed = candidates.filter(({ isLoose }) => !isLoose)
  const title = findTitle(typed) ?? typed.find((each) => each === id)
  const rank = (column: Column): number => {
    if (column === title || column === id) return column === title ? 0 : 1
    // A row without a name of its own may have it in an object, such as `metadata`.
    if (column.shown && !title) return 0
    const isNoise = /textarea|url/.test(column.kind) || /(?:_id|Id|_uuid)s?$/.test(column.name)
    return isNoise || column.isLoose ? 3 : 2
  }
  const chosen = candidates.toSorted((a, b) => rank(a) - rank(b)).slice(0, MAX_COLUMNS)
  // An id says least to a visitor, so a phone drops it first.
  const isLast = (column: Column): number => Number(column === id && column !== title)
  return { columns: chosen.sort((a, b) => isLast(a) - isLast(b)), title }
}

const accessorOf = ({ name, shown }: Column): string => (shown ? `${name}.${shown}` : name)

export function printColumns({ columns }: Table, hasActions: boolean): Lines {
  const entries = columns.map((column, index) => {
    const { name, shown, label } = column
    // The table warns of a dotted path through a missing object.
    const accessor =
      shown && !column.isLoose
        ? `id: ${string(name)}, accessorFn: row => ${member(member('row', name), shown, true)}`
        : `accessorKey: ${string(accessorOf(column))}`
    const meta = index < COLUMNS_ON_A_PHONE ? '' : ', meta: wide'
    return `  { ${accessor}, header: ${string(label)}${meta} },`
  })
  return [
    columns.length > COLUMNS_ON_A_PHONE && [
      '// A phone has no room for the columns that have this.',
      "const wide = { class: { th: 'max-md:hidden', td: 'max-md:hidden' } }",
    ],
    'const columns: TableColumn<Row>[] = [',
    entries,
    hasActions && "  { id: 'actions' },",
    ']',
  ]
}

function cellOf({ name, kind, multiple, required, nullable, isLoose }: Column): Lines {
  const value = member('row.original', name)
  if (isLoose) return undefined
  if (multiple) return `{{ ${value}?.join(', ') }}`
  if (kind === 'boolean') {
    const unknown = required && !nullable ? '' : `${value} == null ? '' : `
    return `{{ ${unknown}${value} ? 'Yes' : 'No' }}`
  }
  if (kind === 'select') {
    const attributes = [`v-if="${value} != null"`, `:label="String(${value})"`]
    return tag('UBadge', [attributes, 'color="neutral"', 'variant="subtle"'])
  }
  if (kind !== 'date' && kind !== 'datetime') return undefined
  // A day has no zone, and would be the day before in the west.
  const style = kind === 'date' ? 'time-zone="UTC"' : 'time-style="short"'
  return tag('NuxtTime', [`v-if="${value}"`, `:datetime="${value}"`, 'date-style="medium"', style])
}

/** The slots of the cells that are more than their text. */
export function printCells({ columns }: Table): Lines {
  return columns.map((column) => {
    const cell = cellOf(column)
    return cell && tag('template', [`#${column.name}-cell="{ row }"`], cell)
  })
}
