/** Checks a board that was made for the first hardware model. No build can be planned for it, and that is its file's fault. */
import path from 'node:path';
import { describeBreakage } from '../project/breakages/breakage';
import { breakagesOfOldBoard } from '../project/breakages/of-boards';
import { Projects } from '../project/projects';
import { boardNameIn } from '../project/target';
import { invalidProjectFile as rule } from '../rules/checks/project/invalid-project-file';
import { report, type DiagnoseOptions } from '../rules/report';
import type { Shell } from './command';
import type { Report } from './reports/report';

/** Returns undefined for any other board. */
export function reportOnOldBoard(
  target: string,
  board: string | undefined,
  options: DiagnoseOptions,
  { files, environment }: Shell,
): Report | undefined {
  if (board === undefined) return undefined;
  const project = new Projects(files, environment).ofFile(
    files.isFolder(target) ? path.join(target, 'prj.conf') : target,
  );
  const [breakage] = breakagesOfOldBoard(project, boardNameIn(board));
  if (!breakage) return undefined;
  const message = describeBreakage(breakage, project.top);
  const found = { rule, code: rule.code, severity: 'error', message, places: [breakage.span] } as const;
  return {
    diagnostics: report([found], undefined, { ...options, isShown: () => true }),
    leftOut: [`Nothing else was checked, since there is no build for ${board}.`],
  };
}
