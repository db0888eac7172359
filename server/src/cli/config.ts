// `dtk config` prints the `.config` of a build.
import { NEEDS_COMPILER } from '../features/kconfig-service';
import { printConfig } from '../kconfig/dot-config';
import { NO_ZEPHYR } from '../text/phrases';
import { BUILD_FLAGS, chooseBuild, lackOfBoard, noteBoard, noteDoubts, onePath } from './build-options';
import { parse, printSource, UsageError, type Command } from './command';
import { withGuesses } from './guessing';

export const config: Command = (args, shell) => {
  const { values, positionals } = parse(args, BUILD_FLAGS);
  const { choice, text } = withGuesses(shell.files, () => {
    const choice = chooseBuild(onePath(positionals, shell), values, shell, 'as-west');
    const { plan, kconfig } = choice.build;
    if (plan.isLinux) throw new UsageError(NEEDS_COMPILER);
    if (plan.board === undefined) throw lackOfBoard('A configuration', plan);
    kconfig.read();
    const configuration = kconfig.current();
    if (!configuration) throw new UsageError(NO_ZEPHYR);
    return { choice, text: printConfig(configuration) };
  });
  noteBoard(choice, shell);
  printSource(text, shell);
  return noteDoubts(choice, 'config', shell);
};
