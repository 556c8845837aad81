import { features } from '../features.ts'
import { invalidate } from '../reload.ts'

features.reload = invalidate
