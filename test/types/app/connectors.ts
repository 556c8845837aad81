import { expectTypeOf } from 'vitest'
import type * as z from 'zod'
import { type AddPetBody, addPetBodySchema, type Order, type Pet } from '#openapi'

const { getAll, get, create, update, del } = usePetsConnector(() => ({ status: 'sold' }), {
  createSchema: (schema) => schema.omit({ notes: true }),
  onSuccess: (_, { operation }) =>
    expectTypeOf(operation).toEqualTypeOf<'get' | 'create' | 'update' | 'delete'>(),
})

expectTypeOf(getAll.items.value).toEqualTypeOf<Pet[]>()
expectTypeOf(await get.load(1)).toEqualTypeOf<Pet | undefined>()
expectTypeOf(await create.execute({ name: 'Rex' })).toEqualTypeOf<Pet | undefined>()
del.onSuccess((pet) => expectTypeOf(pet).toEqualTypeOf<Pet>())
update.ui.open(getAll.items.value[0])
// @ts-expect-error ids are numbers
get.load('1')
// @ts-expect-error not in the enum
create.setField('status', 'lost')

getAll.columns.value.map(({ key }) => getAll.items.value[0]?.[key])
create.fields.value.map(({ key }) => create.model.value[key])
expectTypeOf((await useNotesConnector()).update.model.value.note.text).toEqualTypeOf<
  string | undefined
>()

const orders = useOrdersConnector({ shop: 'north' }, { paginated: true })
expectTypeOf(orders.getAll.items.value).toEqualTypeOf<Order[]>()
expectTypeOf(orders).not.toHaveProperty('create')
// @ts-expect-error a nested resource needs its path values
useOrdersConnector()

expectTypeOf<z.infer<typeof addPetBodySchema>>().toExtend<AddPetBody>()
addPetBodySchema.parse({} as AddPetBody satisfies z.input<typeof addPetBodySchema>)
