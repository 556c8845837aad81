export { attach } from './attach.ts'
export { beginEdits } from './optimistic.ts'
export { fetchCached, reuseFor } from './reuse.ts'
