// Bundles the command line, which is also the language server.
import fs from 'node:fs';
import { build } from 'esbuild';

/** Each gets a file of its own, since compiling code that is never called still slows every start. */
const LIBRARIES = {
  ajv: ['ajv'],
  yaml: ['yaml'],
  'tree-sitter': ['web-tree-sitter'],
  // The first has all that the second exports.
  protocol: ['vscode-languageserver/node', 'vscode-languageserver'],
};

const fromOwnFiles = {
  name: 'libraries',
  setup({ onResolve }) {
    for (const [file, names] of Object.entries(LIBRARIES))
      onResolve({ filter: new RegExp(`^(${names.join('|')})$`) }, () => ({ path: `./lib/${file}.js`, external: true }));
  },
};

/** Gives esbuild's result for each bundle. */
export async function bundleServer(shared) {
  const own = (entry, outfile, more) =>
    build({
      ...shared,
      entryPoints: [entry],
      outfile,
      plugins: [fromOwnFiles],
      supported: { 'dynamic-import': false },
      ...more,
    });
  const results = await Promise.all([
    own('server/src/cli/main.ts', 'dist/dtk.js', { banner: { js: '#!/usr/bin/env node' } }),
    own('server/src/cli/search-worker.ts', 'dist/search-worker.js'),
    ...Object.entries(LIBRARIES).map(([file, [name]]) =>
      build({
        ...shared,
        // With no names of its own, it spares esbuild copying hundreds of them for each file that imports it.
        stdin: { contents: `module.exports = Object.create(require('${name}'));`, resolveDir: '.' },
        outfile: `dist/lib/${file}.js`,
        minifyIdentifiers: true,
      }),
    ),
  ]);
  // esbuild leaves these in regular expressions, and a single one makes V8 hold the whole source in two bytes a character.
  const escape = (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  fs.writeFileSync('dist/dtk.js', fs.readFileSync('dist/dtk.js', 'utf8').replace(/[\u0080-\uffff]/g, escape));
  fs.chmodSync('dist/dtk.js', 0o755);
  return results;
}
