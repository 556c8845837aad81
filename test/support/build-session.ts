import { buildCopy } from './build-copy.ts'
import { sessionApp } from './paths.ts'

export const setup = () => buildCopy('session', sessionApp)
