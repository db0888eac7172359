import path from 'node:path';
import { Builds } from '../build/builds';
import { checkAllBoards, type AllBoardsResult } from '../features/all-boards/check';
import type { BuildOptions } from '../project/plan';
import type { DiagnoseOptions } from '../rules/diagnose';
import { chooseBuild } from './build-options';
import { displayPath, UsageError, type Shell } from './command';

type Flags = Parameters<typeof chooseBuild>[1];

/** Runs the check to its end, with progress on standard error. */
export function checkEveryBoard(target: string, flags: Flags, options: DiagnoseOptions, shell: Shell): AllBoardsResult {
  const { files, environment, installation } = shell;
  if (flags.board !== undefined) throw new UsageError('Give --board or --all-boards, not both.');
  // This also says what is wrong with the path or the flags, once rather than for each board.
  const { application } = chooseBuild(target, flags, shell).build.plan;
  const name = displayPath(shell, target) || '.';
  if (application === undefined) throw new UsageError(`${name} is in no application, so it has no boards to check.`);

  const file = files.isFolder(target) ? undefined : files.presentNameOf(target);
  const builds = new Builds(files, environment, installation.bindings);
  const steps = checkAllBoards(builds, { ...options, application, file, options: commonOptions(flags, shell) });
  let step = steps.next();
  for (; !step.done; step = steps.next())
    if (step.value) shell.note(`[${step.value.index + 1}/${step.value.total}] ${step.value.name}`);

  if (step.value.targets.length > 0) return step.value;
  throw new UsageError(
    file === undefined
      ? `${name} has no overlay or fragment that is named for a board. Name one with --board.`
      : `None of the boards that the application has files for reads ${name}. Name one with --board.`,
  );
}

function commonOptions(flags: Flags, { cwd }: Shell): BuildOptions {
  const paths = (given?: string[]): string[] | undefined => given?.map((each) => path.resolve(cwd, each));
  const names = (given?: string[]): string[] | undefined => given?.flatMap((each) => each.match(/[^\s;]+/g) ?? []);
  return {
    fileSuffix: flags['file-suffix'],
    shields: names(flags.shield),
    snippets: names(flags.snippet),
    extraOverlays: paths(flags['extra-overlay']),
    extraConf: paths(flags['extra-conf']),
    bindings: paths(flags.bindings),
    includes: paths(flags.include),
  };
}
