/** `dtk topology` prints the buses, devices, pins and memory of a build. */
import { topologyAsText } from '../features/topology/as-text';
import { topologyOf } from '../features/topology/describe';
import { readProgram } from '../program/programs';
import { finished } from '../text/pace';
import { BUILD_FLAGS, chooseBuild, lackOfBoard, noteBoard, noteErrors, onePath, ownDiagnostics } from './build-options';
import { oneOf, parse, printable, printableJson, type Command } from './command';

export const topology: Command = async (args, shell) => {
  const { values, positionals } = parse(args, { ...BUILD_FLAGS, format: { type: 'string' } });
  const format = oneOf(values.format, ['text', 'json', 'svg', 'html']);
  const choice = chooseBuild(onePath(positionals, shell), values, shell);
  if (!choice.build.current().hasBoard) throw lackOfBoard('A topology', choice.build.plan);
  noteBoard(choice, shell);
  choice.build.kconfig.read();
  finished(readProgram(choice.build));
  const diagnostics = ownDiagnostics(choice);
  const model = topologyOf(choice.build, diagnostics);
  if (format === 'text') shell.print(printable(topologyAsText(model)));
  else if (format === 'json') shell.print(`${printableJson(model)}\n`);
  else {
    const { topologyAsHtml, topologyAsSvg } = await import('./topology-export');
    shell.print(format === 'svg' ? topologyAsSvg(model) : topologyAsHtml(model, shell));
  }
  return noteErrors(diagnostics, shell);
};
