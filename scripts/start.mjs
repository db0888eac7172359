// Builds the extension, checks the example, draws it, and opens it in VS Code.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';

await import('./build.mjs');
await import('./package.mjs');

// The example is written for the bundled bindings, not for an SDK's.
const env = { ...process.env, ZEPHYR_BASE: '' };
function dtk(line, file) {
  console.log(`\n$ dtk ${line}${file ? ` > ${file}` : ''}`);
  const stdio = ['ignore', file ? fs.openSync(file, 'w') : 'inherit', 'inherit'];
  const { status } = spawnSync(process.execPath, ['dist/dtk.js', ...line.split(' ')], { env, stdio });
  process.exitCode ||= status ?? 1;
}
dtk('check examples/app');
dtk('topology examples/app');
dtk('topology examples/app --format html', 'topology.html');
console.log('Open topology.html in a browser to see the picture.');

const commands = [
  'code --install-extension devicetree-kconfig.vsix --force',
  'code examples examples/app/boards/demo_board.overlay',
];
const run = (command, stdio) => spawnSync(command, { env, stdio, shell: true }).status === 0;
if (!run('code --version', 'ignore') || !commands.every((command) => run(command, 'inherit'))) {
  console.log(`
VS Code could not be started: it needs "code" on PATH. To see the example in it:
  1. Run "Extensions: Install from VSIX..." and choose devicetree-kconfig.vsix.
  2. Open the folder examples, and in it app/boards/demo_board.overlay.
  3. Press the circuit board in the editor's title bar to open the topology.`);
}
