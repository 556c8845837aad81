import { defineNuxtPlugin } from '#app'
import type { Plugin } from '#app'
import '../features/auth.ts'
import '../features/pagination.ts'
import '../features/pick.ts'
import '../features/reload.ts'
import '../features/rules.ts'

// The imports are the point: this is loaded wherever bundle size does not matter.
const plugin: Plugin = defineNuxtPlugin({ name: 'openapi:features' })
export default plugin
