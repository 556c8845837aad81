import { UserError } from './errors.ts'

function isAtLeast(version: string, major: number, minor: number): boolean {
  const [ownMajor = 0, ownMinor = 0] = version.split('.').map(Number)
  return ownMajor > major || (ownMajor === major && ownMinor >= minor)
}

export function checkNode(version = process.versions.node): void {
  if (!isAtLeast(version, 22, 18) || version.startsWith('23.'))
    throw new UserError(
      `nuxt-openapi-composables needs Node 22.18, or 24 or later, and this is Node ${version}.`,
    )
}

export function checkNuxt(version: string): void {
  const supported = version.startsWith('3.')
    ? isAtLeast(version, 3, 21)
    : isAtLeast(version, 4, 3) && !isAtLeast(version, 6, 0)
  if (!supported)
    throw new UserError(
      'nuxt-openapi-composables needs Nuxt 5, Nuxt 4.3 or a later 4, or Nuxt 3.21, ' +
        `and this is Nuxt ${version}.`,
    )
}
