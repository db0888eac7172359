import { printConfig } from '../kconfig/dot-config';
import { BUILD_FLAGS, chooseBuild, noteBoard, noteErrors, onePath } from './build-options';
import { parse, UsageError, type Command } from './command';

export const config: Command = (args, shell) => {
  const { values, positionals } = parse(args, BUILD_FLAGS);
  const choice = chooseBuild(onePath(positionals, shell), values, shell);
  const { plan, kconfig } = choice.build;
  if (plan.board === undefined) throw new UsageError('A configuration needs a board. Name one with --board.');
  kconfig.read();
  const configuration = kconfig.current();
  if (!configuration) throw new UsageError('Zephyr was not found: work inside a west workspace, or set ZEPHYR_BASE.');
  noteBoard(choice, shell);
  shell.print(printConfig(configuration));
  return noteErrors(choice, shell);
};
