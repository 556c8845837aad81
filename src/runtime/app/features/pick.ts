import { features } from '../features.ts'
import { pick } from '../pipeline/pick.ts'

features.pick = pick
