import { features } from '../features.ts'
import { authenticate } from '../pipeline/auth.ts'

features.auth = authenticate
