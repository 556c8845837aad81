import { existsSync } from 'node:fs'
import type { LaunchOptions } from 'playwright-core'

/** The full browser also asks for a favicon, which renders the app and upsets request counts. */
const PACKAGED = '/usr/bin/chromium-headless-shell'

/** `CHROMIUM_PATH`, else Debian's Chromium, else on Linux x64 npm's copy, else Chrome. */
export async function chromiumOptions(): Promise<LaunchOptions> {
  const args = [
    '--disable-gpu',
    '--disable-quic',
    '--disable-background-networking',
    '--disable-component-update',
    '--disable-sync',
  ]
  if (process.env.CHROMIUM_PATH) return { args, executablePath: process.env.CHROMIUM_PATH }
  if (existsSync(PACKAGED)) return { args, executablePath: PACKAGED }
  if (process.platform !== 'linux' || process.arch !== 'x64') return { args, channel: 'chrome' }
  const { default: bundled } = await import('@sparticuz/chromium')
  return { args, executablePath: await bundled.executablePath() }
}
