// Installs code-server, which holds the real VS Code workbench, and the native tree-sitter runtime.
import { execSync } from 'node:child_process';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { installOnce } from '../../scripts/install.mjs';

const here = import.meta.dirname;
const run = (command, cwd) => execSync(command, { cwd, stdio: 'inherit' });

installOnce(here, () => {
  const vscode = path.join(here, 'node_modules/code-server/lib/vscode');
  run('npm install --omit=dev --ignore-scripts', vscode);
  // VS Code's own copy would download its binary.
  const ripgrep = path.join(vscode, 'node_modules/@vscode/ripgrep/bin');
  fs.mkdirSync(ripgrep, { recursive: true });
  fs.copyFileSync(createRequire(import.meta.url)('@vscode/ripgrep').rgPath, path.join(ripgrep, 'rg'));
  // Compiles it only where the prebuilt one does not load.
  run('npm rebuild tree-sitter tree-sitter-devicetree', here);
});
