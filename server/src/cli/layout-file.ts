/** Checks a file that fixes an SDK's layout of the memories, in a build that takes it. */
import { Builds } from '../build/builds';
import { layoutTools } from '../build/tool-layout';
import { optionsTaking } from '../state/layout-builds';
import type { BuildOptions } from '../project/plan';
import { diagnose, type DiagnoseOptions, type Diagnostic } from '../rules/diagnose';
import { displayPath, UsageError, type Shell } from './command';

/** Returns undefined for a file of any other kind. */
export function checkerOfLayout(
  file: string,
  picked: BuildOptions,
  reporting: DiagnoseOptions,
  shell: Shell,
): (() => Diagnostic[]) | undefined {
  const { files, environment, installation } = shell;
  if (!files.isFile(file) || !layoutTools().some((tool) => tool.claims(file))) return undefined;
  const builds = new Builds(files, environment, installation.bindings);
  const project = builds.projects.ofFile(file);
  const options = optionsTaking(project, file, picked);
  if (!options || project.application === undefined || (picked.board ?? options.board) !== options.board)
    throw new UsageError(
      `${displayPath(shell, file)} is not taken by ${picked.board === undefined ? 'any build that is known. Name one with --board' : `a build for ${picked.board}`}.`,
    );
  const choice = builds.forApplication(project.application, options);
  if (options !== picked) shell.note(`Board: ${choice.build.plan.board}`);
  return () => {
    choice.build.kconfig.read();
    return diagnose(choice, { ...reporting, isShown: (each) => each === file }).filter(
      ({ span }) => span.source.path === file,
    );
  };
}
