import { features } from '../features.ts'
import { createPager } from '../pagination/pager.ts'

features.pagination = createPager
