import js from '@eslint/js'
import { defineConfig } from 'eslint/config'
import { importX } from 'eslint-plugin-import-x'
import globals from 'globals'
import tseslint from 'typescript-eslint'

const under = (folder, ...names) => names.map((name) => `${folder}/${name}/**`)
const PLACING = [
  'run',
  'legalize',
  'global',
  'detail',
  'discrete',
  'macro',
  'congestion',
  'timing',
  'constraints',
  'flows',
]
const RECIPES = 'lib/papers/*/!(*claims|figure).ts'
const ALGORITHMS = [
  'lib/core/cluster/**',
  ...under('lib', 'partition', 'floorplan', 'place', 'route', 'stack'),
  RECIPES,
]

/** Each layer may import only from those before it. */
const LAYERS = [
  ...under('lib/core', 'model', 'numeric', 'reflection', 'kernels', 'tables', 'run', 'formats', 'cluster'),
  'datasets/**',
  ...under('lib', 'partition', 'floorplan'),
  ...under('lib/place', ...PLACING),
  'lib/place/*.ts',
  ...under('lib', 'route', 'stack', 'external'),
  RECIPES,
  'lib/flows/**',
  ...under('lib/lab', 'study', 'compare', 'ledger', 'view'),
  'lib/papers/*/@(*claims|figure).ts',
  'lib/papers/*.ts',
  'kernel/**',
]
const zones = [
  ...LAYERS.slice(0, -1).map((layer, i) => ({ target: layer, from: LAYERS.slice(i + 1) })),
  { target: 'lib/*.ts', from: 'kernel/**' },
  { target: ALGORITHMS, from: 'datasets/**', message: 'A placer must not see the answers.' },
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
    ignores: ['lib/core/kernels/assembly/**'],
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
    files: ALGORITHMS,
    rules: {
      'no-console': 'error',
      'no-restricted-globals': ['error', 'performance', 'Date', 'process'],
      'no-restricted-properties': ['error', { object: 'Math', property: 'random' }],
    },
  },
)
