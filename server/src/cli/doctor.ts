/** `dtk doctor`. It still reports on the workspace when the build that was asked for cannot be worked out. */
import path from 'node:path';
import type { Choice } from '../build/choice';
import { examine } from '../features/doctor/doctor';
import { orRefusal, PlanError } from '../project/plan';
import { BUILD_FLAGS, buildsIn, chooseBuild, onePath } from './build-options';
import { applicationOfCFile } from './c-file';
import { parse, printable, type Command, type Shell } from './command';

export const doctor: Command = (args, shell) => {
  const { values, positionals } = parse(args, BUILD_FLAGS);
  const given = onePath(positionals.length > 0 ? positionals : ['.'], shell);
  const target = applicationOfCFile(given, shell) ?? given;
  const asked = orRefusal(() => chooseBuild(target, values, shell));
  const [choice, problem] = asked instanceof PlanError ? [withoutBuild(target, shell), asked.message] : [asked];
  choice.build.kconfig.read();
  const { text, hasTrouble } = examine(choice, shell.version, problem);
  shell.print(printable(text));
  return problem !== undefined ? 2 : hasTrouble ? 1 : 0;
};

/** Returns a build of the workspace that the path is in, with no board and no options. */
function withoutBuild(target: string, shell: Shell): Choice {
  const file = shell.files.isFolder(target) ? path.join(target, 'prj.conf') : target;
  const builds = buildsIn(shell);
  return { build: builds.alone(builds.projects.ofFile(file), file, {}), origin: undefined };
}
