// Its own module, so that the lazy chunk holds only this export.
export { minimatch } from 'minimatch'
