import { buildCopy } from './build-copy.ts'
import { proxyApp } from './paths.ts'

export const setup = () => buildCopy('proxy', proxyApp)
