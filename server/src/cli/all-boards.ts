/** Runs `dtk check --all-boards` to its end, with progress on standard error. */
import { checkAllBoards, type AllBoardsResult } from '../features/all-boards/check';
import type { DiagnoseOptions } from '../rules/diagnose';
import { NO_ZEPHYR } from '../text/phrases';
import { buildsIn, chooseBuild, optionsFrom, type Flags } from './build-options';
import { applicationOfCFile } from './c-file';
import { displayPath, UsageError, type Shell } from './command';

export function checkEveryBoard(
  target: string,
  flags: Flags & { 'all-boards'?: boolean },
  options: DiagnoseOptions,
  shell: Shell,
): AllBoardsResult {
  const { files } = shell;
  if (flags['all-boards'] && optionsFrom(flags, shell).board !== undefined)
    throw new UsageError('Give --board or --all-boards, not both.');
  if (flags.domain !== undefined) throw new UsageError('Give --domain or --all-boards, not both.');
  // This also says what is wrong with the path or the flags, once rather than for each board.
  const { application, zephyr } = chooseBuild(applicationOfCFile(target, shell) ?? target, flags, shell).build.plan;
  const name = displayPath(shell, target) || '.';
  if (application === undefined) throw new UsageError(`${name} is in no application, so it has no boards to check.`);

  const file = files.isFolder(target) ? undefined : files.presentNameOf(target);
  const steps = checkAllBoards(buildsIn(shell), { ...options, application, file, options: optionsFrom(flags, shell) });
  let step = steps.next();
  for (; !step.done; step = steps.next())
    if (step.value) shell.note(`[${step.value.index + 1}/${step.value.total}] ${step.value.name}`);

  if (step.value.targets.length > 0) return step.value;
  if (!zephyr) throw new UsageError(NO_ZEPHYR);
  throw new UsageError(
    file === undefined
      ? `${name} has no overlay or fragment that is named for a board. Name one with --board.`
      : `None of the boards that the application has files for reads ${name}. Name one with --board.`,
  );
}
