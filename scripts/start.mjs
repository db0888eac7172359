// Builds the extension, checks the example, and opens it in VS Code.
import { spawnSync } from 'node:child_process';

await import('./build.mjs');
await import('./package.mjs');

// The example is written for the bundled bindings, not for an SDK's.
const env = { ...process.env, ZEPHYR_BASE: '' };
console.log('\n$ dtk check examples/app');
const { status } = spawnSync(process.execPath, ['dist/dtk.js', 'check', 'examples/app'], { env, stdio: 'inherit' });
process.exitCode = status ?? 1;

const commands = [
  'code --install-extension devicetree-kconfig.vsix --force',
  'code examples examples/app/boards/demo_board.overlay',
];
const run = (command, stdio) => spawnSync(command, { env, stdio, shell: true }).status === 0;
if (!run('code --version', 'ignore') || !commands.every((command) => run(command, 'inherit'))) {
  console.log(`
VS Code could not be started: it needs "code" on PATH. To see the example in it:
  1. Run "Extensions: Install from VSIX..." and choose devicetree-kconfig.vsix.
  2. Open the folder examples, and in it app/boards/demo_board.overlay.`);
}
