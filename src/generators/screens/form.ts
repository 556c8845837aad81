import type { Files } from '../code.ts'
import { type App, importsOf } from './app.ts'
import { type Control, flatten } from './controls.ts'
import { STAYS_WHILE_LOADING } from './delete-dialog.ts'
import { type Binding, Inputs, YES_OR_NO } from './inputs.ts'
import {
  attribute,
  component,
  indent,
  key,
  type Lines,
  member,
  paragraphs,
  string,
  tag,
  text,
} from './markup.ts'
import type { FormPlan, Plan } from './plan.ts'

/** Where a control's object is. */
interface Place {
  /** The code that reads the object. */
  owner: string
  /** Its dotted path with a final dot, or nothing at the top. */
  path: string
  /** The object may not exist yet, so its values are set by their path. */
  isOptional: boolean
  /** It is an item of a list, at `index`. */
  isItem?: boolean
  /** Inside an optional object, nothing has to be filled in. */
  isRequired: boolean
  /** The control that has the focus when the dialog opens. */
  first?: Control
}

function errorOf({ path, isItem }: Place, name: string): string {
  if (!isItem) return `${member('errors', path + name)}?.[0]`
  const isPlain = /^[\w.-]+$/.test(path + name)
  const at = isPlain
    ? `\`${path}\${index}.${name}\``
    : `${string(path)} + index + ${string(`.${name}`)}`
  return `errors[${at}]?.[0]`
}

/** An unticked box would pass for "no" while the form holds nothing, and a select cannot be emptied. */
function asEdited(control: Control, place: Place): Control {
  const isUnanswered = control.kind === 'boolean' && control.required
  if (isUnanswered && (place.isOptional || place.isItem))
    return asEdited({ ...control, kind: 'select', choices: YES_OR_NO }, place)
  if (control.kind !== 'select' || control.multiple || !control.nullable) return control
  return { ...control, choices: [{ label: 'None', value: null }, ...control.choices!] }
}

function printGroup(control: Control, place: Place, inputs: Inputs): Lines {
  const { name, label, required, multiple, children = [] } = control
  const value = member(place.owner, name, place.isOptional)
  const path = place.path + name
  const fields = (inner: Place): Lines => children.map((each) => printField(each, inner, inputs))
  const group = (...content: Lines[]): Lines =>
    tag(
      'fieldset',
      ['class="min-w-0 space-y-4 rounded-md border border-default p-4"'],
      `<legend class="m-0 px-1 text-sm font-medium">${text(label)}</legend>`,
      content,
    )
  if (!multiple) {
    const isRequired = place.isRequired && required
    return group(fields({ owner: value, path: `${path}.`, isOptional: true, isRequired }))
  }
  const button = (label: string, icon: string, action: string): Lines =>
    tag('UButton', [
      `label="${label}"`,
      `icon="i-lucide-${icon}"`,
      'color="neutral"',
      'variant="soft"',
      `@click="${action}"`,
    ])
  return group(
    tag(
      'div',
      [
        `v-for="(item, index) in ${value}"`,
        ':key="index"',
        'class="space-y-4 border-b border-default pb-4"',
      ],
      fields({
        owner: 'item',
        path: `${path}.`,
        isOptional: false,
        isItem: true,
        isRequired: true,
      }),
      button('Remove', 'minus', `${value}?.splice(index, 1)`),
    ),
    button('Add', 'plus', `form.setField(${string(`${path}.`)} + (${value}?.length ?? 0), {})`),
  )
}

function printField(given: Control, place: Place, inputs: Inputs): Lines {
  if (given.kind === 'group') return printGroup(given, place, inputs)
  const control = asEdited(given, place)
  const { name, label, kind, description } = control
  const value = member(place.owner, name, place.isOptional)
  const binding: Binding = { value, isNested: place.isOptional || place.isItem }
  if (place.isOptional) binding.set = (to) => `form.setField(${string(place.path + name)}, ${to})`
  else if (kind === 'file') binding.set = (to) => `${value} = ${to}`
  const error = `:error="${errorOf(place, name)}"`
  const labels = [attribute('label', label), attribute('description', description)]
  if (kind === 'boolean') return tag('UFormField', [error], inputs.print(control, binding, labels))
  return tag(
    'UFormField',
    [labels, error, control.required && place.isRequired && 'required'],
    inputs.print(control, binding, [
      given === place.first && /^(?:text|email|url)$/.test(kind) && 'autofocus',
      kind === 'password' && 'autocomplete="new-password"',
      'class="w-full"',
    ]),
  )
}

function typeOf({ kind, multiple, nullable, choices, children }: Control): string {
  if (kind === 'json') return 'unknown'
  const isText = !/number|boolean|file|group|select/.test(kind)
  const types = new Set<string>(choices?.map(({ value }) => typeof value))
  if (children) types.add(`{ ${children.map(propertyOf).join(', ')} }`)
  else if (!choices) types.add(isText ? 'string' : kind.replace('file', 'Blob'))
  const type = [...types].join(' | ')
  return (multiple ? `Array<${type}>` : type) + (nullable ? ' | null' : '')
}

const propertyOf = (control: Control): string => `${key(control.name)}?: ${typeOf(control)}`

/** The model of a union, whose own type lets only the fields of all its members be read. */
function printUnionModel({ controls, wrapper }: FormPlan): Lines {
  const values = wrapper ? `{ ${key(wrapper)}: Values }` : 'Values'
  return [
    '// The API takes one of several shapes, and the form has the fields of them all.',
    'interface Values {',
    indent(controls.map(propertyOf)),
    '}',
    `const model = props.form.model as Ref<unknown> as Ref<${values}>`,
  ]
}

/** What a required value is while nobody has touched it: "no", or empty. */
function startValueOf({ kind, multiple, nullable }: Control): string | undefined {
  const empty = multiple ? '[]' : { boolean: 'false', group: '{}' }[kind as string]
  return kind === 'file' ? undefined : empty && (nullable ? 'null' : empty)
}

function printStartValues({ form, parts }: FormDialog, owner: string): Lines {
  const lines = form.controls
    .filter((each) => each.required && each.default === undefined && startValueOf(each))
    .map((each) => `${member(owner, each.name)} ??= ${startValueOf(each)}`)
  if (!lines.length || !parts.includes('create')) return undefined
  return [
    '// A new row needs these, even if nobody touches them.',
    'watch(isOpen, () => {',
    // An edit would overwrite a stored value that no reply has shown.
    indent(parts.includes('update') && "if ('targetId' in props.form) return", lines),
    '})',
  ]
}

const SAVE = `// What went wrong, if no field shows it.
const problem = ref<string>()
watch([model, isOpen], () => (problem.value = undefined), { deep: true })

async function save() {
  const sent = JSON.stringify(model.value)
  await props.form.execute()
  await nextTick()
  const field = document.getElementById(id)?.querySelector<HTMLElement>('[aria-invalid=true]')
  // A visitor who has typed on keeps the focus.
  if (field && sent === JSON.stringify(model.value)) field.focus()
  if (field) return
  const [path, [message] = []] = Object.entries(errors.value)[0] ?? []
  problem.value = path ? \`\${path}: \${message}\` : (message ?? error.value?.summary)
}`

/** One form for both parts, if their fields are alike. A PATCH may require less than a POST. */
export function shareForm(create: FormPlan, update: FormPlan): FormPlan | undefined {
  // A new row cannot leave a required field empty, whatever an emptied input holds.
  const controls = create.controls.map((control, index) =>
    control.required && control.kind !== 'select' && update.controls[index]?.nullable
      ? { ...control, nullable: true }
      : control,
  )
  const shared = { ...create, controls }
  const outline = ({ controls, wrapper, isUnion }: FormPlan): string =>
    JSON.stringify([
      wrapper,
      isUnion,
      flatten(controls).map((each) => [
        each.name,
        each.kind,
        each.multiple,
        each.nullable,
        each.choices,
      ]),
    ])
  // TypeScript cannot call the `setField` of either of two bodies.
  const isFlat = controls.length > 0 && controls.every(({ children }) => !children)
  const isOneType = !!create.ref && create.ref === update.ref
  return outline(shared) === outline(update) && (isFlat || isOneType) ? shared : undefined
}

/** A component with the form of one part, or of both. */
export interface FormDialog {
  name: string
  parts: ('create' | 'update')[]
  form: FormPlan
}

export function formFiles(app: App, plan: Plan, dialog: FormDialog): Files {
  const { name, parts, form } = dialog
  const { controls, wrapper } = form
  const inputs = new Inputs()
  const ownerIn = (model: string): string => (wrapper ? member(model, wrapper) : model)
  const path = wrapper ? `${wrapper}.` : ''
  const place: Place = {
    owner: ownerIn('model'),
    path,
    isOptional: false,
    isRequired: true,
    first: controls[0],
  }
  const whole: Control = {
    name: '',
    label: '',
    kind: 'json',
    required: true,
    nullable: false,
    multiple: false,
  }
  const fields = controls.length
    ? controls.map((control) => printField(control, place, inputs))
    : tag(
        'UFormField',
        ['label="Values"'],
        inputs.print(whole, { value: 'model' }, ['class="w-full"']),
      )
  const isUnion = form.isUnion && controls.length > 0
  const formType = `${plan.connectorType}[${parts.map(string).join(' | ')}]`

  const script = paragraphs(
    [
      isUnion && "import type { Ref } from 'vue'",
      importsOf(app, {
        types: [plan.connectorType],
        nuxt: ['nextTick', 'ref', 'useId', 'watch'],
        components: inputs.components,
      }),
    ],
    [
      `const props = defineProps<{ form: ${formType}, title: string }>()`,
      `const { ${isUnion ? '' : 'model, '}errors, error, loading } = props.form`,
      'const { isOpen, close } = props.form.ui',
      'const id = useId()',
    ],
    isUnion && printUnionModel(form),
    inputs.declarations(),
    printStartValues(dialog, ownerIn('model.value')),
    SAVE,
  )
  // A correction of a row that is being created could only make a second row.
  const isNew = parts.includes('update') ? ` && !('targetId' in form)` : ''
  const inert = parts.includes('create') && `:inert="loading${isNew}"`
  const template = tag(
    'UModal',
    [
      'v-model:open="isOpen"',
      ':title="title"',
      STAYS_WHILE_LOADING,
      `:ui="{ footer: 'flex-wrap justify-end' }"`,
    ],
    tag(
      'template',
      ['#body'],
      tag('form', [':id="id"', inert, 'class="space-y-4"', '@submit.prevent="save"'], fields),
    ),
    `<template #footer>
  <UAlert v-if="problem" :title="problem" role="alert" color="error" variant="subtle" />
  <UButton label="Cancel" color="neutral" variant="ghost" :disabled="loading" @click="close" />
  <UButton :label="loading ? 'Saving…' : 'Save'" type="submit" :form="id" />
</template>`,
  )
  return { [`components/${name}.vue`]: component(script, template), ...inputs.files(app) }
}
