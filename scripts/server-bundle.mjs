// Bundles the command line, which is also the language server.
import fs from 'node:fs';
import { build } from 'esbuild';

/** Gives esbuild's result for each bundle. */
export async function bundleServer(shared) {
  const result = await build({
    ...shared,
    entryPoints: ['server/src/cli/main.ts'],
    outfile: 'dist/dtk.js',
    banner: { js: '#!/usr/bin/env node' },
    // Its ES module reads import.meta, which a CommonJS bundle lacks.
    alias: { 'web-tree-sitter': './node_modules/web-tree-sitter/web-tree-sitter.cjs' },
  });
  fs.chmodSync('dist/dtk.js', 0o755);
  return [result];
}
