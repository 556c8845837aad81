const config = defineApiPagination({
  meta: { fields: { dataKey: 'items' } },
  request: { params: { perPage: 'per_page' }, defaults: { perPage: 8 } },
})

export default defineNuxtPlugin(() => ({ provide: { getGlobalApiPagination: () => config } }))
