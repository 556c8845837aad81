import type { Api, Operation, Parameter } from '../../document/model.ts'
import { toLabel } from '../connectors/fields.ts'
import { filterRuleOf } from '../filters.ts'
import { squash } from '../inference/words.ts'
import { type Choice, type Control, controlOf } from './controls.ts'
import { YES_OR_NO } from './inputs.ts'

const MAX_OPTIONAL = 4

const SEARCH = /^(?:q|query|search\w*|keywords?|term)$/
const SORT = /^(?:sort|sortby|sortfield|sortkey|ordering|orderby|order)$/
const DIRECTION = /^(?:order|direction|dir|sortorder|sortdirection|sortdir)$/
/** These shape the reply or its pages, and do not choose rows. */
const NOT_A_FILTER =
  /^(?:fields?|select|expand|embed|include|exclude|populate|format|pretty|callback|watch|allowwatch|sendinitial|timeout|resourceversion|apiversion|before|after|endingbefore|limit|offset|cursor|page|perpage|pagination|itemsperpage)/

export interface Filter extends Control {
  isSearch?: boolean
  /** Of a number, or of a text's length. */
  min?: number
  max?: number
}

function isSortControl({ name }: Control): boolean {
  return SORT.test(squash(name))
}

function isDirection({ name, choices }: Control): boolean {
  return DIRECTION.test(squash(name)) && !!choices?.some(({ value }) => /^asc/i.test(`${value}`))
}

/**
 * The API's own choices, or else the columns. A parameter named `ordering` also takes `-name` for
 * descending.
 */
function sortChoices({ name, choices }: Control, columns: Control[]): Choice[] {
  const sortable = columns.filter(({ multiple, kind }) => !multiple && kind !== 'group')
  const values =
    choices?.map(({ value }) => value) ??
    sortable.flatMap((column) =>
      name === 'ordering' ? [column.name, `-${column.name}`] : column.name,
    )
  return values.map((value) => {
    const [, minus, field = ''] = /^(-?)(.*)$/s.exec(String(value))!
    const label = columns.find((column) => column.name === field)?.label ?? toLabel(field)
    return { value, label: label + (minus ? ', descending' : '') }
  })
}

/** A select can be emptied only by a choice, and an API with a default of its own has no "any". */
function withChoices(control: Control, choices: Choice[], none: string): Filter {
  const hasNone = !control.multiple && !control.required && control.default === undefined
  const fallback = control.required && !control.multiple ? choices[0]?.value : undefined
  return {
    ...control,
    kind: 'select',
    choices: hasNone ? [{ label: none, value: null }, ...choices] : choices,
    default: control.default ?? fallback,
  }
}

function toFilter(control: Control): Filter {
  if (control.kind === 'boolean') return withChoices(control, YES_OR_NO, 'Any')
  if (control.choices) return withChoices(control, control.choices, 'Any')
  const isSearch = SEARCH.test(squash(control.name)) && !control.multiple
  if (isSearch && control.kind === 'text') return { ...control, label: 'Search', isSearch }
  return /textarea|password/.test(control.kind) ? { ...control, kind: 'text' } : control
}

function filterControlOf(api: Api, { name, schema, required }: Parameter): Filter | undefined {
  const control = controlOf(api, { name, schema, required })
  const rule = filterRuleOf(api, schema)
  if (!rule || /json|group|file/.test(control.kind)) return undefined
  const label = control.label.replace(/^filter\[(.+)\]$/i, (_, inner: string) => toLabel(inner))
  const bounds = control.kind === 'text' && rule.type ? {} : { min: rule.min, max: rule.max }
  return { ...control, ...bounds, label, nullable: false, description: undefined }
}

export interface Filters {
  filters: Filter[]
  /** The names of those that there was no room for. */
  others: string[]
}

/** The list's required parameters, its most useful others, and then its sorting. */
export function chooseFilters(
  api: Api,
  list: Operation,
  pageParams: string[],
  columns: Control[],
): Filters {
  const controls = list.parameters
    .filter((each) => each.in === 'query' && !each.provided && !pageParams.includes(each.name))
    .flatMap((parameter) => filterControlOf(api, parameter) ?? [])
  const direction = controls.find(isDirection)
  const sort = controls.find(
    (each) => each !== direction && isSortControl(each) && /text|select/.test(each.kind),
  )
  const sorting = [
    sort && withChoices({ ...sort, label: 'Sort by' }, sortChoices(sort, columns), 'Default'),
    direction && withChoices({ ...direction, label: 'Order' }, direction.choices!, 'Default'),
  ].filter((each) => each !== undefined)

  const rest = controls.filter((each) => each !== sort && each !== direction).map(toFilter)
  const rank = ({ name, kind, isSearch }: Filter): number => {
    const isColumn = columns.some((column) => squash(column.name) === squash(name))
    if (isSearch || squash(name) === squash(columns[0]!.name)) return isSearch ? 0 : 1
    return 2 + Number(!isColumn) * 2 + Number(kind !== 'select')
  }
  const optional = rest
    .filter(({ name, required }) => !required && !NOT_A_FILTER.test(squash(name)))
    .sort((a, b) => rank(a) - rank(b))
  return {
    filters: [
      ...rest.filter(({ required }) => required),
      ...optional.slice(0, MAX_OPTIONAL),
      ...sorting,
    ],
    others: optional.slice(MAX_OPTIONAL).map(({ name }) => name),
  }
}
