// A module of ours, so that its chunk holds only this export and pages do not prefetch it.
export { minimatch } from 'minimatch'
