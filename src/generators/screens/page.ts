import type { Files } from '../code.ts'
import { prefixOf } from '../settings.ts'
import { type App, importsOf } from './app.ts'
import { printCells, printColumns } from './columns.ts'
import type { Filter } from './filters.ts'
import { Inputs } from './inputs.ts'
import {
  attribute,
  component,
  key,
  type Lines,
  list,
  member,
  paragraphs,
  scalar,
  string,
  tag,
  text,
} from './markup.ts'
import type { Paging, Parent, Plan } from './plan.ts'
import { guardOf } from './sign-in.ts'

/** The names of the page's own components. */
export interface Dialogs {
  create?: string
  update?: string
  del?: string
}

/** In a call's params, these stand for a group of values. */
const GROUPS = ['path', 'query', 'body', 'headers', 'cookies']

const fetcherOf = ({ settings }: App, plan: Plan): string =>
  `$fetch${prefixOf(settings.name)}${plan.list.name}`

function printFilters(app: App, plan: Plan): Lines {
  const { filters } = plan
  const defaults = filters
    .filter((filter) => filter.default !== undefined)
    .map((filter) => `${key(filter.name)}: ${scalar(filter.default)}`)
  const options = [
    defaults.length > 0 && `defaults: { ${defaults.join(', ')} }`,
    filters.some(({ kind }) => kind !== 'select') && 'debounce: 300',
  ].filter((option) => option !== false)
  const names = scalar(filters.map(({ name }) => name))
  const call = `const filters = useApiFilters(${fetcherOf(app, plan)}, ${names}`
  return options.length ? list(`${call}, {`, options, '})') : `${call})`
}

function pathValueOf({ param, kind, choices, multiple }: Parent): string {
  const value = `route.params.${param}`
  const isNumber = kind === 'number' || typeof choices?.[0]?.value === 'number'
  const read =
    kind === 'boolean' ? `${value} === 'true'` : `${isNumber ? 'Number' : 'String'}(${value})`
  const typed = choices
    ? `${read} as ${choices.map((each) => scalar(each.value)).join(' | ')}`
    : read
  return multiple ? `[${typed}]` : typed
}

function printConnector({ connector, parents, filters, paging }: Plan, dialogs: Dialogs): Lines {
  const groups = [parents.length > 0 && 'path', filters.length > 0 && 'query: filters'].filter(
    (group) => group !== false,
  )
  const isGrouped = parents.length > 0 || filters.some(({ name }) => GROUPS.includes(name))
  const params = isGrouped ? `{ ${groups.join(', ')} }` : filters.length > 0 && 'filters'
  const options = [
    !!paging && 'paginated: true',
    !!paging && paging !== 'steps' && 'pageInUrl: true',
    Object.keys(dialogs).length > 0 && 'autoReload: true',
    !!dialogs.create && 'autoReset: true',
  ].filter((option) => option !== false)
  const call = `const { ${['getAll', ...Object.keys(dialogs)].join(', ')} } = await ${connector}(`
  if (!options.length) return `${call}${params || ''})`
  return list(`${call}${params ? `${params}, ` : ''}{`, options, '})')
}

function printEdit({ create, del }: Dialogs): Lines {
  const others = [create && 'create.ui.isOpen.value', del && 'del.ui.isOpen.value'].filter(Boolean)
  return [
    '// A row may be shortened or out of date, so the form starts from the item itself.',
    'async function edit(row: Row) {',
    '  const item = await update.load(row)',
    others.length > 0 && `  if (${others.join(' || ')}) return`,
    '  if (item) update.ui.open()',
    "  else if (update.error.value) toast.add({ title: update.error.value.summary, color: 'error' })",
    '}',
  ]
}

/** A value outside these is not sent, and the table would then look unfiltered for no reason. */
function boundsOf({ kind, multiple, min, max }: Filter): { hint?: string; attributes: Lines } {
  if (multiple || !/^(?:text|number)$/.test(kind)) return { attributes: [] }
  if (kind === 'text') return { attributes: max !== undefined && `maxlength="${max}"` }
  return {
    hint: min !== undefined && max !== undefined && max < 1e6 ? `${min} to ${max}` : undefined,
    attributes: [min !== undefined && `min="${min}"`, max !== undefined && `max="${max}"`],
  }
}

function printFilter(filter: Filter, inputs: Inputs): Lines {
  const { name, label, kind, required, isSearch, choices } = filter
  const none = choices?.[0]?.value === null ? choices[0].label : 'Any'
  const { hint, attributes } = boundsOf(filter)
  return tag(
    'UFormField',
    [
      attribute('label', label),
      attribute('hint', hint),
      required && 'required',
      isSearch && 'class="col-span-2"',
    ],
    inputs.print(filter, { value: member('filters', name) }, [
      isSearch && ['type="search"', 'icon="i-lucide-search"'],
      kind === 'select' && attribute('placeholder', none),
      attributes,
      'class="w-full"',
    ]),
  )
}

function printActions({ table: { title }, loadsItem, update, canDelete }: Plan): Lines {
  const button = (verb: string, action: string): Lines =>
    tag('UButton', [
      `label="${verb}"`,
      title && `:aria-label="\`${verb} \${${member('row.original', title.name)}}\`"`,
      `color="${verb === 'Delete' ? 'error' : 'neutral'}"`,
      'variant="ghost"',
      'size="sm"',
      `@click="${action}(row.original)"`,
    ])
  return tag(
    'template',
    ['#actions-cell="{ row }"'],
    tag(
      'div',
      ['class="-m-2 flex justify-end"'],
      update && button('Edit', loadsItem ? 'edit' : 'update.ui.open'),
      canDelete && button('Delete', 'del.ui.open'),
    ),
  )
}

function printPager(paging: Paging): Lines {
  if (paging === 'numbers')
    return tag('UPagination', [
      'v-if="pagination?.total"',
      ':page="pagination.currentPage"',
      ':items-per-page="pagination.perPage"',
      ':total="pagination.total"',
      ':to="pagination.linkTo"',
      ':sibling-count="1"',
      'class="flex justify-center"',
    ])
  const button = (label: string, side: string, sign: string): Lines =>
    tag('UButton', [
      `label="${label}"`,
      paging === 'links' && `:to="pagination.linkTo(pagination.currentPage ${sign} 1)"`,
      `:disabled="!pagination.has${side}Page"`,
      'color="neutral"',
      'variant="outline"',
      paging === 'steps' && `@click="pagination.${side.toLowerCase()}Page()"`,
    ])
  return tag(
    'nav',
    ['v-if="pagination"', 'aria-label="Pages"', 'class="flex justify-center gap-2"'],
    button('Previous', 'Prev', '-'),
    button('Next', 'Next', '+'),
  )
}

function printTemplate(plan: Plan, dialogs: Dialogs, inputs: Inputs): Lines {
  const { heading, noun, nouns, filters, table, paging } = plan
  const header = tag(
    'header',
    ['class="flex items-center justify-between gap-4"'],
    `<h1 class="text-2xl font-semibold text-highlighted">${text(heading)}</h1>`,
    dialogs.create &&
      tag('UButton', [
        attribute('label', `New ${noun}`),
        'icon="i-lucide-plus"',
        '@click="create.ui.open()"',
      ]),
  )
  const search =
    filters.length > 0 &&
    tag(
      'div',
      ['role="search"', 'class="grid grid-cols-2 gap-3 md:grid-cols-4 lg:grid-cols-6"'],
      filters.map((filter) => printFilter(filter, inputs)),
    )
  const rows = [
    tag('UAlert', [
      'v-if="error"',
      attribute('title', `The ${nouns} could not be loaded`),
      ':description="error.summary"',
      `:actions="[{ label: 'Try again', color: 'error', loading, onClick: getAll.load }]"`,
      'role="alert"',
      'color="error"',
      'variant="subtle"',
    ]),
    tag(
      'UTable',
      [
        'v-else',
        ':data="items"',
        ':columns="columns"',
        `:loading="loading${plan.loadsItem ? ' || update.loading.value' : ''}"`,
        `:empty="loading ? 'Loading…' : ${string(`No ${nouns} found.`)}"`,
        `:ui="{ td: 'max-w-26 truncate text-default has-[button]:max-w-none md:max-w-56' }"`,
        'class="rounded-lg border border-default"',
      ],
      printCells(table),
      (dialogs.update || dialogs.del) && printActions(plan),
    ),
  ]
  return tag(
    'UContainer',
    ['as="main"', 'class="space-y-6 py-8"'],
    paragraphs(header, search, rows, paging && printPager(paging), [
      dialogs.create && tag(dialogs.create, [':form="create"', attribute('title', `New ${noun}`)]),
      dialogs.update && tag(dialogs.update, [':form="update"', attribute('title', `Edit ${noun}`)]),
      dialogs.del && tag(dialogs.del, [':del="del"']),
    ]),
  )
}

export function pageFiles(app: App, plan: Plan, dialogs: Dialogs): Files {
  const { heading, parents, filters, paging, loadsItem } = plan
  const inputs = new Inputs()
  const template = printTemplate(plan, dialogs, inputs)
  const isGuarded =
    !!app.settings.session?.signIn && plan.list.security.length > 0 && !plan.list.isSecurityOptional
  const outcomes = { create: 'created', update: 'saved', del: 'deleted' }
  const toasts = (Object.keys(dialogs) as (keyof Dialogs)[]).map((part) => {
    const title = `${plan.noun[0]!.toUpperCase()}${plan.noun.slice(1)} ${outcomes[part]}`
    return `${part}.onSuccess(() => toast.add({ title: ${string(title)} }))`
  })
  const pathValues = parents.map((parent) => `${key(parent.name)}: ${pathValueOf(parent)}`)
  const script = paragraphs(
    [
      "import type { TableColumn } from '@nuxt/ui'",
      importsOf(app, {
        api: [plan.connector, ...(filters.length ? ['useApiFilters', fetcherOf(app, plan)] : [])],
        nuxt: [
          'useHead',
          isGuarded && 'definePageMeta',
          parents.length > 0 && 'useRoute',
          toasts.length > 0 && 'useToast',
        ],
        components: [...new Set(Object.values(dialogs)), ...inputs.components],
      }),
    ],
    [
      isGuarded && `definePageMeta({ ${guardOf(app)}: true })`,
      `useHead({ title: ${string(heading)} })`,
    ],
    [
      parents.length > 0 && ['const route = useRoute()', list('const path = {', pathValues, '}')],
      filters.length > 0 && printFilters(app, plan),
      printConnector(plan, dialogs),
      `const { items, loading, error${paging ? ', pagination' : ''} } = getAll`,
      'type Row = (typeof items.value)[number]',
    ],
    printColumns(plan.table, !!(dialogs.update || dialogs.del)),
    inputs.declarations(),
    toasts.length > 0 && ['const toast = useToast()', toasts],
    loadsItem && printEdit(dialogs),
  )
  return { [`pages${plan.route}/index.vue`]: component(script, template), ...inputs.files(app) }
}
