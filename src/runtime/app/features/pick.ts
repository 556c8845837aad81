import { features } from '../features.ts'
import { pick } from '../pick.ts'

features.pick = pick
