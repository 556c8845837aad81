// Installs and builds whatever is missing or stale. Plain JavaScript, since it runs before Node 24 is installed.
import { execSync } from 'node:child_process'
import { readdirSync, statSync } from 'node:fs'

/** @param {string} path */
const changedAt = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0
const sourceChangedAt = Math.max(
  ...readdirSync('src', { recursive: true }).map((file) => changedAt(`src/${file}`)),
)

if (changedAt('node_modules/.package-lock.json') < changedAt('package-lock.json'))
  execSync('npm ci', { stdio: 'inherit' })
else if (changedAt('dist/module.js') < sourceChangedAt)
  execSync('npm run build', { stdio: 'inherit' })
