const OFFICE: Record<string, unknown> = {
  suppliers: [
    { id: 1, name: 'Crunch & Co', goods: 'Dry food', discount: 12 },
    { id: 2, name: 'Hay Days', goods: 'Bedding', discount: 8 },
    { id: 3, name: 'Squeak Works', goods: 'Toys', discount: 20 },
  ],
  takings: { euros: 1284 },
}

export default defineEventHandler((event) => {
  if (getHeader(event, 'x-office-key') !== useRuntimeConfig(event).officeApiSecret)
    return problem(401, 'The office key is missing.')
  return OFFICE[getRouterParam(event, 'resource')!] ?? problem(404, 'The office has no such list.')
})
