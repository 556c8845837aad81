import { claimName } from '../../document/names.ts'
import type { Files } from '../code.ts'
import { type App, importsOf } from './app.ts'
import type { Choice, Control } from './controls.ts'
import { component, type Lines, list, paragraphs, scalar, string, tag, variable } from './markup.ts'

// The two inputs that Nuxt UI lacks. An app gets one only when a form needs it.

function dateTimeInput(app: App): string {
  const script = `const moment = defineModel<string | Date | null>()

// The input speaks local time without a zone, and the API needs the zone.
const toMoment = (text: string) => new Date(text).toJSON() ?? undefined
function toLocal(value?: string | Date | null) {
  const date = new Date(value ?? '')
  date.setMinutes(date.getMinutes() - date.getTimezoneOffset())
  return date.toJSON()?.slice(0, 16) ?? ''
}

// Text that is being typed must not be written back: a half-typed year would change.
const local = ref(toLocal(moment.value))
watch(moment, (value) => {
  if (value !== toMoment(local.value)) local.value = toLocal(value)
})`
  return component(
    paragraphs(importsOf(app, { nuxt: ['ref', 'watch'] }), script),
    '<UInput v-model="local" type="datetime-local" @update:model-value="moment = toMoment($event)" />',
  )
}

function jsonTextarea(app: App): string {
  const script = `const value = defineModel<Value>()
const text = ref(JSON.stringify(value.value, null, 2) ?? '')

function parse(event: Event) {
  const textarea = event.target as HTMLTextAreaElement
  try {
    value.value = textarea.value.trim() ? JSON.parse(textarea.value) : undefined
    textarea.setCustomValidity('')
  } catch (error) {
    // The browser shows this, and does not submit the form.
    textarea.setCustomValidity((error as SyntaxError).message)
  }
}`
  return component(
    paragraphs(importsOf(app, { nuxt: ['ref'] }), script),
    `<UTextarea v-model="text" placeholder="JSON" :maxrows="12" autoresize class="font-mono" @input="parse" />`,
    'Value',
  )
}

/** How an input reads its value, and where `v-model` cannot, how it writes it. */
export interface Binding {
  value: string
  set?: (value: string) => string
  /** It is inside an object or a list's item. */
  isNested?: boolean
}

const OWN_COMPONENTS = { DateTimeInput: dateTimeInput, JsonTextarea: jsonTextarea }
const FILE_HELPERS = {
  fileOf: 'const fileOf = (value: unknown) => (value instanceof File ? value : undefined)',
  filesOf:
    'const filesOf = (values: unknown) => [values].flat().filter(value => value instanceof File)',
}

export const YES_OR_NO: Choice[] = [
  { label: 'Yes', value: true },
  { label: 'No', value: false },
]

function bind({ value, set }: Binding, modifier?: string): string[] {
  if (!set) return [`v-model${modifier ? `.${modifier}` : ''}="${value}"`]
  const modifiers = modifier ? [`:model-modifiers="{ ${modifier}: true }"`] : []
  return [`:model-value="${value}"`, ...modifiers, `@update:model-value="${set('$event')}"`]
}

/** Prints the inputs of one file, and collects what its script must have for them. */
export class Inputs {
  private readonly lists = new Map<string, { name: string; items: string[] }>()
  private readonly names = new Set<string>()
  private readonly helpers = new Set<keyof typeof FILE_HELPERS>()
  private readonly own = new Set<keyof typeof OWN_COMPONENTS>()

  /** The components that the app gets beside Nuxt UI's. */
  get components(): string[] {
    return [...this.own]
  }

  files(app: App): Files {
    return Object.fromEntries(
      [...this.own].map((name) => [`components/${name}.vue`, OWN_COMPONENTS[name](app)]),
    )
  }

  declarations(): Lines {
    return paragraphs(
      [...this.lists.values()].map(({ name, items }) => list(`const ${name} = [`, items, ']')),
      [...this.helpers].map((name) => FILE_HELPERS[name]),
    )
  }

  private itemsOf({ name, choices = [] }: Control): string {
    const items = choices.map(
      ({ label, value }) => `{ label: ${string(label)}, value: ${scalar(value)} }`,
    )
    if (!this.lists.has(items.join())) {
      const wanted = `${variable(name)}Items`
      this.lists.set(items.join(), { name: claimName(wanted, this.names), items })
    }
    return this.lists.get(items.join())!.name
  }

  /** `more` are further attributes, such as a class. */
  print(control: Control, binding: Binding, more: Lines[] = []): string[] {
    const { kind, multiple, nullable, required } = control
    const input = (name: string, own: Lines[] = [], bound = bind(binding)): string[] => {
      const isEvent = (each: string): boolean => each.startsWith('@')
      return tag(name, [bound.filter((each) => !isEvent(each)), own, more, bound.filter(isEvent)])
    }
    if (kind === 'json' || kind === 'datetime') {
      const name = kind === 'json' ? 'JsonTextarea' : 'DateTimeInput'
      this.own.add(name)
      return input(name)
    }
    if (kind === 'file') {
      const helper = multiple ? 'filesOf' : 'fileOf'
      this.helpers.add(helper)
      const { value, set } = binding
      const bound = bind({
        value: `${helper}(${value})`,
        set: (file) => set!(`${file} ?? ${multiple ? '[]' : 'undefined'}`),
      })
      const label = `label="Choose or drop ${multiple ? 'files' : 'a file'}"`
      return input('UFileUpload', [multiple && 'multiple', label, 'layout="list"'], bound)
    }
    if (kind === 'select') {
      const items = `:items="${this.itemsOf(control)}"`
      const bound = bind(binding, multiple && nullable ? 'nullable' : undefined)
      return input('USelect', [items, multiple && 'multiple'], bound)
    }
    if (multiple)
      return input('UInputTags', [kind === 'number' && ':convert-value="Number"', 'add-on-blur'])
    if (kind === 'boolean') return input('UCheckbox')
    // The connector settles an emptied field, but not one inside an object.
    const isCleared = binding.isNested && !required && !/text|password/.test(kind)
    const bound = bind(binding, nullable ? 'nullable' : isCleared ? 'optional' : undefined)
    if (kind === 'textarea') return input('UTextarea', ['autoresize'], bound)
    const type = kind !== 'text' && `type="${kind}"`
    return input('UInput', [type, kind === 'number' && 'step="any"'], bound)
  }
}
