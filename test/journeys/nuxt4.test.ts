import { copyFixture } from '../support/files.ts'
import { nuxt } from '../support/paths.ts'
import { describeJourneys } from './journeys.ts'

describeJourneys(copyFixture('journeys'), nuxt, { isNuxt3: false })
