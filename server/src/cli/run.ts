/** Runs the command that the arguments name, and gives its exit status. */
import { PlanError } from '../project/plan';
import { nearestNames } from '../text/nearest-name';
import { didYouMean } from '../text/phrases';
import { add, enable } from './add';
import { binding } from './binding';
import { check } from './check';
import { parse, UsageError, type Command, type Shell } from './command';
import { config } from './config';
import { doctor } from './doctor';
import { explain } from './explain';
import { format } from './format';
import { helpFor, type CommandName } from './help';
import { topology } from './topology';
import { tree } from './tree';

const lsp: Command = async (args, shell) => {
  // Editors' client libraries add the second flag by themselves.
  parse(args, { stdio: { type: 'boolean' }, clientProcessId: { type: 'string' } });
  (await import('../lsp/server')).serveOnStdio(shell);
  return 0;
};

const COMMANDS = new Map(
  Object.entries({ check, add, enable, tree, config, topology, explain, doctor, binding, format, lsp } satisfies Record<
    CommandName,
    Command
  >),
);

export async function run(args: string[], shell: Shell): Promise<number> {
  const [name, ...rest] = args;
  const answer =
    name === '--version'
      ? `${shell.version}\n`
      : name === 'help' || args.includes('--help') || args.includes('-h')
        ? helpFor(name === 'help' ? rest[0] : name)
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
