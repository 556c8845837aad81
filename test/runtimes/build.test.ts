import { serveBuild } from '../support/nuxt.ts'
import { env, tellStories } from './stories.ts'

tellStories(await serveBuild(process.env.MATRIX_APP, env))
