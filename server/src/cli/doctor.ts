/** `dtk doctor`. It still reports on the workspace when the build that was asked for cannot be worked out. */
import type { Choice } from '../build/choice';
import { examine } from '../features/doctor/doctor';
import { PlanError } from '../project/plan';
import { BUILD_FLAGS, chooseBuild, onePath, withoutBuild } from './build-options';
import { applicationOfCFile } from './c-file';
import { parse, printable, type Command } from './command';

export const doctor: Command = (args, shell) => {
  const { values, positionals } = parse(args, BUILD_FLAGS);
  const given = onePath(positionals.length > 0 ? positionals : ['.'], shell);
  const target = applicationOfCFile(given, shell) ?? given;
  let choice: Choice;
  let problem: string | undefined;
  try {
    choice = chooseBuild(target, values, shell);
  } catch (error) {
    if (!(error instanceof PlanError)) throw error;
    [choice, problem] = [withoutBuild(target, shell), error.message];
  }
  choice.build.kconfig.read();
  const { text, hasTrouble } = examine(choice, shell.version, problem);
  shell.print(printable(text));
  return problem !== undefined ? 2 : hasTrouble ? 1 : 0;
};
