import { features } from '../features.ts'
import { matchingRules } from '../rules.ts'

features.rules = matchingRules
