import { expectTypeOf } from 'vitest'
import { createMock } from '#openapi/mock'
import { createSdk, type Pet } from '#openapi/sdk'

export default defineApiMock({
  getPet({ params, fake }) {
    expectTypeOf(params.petId).toEqualTypeOf<number>()
    expectTypeOf(params.path.petId).toEqualTypeOf<number>()
    expectTypeOf(fake()).toEqualTypeOf<Pet>()
    return params.petId ? { ...fake(), name: 'Rex' } : new Response(null, { status: 404 })
  },
  addPet: async ({ params, fake }) => ({ ...fake(), name: params.body.name }),
})

export const v2 = defineV2ApiMock({})

// @ts-expect-error A name is text.
defineApiMock({ getPet: ({ fake }) => ({ ...fake(), name: 1 }) })
// @ts-expect-error There is no such operation.
defineApiMock({ getPetByName: () => new Response() })

createSdk({ fetch: createMock({ seed: 2, handlers: { getPet: ({ fake }) => fake() } }).fetch })
