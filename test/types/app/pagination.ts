import { expectTypeOf } from 'vitest'
import type { Hit } from '#openapi/paged'

// The reply has two lists, and the document tells which is paged.
const hits = useFetchPagedListHits({}, { paginated: true })
expectTypeOf(hits.data.value).toEqualTypeOf<Hit[] | undefined>()
expectTypeOf(
  useFetchPagedListHits({}, { paginated: true, pick: ['id'] }).data.value!,
).toEqualTypeOf<{ id: number }[]>()
expectTypeOf(usePagedHitsConnector({ paginated: true }).getAll.items.value).toEqualTypeOf<Hit[]>()
// @ts-expect-error without pagination, startAt is required
useFetchPagedListHits({})

const paginationConfig = { meta: { fields: { dataKey: 'warnings' } } } as const
expectTypeOf(
  useFetchPagedListHits({ startAt: 0 }, { paginated: true, paginationConfig }).data.value,
).toEqualTypeOf<string[] | undefined>()

useFetchPagedSearch({ body: { text: 'a' } }, { paginated: true })
// @ts-expect-error without pagination, the body needs its offset
useFetchPagedSearch({ body: { text: 'a' } })

$fetchPagedSearch(
  { body: { text: 'a', startAt: 0 } },
  {
    onUploadProgress: (progress) =>
      expectTypeOf(progress).toEqualTypeOf<{ loaded: number; total: number | undefined }>(),
  },
)
