import vue from '@vitejs/plugin-vue'
import { build } from 'vite'

/** The DevTools page ships built, so an app installs and compiles nothing for it. */
export async function buildDevtoolsPage(): Promise<void> {
  // Under a test runner, Vue would come in its development build.
  process.env.NODE_ENV = 'production'
  await build({
    configFile: false,
    root: 'src/devtools/page',
    base: './',
    logLevel: 'warn',
    plugins: [vue({ features: { optionsAPI: false } })],
    build: {
      outDir: '../../../dist/devtools/page',
      emptyOutDir: true,
      target: 'esnext',
      // Lowering `light-dark()` would tie it to the system, and DevTools has a switch of its own.
      cssTarget: ['chrome123', 'firefox120', 'safari17.5'],
      assetsInlineLimit: 0,
      license: { fileName: 'LICENSES.md' },
    },
  })
}
