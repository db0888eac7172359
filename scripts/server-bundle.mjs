// Bundles the command line, which is also the language server.
import fs from 'node:fs';
import { build } from 'esbuild';

/** The client and its pages are bundled with these options too. */
export const shared = {
  bundle: true,
  platform: 'node',
  target: 'node20',
  format: 'cjs',
  logLevel: 'warning',
  minifyWhitespace: true,
  minifySyntax: true,
  metafile: true,
};

/**
 * For each file that imports a CommonJS module, esbuild copies all of the module's own names at every start. These
 * modules have many names or many importers, so they are given as objects that only inherit their names.
 */
const inherited = {
  name: 'inherited',
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^(node:path|vscode-languageserver(\/node)?)$/, namespace: 'file' }, ({ path }) => ({
      path,
      namespace: 'inherited',
    }));
    onLoad({ filter: /./, namespace: 'inherited' }, ({ path }) => ({
      contents: `module.exports = Object.create(require('${path}'));`,
      resolveDir: '.',
    }));
  },
};

/** Gives esbuild's result for each bundle. */
export async function bundleServer(folder, plugins = []) {
  const bundle = (entry, name, more) =>
    build({
      ...shared,
      entryPoints: [`server/src/cli/${entry}.ts`],
      outfile: `${folder}/${name}.js`,
      plugins: [inherited, ...plugins],
      supported: { 'dynamic-import': false },
      ...more,
    });
  const results = await Promise.all([
    bundle('launch', 'dtk', { banner: { js: '#!/usr/bin/env node' } }),
    // `cli/code-cache.ts` runs this one, and calls the function that it gives.
    bundle('main', 'main', { banner: { js: '(function (require, module, __dirname) {' }, footer: { js: '})' } }),
    bundle('search-worker', 'search-worker'),
  ]);
  // esbuild leaves these in regular expressions, and the bundle is read as ASCII.
  const escape = (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  const main = `${folder}/main.js`;
  fs.writeFileSync(main, fs.readFileSync(main, 'utf8').replace(/[\u0080-\uffff]/g, escape));
  fs.chmodSync(`${folder}/dtk.js`, 0o755);
  return results;
}
