import { cpSync, globSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { type DefaultTheme, defineConfig } from 'vitepress'
import llms from 'vitepress-plugin-llms'

const { name, description } = JSON.parse(readFileSync('package.json', 'utf8'))

/** Each page is listed under its own heading. */
function group(text: string, folder: string, pages: string): DefaultTheme.SidebarItem {
  const items = pages.split(' ').map((page) => ({
    text: /^# (.*)/.exec(readFileSync(`${folder}${page}.md`, 'utf8'))![1]!.replaceAll('`', ''),
    link: `/${folder}${page}`,
  }))
  return { text, items }
}

const guides = (text: string, pages: string): DefaultTheme.SidebarItem =>
  group(text, 'docs/guides/', pages)

export default defineConfig({
  title: name,
  description,
  // The site has the repository's own layout, so that one link works in both.
  srcExclude: ['{.tmp,bench,dist,playground,scripts,src,test}/**'],
  rewrites: { 'README.md': 'index.md' },
  head: [['link', { rel: 'icon', href: 'data:,' }]],
  vite: { plugins: [llms({ title: name, description, excludeIndexPage: false })] },
  // The site also serves each page as Markdown, which links to the images by their own names.
  buildEnd({ outDir }) {
    for (const image of globSync('docs/*.png')) cpSync(image, join(outDir, image))
  },
  themeConfig: {
    search: { provider: 'local' },
    sidebar: [
      group('Start', 'docs/', 'tutorial'),
      guides('Call the API', 'composables callbacks pagination caching streams progress sdk'),
      guides('Build screens', 'screens connectors values'),
      guides('Keep secrets', 'signing-in credentials server-routes'),
      guides('Fit your API', 'documents backends migrating'),
      guides('Develop', 'mock devtools testing'),
      group(
        'Reference',
        'docs/reference/',
        'options cli types requests freshness use-fetch limits performance troubleshooting',
      ),
      group('The project', '', 'CHANGELOG CONTRIBUTING ARCHITECTURE SECURITY'),
    ],
  },
})
