import { features } from '../features.ts'
import { matchingRules } from '../pipeline/rules.ts'

features.rules = matchingRules
