import { topologyAsText } from '../features/topology/as-text';
import { topologyOf } from '../features/topology/describe';
import { diagnose } from '../rules/diagnose';
import { BUILD_FLAGS, chooseBuild, noteBoard, noteErrors, onePath } from './build-options';
import { oneOf, parse, printable, UsageError, type Command } from './command';

export const topology: Command = (args, shell) => {
  const { values, positionals } = parse(args, { ...BUILD_FLAGS, format: { type: 'string' } });
  const format = oneOf(values.format, ['text', 'json']);
  const choice = chooseBuild(onePath(positionals, shell), values, shell);
  if (!choice.build.current().hasBoard) throw new UsageError('A topology needs a board. Name one with --board.');
  noteBoard(choice, shell);
  choice.build.kconfig.read();
  const model = topologyOf(choice.build, diagnose(choice, { isShown: () => false }));
  shell.print(format === 'json' ? `${JSON.stringify(model, undefined, 2)}\n` : printable(topologyAsText(model)));
  return noteErrors(choice, shell);
};
