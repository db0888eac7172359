/** `dtk explain` tells why an option or a node is as it is. */
import { kconfigContextOf } from '../features/kconfig-context';
import { NEEDS_COMPILER } from '../features/kconfig-service';
import { explain as storyOf } from '../features/story/explain';
import { storyAsText } from '../features/story/print';
import { readProgram } from '../program/programs';
import { finished } from '../text/pace';
import { BUILD_FLAGS, chooseBuild, lackOfBoard, noteBoard, onePath } from './build-options';
import { parse, printable, UsageError, type Command } from './command';

export const explain: Command = (args, shell) => {
  const { values, positionals } = parse(args, BUILD_FLAGS);
  const [, what] = positionals;
  if (what === undefined || positionals.length > 2)
    throw new UsageError('Give a path, then a CONFIG_ symbol, a label, a node path or a __device_dts_ord_N.');
  const choice = chooseBuild(onePath(positionals.slice(0, 1), shell), values, shell);
  const { build } = choice;
  if (build.plan.isLinux && (build.plan.inputs.length === 0 || what.startsWith('CONFIG_')))
    throw new UsageError(NEEDS_COMPILER);
  if (build.plan.board === undefined) throw lackOfBoard('An explanation', build.plan);
  build.kconfig.read();
  finished(readProgram(build));
  const story = storyOf(build.current(), kconfigContextOf(build), what);
  if ('refusal' in story) throw new UsageError(story.refusal);
  noteBoard(choice, shell);
  shell.print(printable(storyAsText(story, build.current())));
  return 0;
};
