// Bundles the command line, which is also the language server, the VS Code client and its pages into dist/.
import fs from 'node:fs';
import path from 'node:path';
import { build } from 'esbuild';
import { bundledFiles, noticesFor } from './notices.mjs';
import { bundleServer, shared } from './server-bundle.mjs';

fs.rmSync('dist', { recursive: true, force: true });
const results = await Promise.all([
  bundleServer('dist'),
  build({ ...shared, entryPoints: ['client/src/extension.ts'], outfile: 'dist/extension.js', external: ['vscode'] }),
  build({
    ...shared,
    entryPoints: ['client/webview/*-page.ts', 'client/webview/*-page.css'],
    outdir: 'dist/webview',
    platform: 'browser',
    target: 'chrome120',
    format: 'iife',
  }),
]);

const wasmFiles = ['web-tree-sitter', 'tree-sitter-devicetree'].map((name) => `node_modules/${name}/${name}.wasm`);
for (const file of wasmFiles) fs.copyFileSync(file, `dist/${path.basename(file)}`);

const bundled = bundledFiles(results.flat().map(({ metafile }) => metafile));
fs.writeFileSync('dist/THIRD-PARTY-NOTICES.txt', noticesFor([...bundled, ...wasmFiles]));
