import { type App, importsOf } from './app.ts'
import { attribute, component, member, paragraphs, tag } from './markup.ts'
import type { Plan } from './plan.ts'

/** A dialog that closed during its request would have nowhere to show a failure. */
export const STAYS_WHILE_LOADING = [':dismissible="!loading"', ':close="!loading"']

export function deleteDialog(app: App, { connectorType, noun, table: { title } }: Plan): string {
  const script = paragraphs(importsOf(app, { types: [connectorType] }), [
    `const props = defineProps<{ del: ${connectorType}['del'] }>()`,
    `const { ${title ? 'staged, ' : ''}error, loading, execute } = props.del`,
    'const { isOpen, close } = props.del.ui',
  ])
  const description = title
    ? `:description="\`\${${member('staged', title.name, true)} ?? 'It'} will be gone for good.\`"`
    : 'description="It will be gone for good."'
  const template = tag(
    'UModal',
    [
      'v-model:open="isOpen"',
      attribute('title', `Delete this ${noun}?`),
      description,
      STAYS_WHILE_LOADING,
      `:ui="{ footer: 'flex-wrap justify-end' }"`,
    ],
    `<template #footer>
  <UAlert v-if="error" :title="error.summary" role="alert" color="error" variant="subtle" />
  <UButton label="Cancel" color="neutral" variant="ghost" :disabled="loading" @click="close" />
  <UButton label="Delete" color="error" :loading="loading" @click="void execute()" />
</template>`,
  )
  return component(script, template)
}
