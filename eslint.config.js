import { createConfigForNuxt } from '@nuxt/eslint-config/flat'
import { createNodeResolver } from 'eslint-plugin-import-x'

/** Forbids a folder's files to import from the given places, which keeps data flowing one way. */
const forbid = (files, ...group) => ({
  files: [files],
  rules: {
    'no-restricted-imports': [
      'error',
      { patterns: [{ group, message: 'Imports flow one way: see ARCHITECTURE.md.' }] },
    ],
  },
})

const BUILD_TIME = [
  '**/document/*',
  '**/generators/**',
  '**/generation/*',
  '**/nuxt/*',
  '**/cli/*',
  '**/diff/*',
  '../../errors.ts',
  'node:*',
  '@nuxt/*',
]

const OUTSIDE_APP = [...BUILD_TIME, '**/server/*', '**/connectors/*']

export default createConfigForNuxt().append(
  { ignores: ['.tmp', 'playground/server/api', 'test/fixtures/released*/{api,sdk,server/api}'] },
  {
    files: ['src/**/*.ts'],
    rules: {
      '@typescript-eslint/explicit-module-boundary-types': 'error',
      '@typescript-eslint/no-explicit-any': 'error',
    },
  },
  {
    files: ['src/**/*.{ts,vue}'],
    settings: {
      'import-x/extensions': ['.ts', '.vue'],
      'import-x/parsers': { '@typescript-eslint/parser': ['.ts'], 'vue-eslint-parser': ['.vue'] },
      'import-x/resolver-next': [createNodeResolver()],
    },
    rules: { 'import/no-cycle': ['error', { ignoreExternal: true, includeTypes: true }] },
  },
  {
    files: ['**/{pages,layouts}/**/*.vue', '**/{app,error}.vue'],
    rules: { 'vue/multi-word-component-names': 'off' },
  },
  // Prettier decides how a tag ends.
  { files: ['**/*.vue'], rules: { 'vue/html-self-closing': 'off' } },
  forbid(
    'src/runtime/core/**',
    ...BUILD_TIME,
    '**/app/**',
    '**/server/*',
    '**/connectors/*',
    'vue',
    'h3',
    'ofetch',
    '\\#*',
  ),
  forbid('src/runtime/app/**', ...OUTSIDE_APP),
  forbid('src/runtime/app/pagination/**', ...OUTSIDE_APP, '../composables/*', 'vue', '\\#*'),
  forbid('src/runtime/app/cache/**', ...OUTSIDE_APP, '../composables/*', '../pagination/*'),
  forbid(
    'src/runtime/app/request/**',
    ...OUTSIDE_APP,
    '../composables/*',
    '../pagination/*',
    '../cache/*',
  ),
  forbid('src/runtime/connectors/**', ...BUILD_TIME, '**/server/*'),
  forbid(
    'src/runtime/server/**',
    ...BUILD_TIME,
    '!nuxt/server',
    '**/app/**',
    '**/connectors/*',
    'vue',
  ),
  forbid('src/runtime/devtools/**', ...BUILD_TIME, '**/app/**', '**/server/*', 'vue', '\\#*'),
  forbid('src/runtime/mock/**', ...BUILD_TIME, '**/app/**', '**/connectors/*', 'vue'),
  forbid(
    'src/document/**',
    '**/generators/**',
    '**/generation/*',
    '**/nuxt/*',
    '**/cli/*',
    '**/diff/*',
    '@nuxt/*',
  ),
  forbid('src/{generators,diff}/**', '**/generation/*', '**/nuxt/*', '**/cli/*', '@nuxt/*'),
  forbid('src/generation/**', '**/nuxt/*', '**/cli/*', '@nuxt/*'),
)
