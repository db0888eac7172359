import { NEEDS_COMPILER, NO_KCONFIG } from '../features/kconfig-service';
import { printConfig } from '../kconfig/dot-config';
import { BUILD_FLAGS, chooseBuild, noteBoard, noteErrors, onePath } from './build-options';
import { parse, UsageError, type Command } from './command';

export const config: Command = (args, shell) => {
  const { values, positionals } = parse(args, BUILD_FLAGS);
  const choice = chooseBuild(onePath(positionals, shell), values, shell);
  const { plan, kconfig } = choice.build;
  if (plan.isLinux) throw new UsageError(NEEDS_COMPILER);
  if (plan.board === undefined) throw new UsageError('A configuration needs a board. Name one with --board.');
  kconfig.read();
  const configuration = kconfig.current();
  if (!configuration) throw new UsageError(NO_KCONFIG);
  noteBoard(choice, shell);
  shell.print(printConfig(configuration));
  return noteErrors(choice, shell);
};
