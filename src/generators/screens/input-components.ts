import { type App, importsOf } from './app.ts'
import { component, paragraphs } from './markup.ts'

// The two inputs that Nuxt UI lacks. An app gets one only when a form needs it.

export function dateTimeInput(app: App): string {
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

export function jsonTextarea(app: App): string {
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
