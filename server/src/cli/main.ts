// The program that `launch.ts` runs. It hands the real disk, the environment and the terminal to a command.
import path from 'node:path';
import { version } from '../../../package.json';
import { installationAt } from '../features/installation';
import { realDisk } from '../text/disk';
import { FileHost } from '../text/file-host';
import type { Searcher } from '../text/search';
import { printable } from './command';
import { tuneEngine } from './engine';
import { run } from './run';

const { ZEPHYR_BASE, ZEPHYR_TOOLCHAIN_VARIANT, EXTRA_ZEPHYR_MODULES = '', ZEPHYR_EXTRA_MODULES = '' } = process.env;

/** Zephyr or west reads these. `ZEPHYR_BASE` is left out, since it counts only once it is seen to be a Zephyr. */
const BUILD_VARIABLE =
  /^(ZEPHYR_(MODULES|BOARD_ALIASES|SDK_INSTALL_DIR)|(BOARD|DTS|SOC|ARCH|SNIPPET|MODULE_EXT|TOOLCHAIN)_ROOT|WEST_CONFIG_\w+|XDG_CONFIG_HOME|ProgramData)$/;

const isServer = process.argv[2] === 'lsp';

/** Left to itself, Node frees the heap piece by piece before it ends. That is spared when no output is still waiting. */
function finish(status: number): void {
  process.exitCode = status;
  if (!isServer && process.stdout.writableLength + process.stderr.writableLength === 0) process.exit();
}

export function main(searcher: Searcher): void {
  // `dtk tree | head` closes the pipe early.
  process.stdout.on('error', () => process.exit());
  // Node's own modules load more slowly once a flag has changed, so the server loads its libraries first.
  if (isServer) setImmediate(tuneEngine, true);
  else tuneEngine(false);

  run(process.argv.slice(2), {
    files: new FileHost(realDisk, searcher),
    installation: installationAt(path.dirname(__dirname)),
    environment: {
      zephyrBase: ZEPHYR_BASE ? path.resolve(ZEPHYR_BASE) : undefined,
      toolchain: ZEPHYR_TOOLCHAIN_VARIANT || undefined,
      extraModules: `${EXTRA_ZEPHYR_MODULES};${ZEPHYR_EXTRA_MODULES}`
        .split(';')
        .filter(Boolean)
        .map((each) => path.resolve(each)),
      variables: Object.fromEntries(
        Object.entries(process.env).flatMap(([name, value]) =>
          value && BUILD_VARIABLE.test(name) ? [[name, value]] : [],
        ),
      ),
    },
    cwd: process.cwd(),
    version,
    hasColour: process.stdout.isTTY && !process.env.NO_COLOR && process.env.TERM !== 'dumb',
    print: (text) => process.stdout.write(text),
    note: (text) => process.stderr.write(`${printable(text)}\n`),
  }).then(finish, (error: unknown) => {
    console.error('dtk failed. This is a fault in dtk, not in your files.\n', error);
    finish(2);
  });
}
