import { type App, importsOf } from './app.ts'
import { component, paragraphs } from './markup.ts'

// The two inputs that Nuxt UI lacks. An app gets one only when a form needs it.

export function dateTimeInput(app: App): string {
  const script = `const moment = defineModel<string | Date | null>()

// The input speaks local time without a zone, and the API needs the zone.
const local = computed({
  get() {
    const date = new Date(moment.value ?? '')
    date.setMinutes(date.getMinutes() - date.getTimezoneOffset())
    return date.toJSON()?.slice(0, 16) ?? ''
  },
  set: text => (moment.value = new Date(text).toJSON() ?? undefined),
})`
  return component(
    paragraphs(importsOf(app, { nuxt: ['computed'] }), script),
    '<UInput v-model="local" type="datetime-local" />',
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
