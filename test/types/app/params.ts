import { expectTypeOf } from 'vitest'
import type {
  AddPetBody,
  AddPetParams,
  GetPetParams,
  ListPetsParams,
  Pet,
  Status,
  UploadScanParams,
} from '#openapi'
import type { Pet as V2Pet } from '#openapi/v2'

const petId = ref(1)
const status = ref<Status>()

useFetchGetPet({ path: { petId: 1 } })
useFetchGetPet({ petId })
useFetchGetPet({ path: computed(() => ({ petId: 1 })) })
useFetchGetPet(() => ({ petId: petId.value }))
useFetchGetPet(reactive({ path: { petId } }))
useFetchGetPet(computed(() => ({ path: { petId: 1 } })))
useFetchGetPet(
  { petId: 1 } satisfies GetPetParams,
  {
    server: false,
    lazy: true,
    deep: true,
    dedupe: 'defer',
    watch: [status],
    retry: 2,
    credentials: 'include',
  },
  'key',
)
useFetchListPets()
useFetchListPets({ status, headers: { 'X-Shop': () => 'north' } })
useFetchAddPet({ body: reactive<AddPetBody>({ name: 'Rex' }) })
useFetchAddPet({ body: { name: ref('Rex'), chipCode: 'c' } })
useFetchUploadScan({ body: { photo: ref(new File([], 'a')) } })
useFetchUploadScan({ body: new FormData() })

// @ts-expect-error params are required
useFetchGetPet()
// @ts-expect-error no path value
useFetchGetPet({ path: {} })
// @ts-expect-error no path value
$fetchGetPet({})
// @ts-expect-error a number is needed
useFetchGetPet({ petId: '1' })
// @ts-expect-error not in the enum
useFetchListPets({ query: { status: 'lost' } })
// @ts-expect-error no such parameter
useFetchListPets({ colour: 'red' })
// @ts-expect-error no such option
useFetchListPets({}, { lazzy: true })
// @ts-expect-error the body is required
useFetchAddPet({})
// @ts-expect-error a read-only field
useFetchAddPet({ body: { id: 1, name: 'Rex' } })

// A call that waits may be completed later.
useFetchGetPet({ petId: ref<number>() }, { enabled: () => true })
const { execute } = useFetchAddPet(undefined, { immediate: false })
execute({ body: { name: 'Rex' } })
execute(new SubmitEvent('submit'))
// @ts-expect-error overrides are typed
execute({ body: { name: 1 } })

// Media types select the body and the data.
$fetchAddPet({ headers: { 'content-type': 'text/csv' }, body: 'a,b' })
// @ts-expect-error not the body of that type
$fetchAddPet({ headers: { 'content-type': 'text/csv' }, body: { name: 'Rex' } })
// @ts-expect-error not declared
$fetchAddPet({ headers: { 'content-type': 'application/xml' }, body: '' })
// @ts-expect-error not declared
$fetchListPets({ headers: { accept: 'image/png' } })
expectTypeOf(await $fetchListPets({ headers: { accept: 'text/*' } })).toEqualTypeOf<string>()
expectTypeOf(await $fetchListPets({}, { headers: { accept: 'text/csv' } })).toEqualTypeOf<string>()
expectTypeOf(await $fetchListPets()).toEqualTypeOf<Pet[]>()
expectTypeOf(await $fetchGetReport()).toEqualTypeOf<Blob>()
expectTypeOf(await $fetchDeletePet({ petId })).toEqualTypeOf<null>()
expectTypeOf(await $fetchV2GetPet({ petId: 'a' })).toEqualTypeOf<V2Pet>()

export function wrap(
  one: Ref<GetPetParams>,
  many: ListPetsParams,
  added: AddPetParams,
  scan: UploadScanParams,
) {
  return [
    useFetchGetPet(one),
    useAsyncDataListPets(many),
    $fetchAddPet(added),
    useFetchUploadScan(scan),
  ]
}

$fetchAddPet(
  { body: { name: 'Rex' } },
  {
    invalidate: 'listPets',
    onRequest: ({ body }) => ({ body: { ...body, name: body.name.trim() } }),
  },
)
