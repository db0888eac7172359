import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import typescript from 'typescript-eslint';

/** A layer imports only from those before it. docs/architecture.md says why. */
const LAYERS = [
  'text',
  'syntax',
  'cmake',
  'preprocessor',
  'devicetree',
  'bindings',
  'kconfig',
  'project',
  'build',
  'c',
  'program',
  'hardware',
  'rules',
  'state',
  'features',
  'lsp',
  'cli',
];

/** Each of these may be imported in one place only. */
const CONFINED = [
  { regex: '^(node:)?fs(/|$)', owner: /\/(disk|code-cache)\.ts$/, message: 'Only the file host touches a workspace.' },
  { regex: '^(node:)?vm$', owner: 'server/src/cli/code-cache.ts', message: 'Only our own bundle is executed.' },
  { regex: '^vscode-language', owner: 'server/src/lsp/', message: 'Only lsp/ knows the protocol.' },
  {
    regex: '^(web-tree-sitter|yaml)$',
    owner: 'server/src/syntax/',
    message: 'Only syntax/ knows the parsing libraries.',
  },
  { regex: '^vscode$|(^|/)client/', owner: 'client/', message: 'The server knows no editor.' },
  { regex: '^(node:)?worker_threads$', owner: /\/search-(thread|worker)\.ts$/, message: 'Only searches have threads.' },
  {
    regex: '^(node:)?(child_process|https?|net)$',
    owner: 'nobody',
    message: 'Nothing is executed or fetched.',
  },
];

function importsOf(place, layer) {
  const later = LAYERS.slice(LAYERS.indexOf(layer) + 1);
  const patterns = CONFINED.filter(
    ({ owner }) => !(typeof owner === 'string' ? place.startsWith(owner) : owner.test(place)),
  ).map(({ regex, message }) => ({
    regex,
    message,
  }));
  if (later.length > 0)
    patterns.push({
      regex: `^(\\.\\./)+(${later.join('|')})/`,
      message: `${layer}/ may import only from the layers before it.`,
    });
  return {
    files: [place.endsWith('/') ? `${place}**` : place],
    rules: { 'no-restricted-imports': ['error', { patterns }] },
  };
}

const nodeGlobals = Object.fromEntries(
  ['process', 'console', 'Buffer', 'setTimeout', 'clearTimeout', 'performance'].map((name) => [name, 'readonly']),
);

export default defineConfig(
  { ignores: ['dist', '**/node_modules'] },
  js.configs.recommended,
  typescript.configs.recommended,
  { languageOptions: { globals: nodeGlobals }, rules: { eqeqeq: 'error', 'no-eval': 'error', 'no-new-func': 'error' } },
  {
    files: ['server/**/*.ts', 'client/**/*.ts', 'drawing/**/*.ts'],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-non-null-assertion': 'error',
      'max-lines': ['error', 400],
    },
  },
  ...LAYERS.map((layer) => importsOf(`server/src/${layer}/`, layer)),
  importsOf('server/src/text/disk.ts', 'text'),
  importsOf('server/src/text/search-thread.ts', 'text'),
  importsOf('server/src/cli/search-worker.ts', 'cli'),
  importsOf('server/src/cli/code-cache.ts', 'cli'),
  {
    files: ['drawing/**'],
    rules: {
      'no-restricted-globals': ['error', ...Object.keys(nodeGlobals)],
      '@typescript-eslint/no-restricted-imports': [
        'error',
        {
          patterns: [
            {
              regex: '^(?!\\./|\\.\\./server/src/lsp/extensions$)',
              message: 'drawing/ knows the topology, and no browser, editor or Node.',
            },
            { regex: '^\\.\\./', allowTypeImports: true, message: 'drawing/ is handed its data.' },
          ],
        },
      ],
    },
  },
  {
    files: ['client/**'],
    rules: {
      'no-restricted-imports': [
        'error',
        {
          patterns: [
            { regex: 'server/src/(?!lsp/extensions$)', message: 'The client knows the server only by its protocol.' },
          ],
        },
      ],
    },
  },
);
