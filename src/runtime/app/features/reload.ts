import { features } from '../features.ts'
import { invalidate } from '../composables/reload.ts'

features.reload = invalidate
