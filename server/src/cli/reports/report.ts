/** Describes what `dtk check` found, and has the sentences that its formats share. */
import path from 'node:path';
import type { AllBoardsResult } from '../../features/all-boards/check';
import type { Diagnostic } from '../../rules/diagnose';
import { ancestors } from '../../text/paths';
import { countOf, listOf } from '../../text/phrases';
import type { Shell } from '../command';

type Reported = Diagnostic & { readonly boards?: readonly string[] };

/** This is what `dtk check` found. Targets and boards come with `--all-boards`. */
export interface Report {
  readonly diagnostics: readonly Reported[];
  /** These are sentences on what could not be checked. */
  readonly leftOut?: readonly string[];
  readonly targets?: AllBoardsResult['targets'];
}

export function summaryOf({ diagnostics, targets, leftOut = [] }: Report): string {
  const count = (severity: string): string =>
    countOf(diagnostics.filter((each) => each.severity === severity).length, severity);
  const clean = leftOut.length > 0 ? 'Nothing is wrong in what could be checked' : 'No problems found';
  const found = diagnostics.length === 0 ? clean : `${count('error')}, ${count('warning')}`;
  if (!targets) return `${found}.`;
  const failed = targets.filter(({ failure }) => failure !== undefined).length;
  const checked = `${found} on ${countOf(targets.length - failed, 'target')}.`;
  return failed > 0 ? `${checked} ${failed} could not be checked.` : checked;
}

/** "On a and b.", for a check of several targets, and "In the image c." for one that is not the main one. */
export function boardsSentence({ boards, image }: Reported, { targets = [] }: Report): string | undefined {
  const within = image === undefined || image === 'sysbuild' ? undefined : `In the image ${image}.`;
  if (!boards) return within;
  const isEverywhere = boards.length > 3 && boards.length === targets.length;
  return `On ${isEverywhere ? `all ${boards.length} targets` : listOf(boards, 'and')}.${within ? ` ${within}` : ''}`;
}

/** Code hosts take paths from the top of the repository, which in a west workspace is seldom the current folder. */
export function repositoryOf(target: string, { files, cwd }: Shell): string {
  const hasGit = (folder: string): boolean =>
    files.isFolder(path.join(folder, '.git')) || files.isFile(path.join(folder, '.git'));
  return ancestors(target).find(hasGit) ?? cwd;
}
