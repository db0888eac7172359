import { PlanError } from '../project/plan';
import { nearestNames } from '../text/nearest-name';
import { didYouMean } from '../text/phrases';
import { binding } from './binding';
import { check } from './check';
import { parse, UsageError, type Command, type Shell } from './command';
import { config } from './config';
import { explain } from './explain';
import { format } from './format';
import { topology } from './topology';
import { tree } from './tree';

const HELP = `dtk checks Zephyr devicetree and Kconfig without a build.

Usage:
  dtk check   PATH [BUILD] [--format text|json] [--fix] [--all-files]
  dtk tree    PATH [BUILD] [--format dts|json]
  dtk config  PATH [BUILD]
  dtk topology PATH [BUILD] [--format text|json|svg|html]
  dtk explain PATH [BUILD] WHAT
  dtk binding COMPATIBLE [PATH]
  dtk format  PATH... [--check]
  dtk lsp --stdio

PATH is an application's folder, or one devicetree file, fragment or Kconfig file.
WHAT is a CONFIG_ symbol, a label, a node's path, or the __device_dts_ord_N of a link error.

BUILD:
  --board TARGET         such as nrf5340dk/nrf5340/cpuapp
  --file-suffix SUFFIX
  --shield NAME          this and those below may be repeated
  --snippet NAME
  --extra-overlay FILE
  --extra-conf FILE
  --bindings FOLDER
  --include FOLDER

Exit status: 0; 1 when an error was found; 2 for wrong usage or a build that cannot be worked out.

Examples:
  dtk check app --board nrf52840dk/nrf52840
  dtk check app/boards/nucleo_f401re.overlay --fix
  dtk explain app --board nrf52840dk/nrf52840 __device_dts_ord_42
  dtk binding bosch,bme280
`;

const lsp: Command = async (args, shell) => {
  // Editors' client libraries add the second flag by themselves.
  parse(args, { stdio: { type: 'boolean' }, clientProcessId: { type: 'string' } });
  (await import('../lsp/server')).serveOnStdio(shell);
  return 0;
};

const COMMANDS = new Map(Object.entries({ check, tree, config, topology, explain, binding, format, lsp }));

export async function run(args: string[], shell: Shell): Promise<number> {
  const [name, ...rest] = args;
  const answer =
    name === '--version'
      ? `${shell.version}\n`
      : name === 'help' || args.includes('--help') || args.includes('-h')
        ? HELP
        : undefined;
  if (answer !== undefined) {
    shell.print(answer);
    return 0;
  }
  try {
    const command = COMMANDS.get(name ?? '');
    if (name === undefined) throw new UsageError('Give a command. See dtk --help.');
    if (!command)
      throw new UsageError(
        `There is no command "${name}".${didYouMean(nearestNames(name, COMMANDS.keys())) || ' See dtk --help.'}`,
      );
    return await command(rest, shell);
  } catch (error) {
    if (!(error instanceof UsageError || error instanceof PlanError)) throw error;
    shell.note(`dtk: ${error.message}`);
    return 2;
  }
}
