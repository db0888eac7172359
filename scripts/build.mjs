// Bundles the command line, which is also the language server, the VS Code client and its pages into dist/.
import fs from 'node:fs';
import { build } from 'esbuild';
import { bundleServer } from './server-bundle.mjs';

const shared = {
  bundle: true,
  platform: 'node',
  target: 'node20',
  format: 'cjs',
  logLevel: 'warning',
  minifyWhitespace: true,
  minifySyntax: true,
};

fs.rmSync('dist', { recursive: true, force: true });
await Promise.all([
  bundleServer(shared),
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
for (const name of ['web-tree-sitter', 'tree-sitter-devicetree']) {
  fs.copyFileSync(`node_modules/${name}/${name}.wasm`, `dist/${name}.wasm`);
}
// One copy serves the preview and both exports. It works as a script and as a module, and carries its licence.
const elk = JSON.parse(fs.readFileSync('node_modules/elkjs/package.json', 'utf8'));
const notice = `/*! elkjs ${elk.version}, under the Eclipse Public License 2.0. Source: https://github.com/kieler/elkjs */\n`;
fs.writeFileSync('dist/webview/elk.js', notice + fs.readFileSync('node_modules/elkjs/lib/elk.bundled.js', 'utf8'));
fs.copyFileSync('node_modules/elkjs/LICENSE.md', 'dist/webview/elk.LICENSE.md');
