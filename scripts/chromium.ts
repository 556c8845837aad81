import type { LaunchOptions } from 'playwright-core'

/** `CHROMIUM_PATH`, else on Linux the binary that npm installed, else the system's Chrome. */
export async function chromiumOptions(): Promise<LaunchOptions> {
  const args = [
    '--disable-gpu',
    '--disable-quic',
    '--disable-background-networking',
    '--disable-component-update',
    '--disable-sync',
  ]
  if (process.env.CHROMIUM_PATH) return { args, executablePath: process.env.CHROMIUM_PATH }
  if (process.platform !== 'linux' || process.arch !== 'x64') return { args, channel: 'chrome' }
  const { default: bundled } = await import('@sparticuz/chromium')
  return { args, executablePath: await bundled.executablePath() }
}
