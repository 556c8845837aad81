import { features } from '../features.ts'
import { authenticate } from '../auth.ts'

features.auth = authenticate
