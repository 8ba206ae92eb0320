import js from '@eslint/js'
import { defineConfig } from 'eslint/config'
import { importX } from 'eslint-plugin-import-x'
import globals from 'globals'
import tseslint from 'typescript-eslint'

/** Each layer may import only from those before it. */
const LAYERS = [
  ...['model', 'numeric', 'compute', 'run', 'formats'].map((folder) => `lib/${folder}`),
  'datasets',
  ...[
    'cluster',
    'partition',
    'legalize',
    'global',
    'detail',
    'discrete',
    'floorplan',
    'macro',
    'route',
    'congestion',
    'timing',
    'constraints',
    'stack',
    'recipes',
    'study',
    'view',
  ].map((folder) => `lib/${folder}`),
  'kernel',
]
const zones = [
  ...LAYERS.slice(0, -1).map((layer, i) => ({ target: layer, from: LAYERS.slice(i + 1) })),
  { target: 'lib/*.ts', from: 'kernel' },
  {
    target: [
      'lib/cluster',
      'lib/partition',
      'lib/global',
      'lib/legalize',
      'lib/detail',
      'lib/discrete',
      'lib/floorplan',
      'lib/macro',
      'lib/route',
      'lib/congestion',
      'lib/timing',
      'lib/constraints',
      'lib/stack',
      'lib/recipes',
    ],
    from: 'datasets',
    message: 'A placer must not see the answers.',
  },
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
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-empty-object-type': ['error', { allowInterfaces: 'with-single-extends' }],
      '@typescript-eslint/no-unsafe-declaration-merging': 'off',
      'import-x/no-cycle': ['error', { ignoreExternal: true }],
      'import-x/no-restricted-paths': ['error', { zones }],
    },
  },
  {
    files: [
      'lib/{cluster,partition,global,legalize,detail,discrete,floorplan,macro,route,congestion,timing,constraints,stack,recipes}/**',
    ],
    rules: {
      'no-console': 'error',
      'no-restricted-globals': ['error', 'performance', 'Date', 'process'],
      'no-restricted-properties': ['error', { object: 'Math', property: 'random' }],
    },
  },
)
