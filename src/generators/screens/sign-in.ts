import { UserError } from '../../errors.ts'
import { routeOf } from '../../document/model.ts'
import { joinLines } from '../code.ts'
import { sentProperties } from '../connectors/fields.ts'
import { bodySchema, findWrapper } from '../inference/rows.ts'
import { squash } from '../inference/words.ts'
import { planSession } from '../session/plan.ts'
import { DEFAULT_API, optionsPathOf, prefixOf } from '../settings.ts'
import { type App, importsOf, type Screen } from './app.ts'
import { type Control, controlOf, isUnion } from './controls.ts'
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
} from './markup.ts'
import { routeBaseOf } from './plan.ts'

const LOGIN = /^(?:user(?:name)?|e?mail(?:address)?|login|identifier|identity|name)$/

/** The key of a page's meta that asks for a visitor who is signed in. */
export function guardOf({ settings }: App): string {
  return `requires${prefixOf(settings.name)}SignIn`
}

interface Credentials {
  controls: Control[]
  /** The code of the params of `signIn`. */
  params: string
}

function findCredentials({ api, settings }: App): Credentials {
  const operation = planSession(api, settings)?.operations.signIn
  if (!operation)
    throw new UserError(
      `A sign-in page needs the API's own operation. Add "nuxtServer" to ${optionsPathOf(settings.name)}.generators, and set ${optionsPathOf(settings.name)}.session: { signIn: '<operationId>' }.`,
    )
  const body = bodySchema(operation)
  const wrapper = findWrapper(api, body)
  const place = body ? 'body' : 'query'
  const parameters = operation.parameters.filter((each) => each.required || each.in === 'query')
  const properties = body
    ? sentProperties(api, wrapper?.schema ?? body, 'request')
    : parameters.filter((each) => each.in === 'query' && !each.provided)
  const all = properties.map((property) => controlOf(api, property))
  const isLogin = ({ name }: Control): boolean => LOGIN.test(squash(name))
  const login = all.find((each) => isLogin(each) && each.required) ?? all.find(isLogin)
  // OAuth's optional fields, such as `client_secret`, are not for a visitor.
  const controls = all.filter(
    (each) => each.required || each === login || squash(each.name) === 'password',
  )
  const isTyped = ({ kind, multiple }: Control): boolean =>
    !multiple && /text|email|url|password|number|boolean|select/.test(kind)
  const needsMore = parameters.some((each) => each.required && !each.provided && each.in !== place)
  if (!controls.length || !controls.every(isTyped) || needsMore || (body && isUnion(api, body)))
    throw new UserError(
      `There is no sign-in page for ${routeOf(operation)}: it does not take plain fields, such as a name and a password. Write one with useApiSession().`,
    )
  const values = wrapper ? `{ ${key(wrapper.name)}: credentials }` : 'credentials'
  return { controls, params: `{ ${place}: ${values} }` }
}

function startValueOf({ kind, choices, default: given }: Control): string {
  const values = choices?.map(({ value }) => scalar(value)) ?? []
  if (choices) return `${values[0]} as ${values.length > 1 ? values.join(' | ') : 'const'}`
  return scalar(given ?? { number: 0, boolean: false }[kind as string] ?? '')
}

function printField(control: Control, inputs: Inputs): Lines {
  const { name, label, kind, choices } = control
  if (choices?.length === 1) return undefined
  const binding = { value: member('credentials', name) }
  if (kind === 'boolean') return inputs.print(control, binding, [attribute('label', label)])
  const hint = kind === 'password' ? 'current-password' : LOGIN.test(squash(name)) && 'username'
  return tag(
    'UFormField',
    [attribute('label', label)],
    inputs.print(control, binding, [
      hint && `autocomplete="${hint}"`,
      'required',
      'class="w-full"',
    ]),
  )
}

function signInPage(app: App, session: string): string {
  const { controls, params } = findCredentials(app)
  const inputs = new Inputs()
  const fields = controls.map((control) => printField(control, inputs))
  // A schema of the document may have taken the name.
  const hasErrorType = !app.api.schemas.has('ApiError')
  const values = controls.map((control) => `${key(control.name)}: ${startValueOf(control)}`)
  const script = paragraphs(
    importsOf(app, {
      types: hasErrorType ? ['ApiError'] : [],
      api: ['useApiSession'],
      nuxt: ['navigateTo', 'reactive', 'ref', 'useHead', 'useRoute'],
    }),
    "useHead({ title: 'Sign in' })",
    [
      'const route = useRoute()',
      `const { isSignedIn, signIn, signOut } = await ${session}`,
      list('const credentials = reactive({', values, '})'),
      'const loading = ref(false)',
      'const problem = ref<string>()',
    ],
    inputs.declarations(),
    String.raw`async function submit() {
  loading.value = true
  problem.value = undefined
  try {
    await signIn(${params})
    // A link from elsewhere must not send the visitor on to another site.
    const next = String(route.query.next)
    if (/^\/(?![/\\\s])/.test(next)) await navigateTo(next, { replace: true })
  } catch (error) {
    problem.value = (error as ${hasErrorType ? 'ApiError' : '{ summary: string }'}).summary
  } finally {
    loading.value = false
  }
}`,
  )
  const card = tag(
    'UCard',
    ['class="w-full max-w-sm"'],
    tag(
      'div',
      ['v-if="isSignedIn && !loading"', 'class="space-y-4"'],
      '<h1 class="text-xl font-semibold text-highlighted">You are signed in</h1>',
      '<UButton label="Sign out" color="neutral" variant="outline" block @click="signOut" />',
    ),
    tag(
      'form',
      ['v-else', 'method="post"', 'class="space-y-4"', '@submit.prevent="submit"'],
      '<h1 class="text-xl font-semibold text-highlighted">Sign in</h1>',
      fields,
      '<UAlert v-if="problem" :title="problem" role="alert" color="error" variant="subtle" />',
      '<UButton label="Sign in" type="submit" :loading="loading" block />',
    ),
  )
  return component(script, tag('main', ['class="grid min-h-dvh place-items-center p-4"'], card))
}

export function generateSignIn(app: App): Screen {
  const { name } = app.settings
  const session = `useApiSession(${name === DEFAULT_API ? '' : string(name)})`
  const route = `${routeBaseOf(app)}/sign-in`
  const guard = `definePageMeta({ ${guardOf(app)}: true })`
  const middleware = paragraphs(
    importsOf(app, { api: ['useApiSession'], nuxt: ['defineNuxtRouteMiddleware', 'navigateTo'] }),
    `// Guards each page that has ${guard}.
export default defineNuxtRouteMiddleware(async (to) => {
  if (!to.meta.${guardOf(app)}) return
  const { isSignedIn } = await ${session}
  if (!isSignedIn.value) return navigateTo({ path: ${string(route)}, query: { next: to.fullPath } })
})`,
  )
  const plugin = paragraphs(
    importsOf(app, {
      api: ['useApiSession'],
      nuxt: ['defineNuxtPlugin', 'navigateTo', 'useRouter', 'watch'],
    }),
    `// Leaves a guarded page when the session ends, also by a sign-out in another tab.
export default defineNuxtPlugin(() => {
  const { currentRoute } = useRouter()
  watch(${session}.isSignedIn, (isSignedIn) => {
    const { meta, fullPath } = currentRoute.value
    if (!isSignedIn && meta.${guardOf(app)}) navigateTo({ path: ${string(route)}, query: { next: fullPath } })
  })
})`,
  )
  const fileName = route.slice(1).replace('/', '-')
  return {
    route,
    files: {
      [`pages${route}.vue`]: signInPage(app, session),
      [`middleware/${fileName}.global.ts`]: joinLines(middleware),
      [`plugins/${fileName}.client.ts`]: joinLines(plugin),
    },
    notes: [`It guards each page that has ${guard}.`],
  }
}
