import { defineCommand } from 'citty'

export const add = defineCommand({
  meta: {
    name: 'add',
    description: 'Write a Nuxt UI screen for a resource of this Nuxt app, or its sign-in page',
  },
  args: {
    resource: {
      type: 'positional',
      required: false,
      description: 'A resource such as pets, or sign-in. Leave it out to list them',
    },
    api: { type: 'string', valueHint: 'name', description: 'The named API that has it' },
  },
  // The other commands start without Nuxt's kit and the generators.
  async run({ args }) {
    const { addScreen } = await import('./screens.ts')
    await addScreen(args.resource, args.api)
  },
})
