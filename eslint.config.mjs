import js from '@eslint/js'
import { defineConfig } from 'eslint/config'
import { importX } from 'eslint-plugin-import-x'
import globals from 'globals'
import tseslint from 'typescript-eslint'

const ALGORITHMS = ['cluster', 'partition', 'legalize', 'global', 'detail', 'discrete', 'floorplan', 'macro']
ALGORITHMS.push('route', 'congestion', 'timing', 'constraints', 'stack', 'recipes')
const inLib = (...folders) => folders.map((folder) => `lib/${folder}`)

/** Each layer may import only from those before it. */
const LAYERS = [
  ...inLib('model', 'numeric', 'compute', 'run', 'formats'),
  'datasets',
  ...inLib(...ALGORITHMS, 'tasks', 'study', 'view'),
  'kernel',
]
const zones = [
  ...LAYERS.slice(0, -1).map((layer, i) => ({ target: layer, from: LAYERS.slice(i + 1) })),
  { target: 'lib/*.ts', from: 'kernel' },
  { target: inLib(...ALGORITHMS), from: 'datasets', message: 'A placer must not see the answers.' },
]

export default defineConfig(
  { ignores: ['dist', 'reports', '.venv'] },
  js.configs.recommended,
  tseslint.configs.recommended,
  { languageOptions: { globals: globals.node } },
  { files: ['**/*.js'], rules: { '@typescript-eslint/no-require-imports': 'off' } },
  { files: ['test/**'], languageOptions: { globals: globals.mocha } },
  {
    files: ['{lib,datasets,kernel}/**/*.ts'],
    ignores: ['lib/compute/assembly/**'],
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    plugins: { 'import-x': importX },
    settings: {
      'import-x/extensions': ['.ts'],
      'import-x/parsers': { '@typescript-eslint/parser': ['.ts'] },
      'import-x/resolver-next': [
        importX.createNodeResolver({ extensions: ['.ts'], extensionAlias: { '.js': ['.ts'] } }),
      ],
    },
    rules: {
      '@typescript-eslint/consistent-type-imports': [
        'error',
        { fixStyle: 'inline-type-imports', disallowTypeAnnotations: false },
      ],
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-empty-object-type': ['error', { allowInterfaces: 'with-single-extends' }],
      '@typescript-eslint/no-unsafe-declaration-merging': 'off',
      'import-x/no-cycle': ['error', { ignoreExternal: true }],
      'import-x/no-restricted-paths': ['error', { zones }],
    },
  },
  {
    files: [`lib/{${ALGORITHMS}}/**`],
    rules: {
      'no-console': 'error',
      'no-restricted-globals': ['error', 'performance', 'Date', 'process'],
      'no-restricted-properties': ['error', { object: 'Math', property: 'random' }],
    },
  },
)
