/** Tells which boards and targets the name of a file or a folder stands for. */
import path from 'node:path';
import { ancestors, isWithin, stemOf } from '../../text/paths';
import type { Board } from '../boards';
import type { Breakage } from '../breakages/breakage';
import { breakagesHidingBoard } from '../breakages/of-boards';
import type { Project } from '../project';
import { fileStems, socStem, targetsOf, type Target } from '../target';

/** `rest` is what follows the target in the file's name: a file suffix, or a word of the author's. */
export interface NamedTarget {
  readonly target: Target;
  readonly rest: string | undefined;
}

/** For `a_b_c.conf` it returns `a_b_c`, `a_b` and `a`. Before Zephyr 3.6, `prj_<board>.conf` is named for a board too. */
function prefixesOf(project: Project, file: string): string[] {
  const isOldStyle = file.endsWith('.conf') && !project.releaseHas('fileSuffixes');
  const words = (isOldStyle ? stemOf(file).replace(/^prj_/, '') : stemOf(file)).split('_');
  return words.map((_, index) => words.slice(0, words.length - index).join('_'));
}

/** Returns the boards that a file's name starts with. */
export function boardsNamedBy(project: Project, file: string): Board[] {
  return prefixesOf(project, file).flatMap((name) => project.boards.named(name) ?? []);
}

/** Returns the broken files that may be why a file's name is not seen to be that of a board. */
export function breakagesHidingBoardOf(project: Project, file: string): Breakage[] {
  return prefixesOf(project, file).flatMap((name) => breakagesHidingBoard(project, name));
}

/** Returns the targets that account for most of a file's name. A name in `socs/` stands for any board with that SoC. */
export function targetsNamedBy(project: Project, file: string): NamedTarget[] {
  const { boards, files } = project;
  const prefixes = prefixesOf(project, file);
  if (path.basename(path.dirname(file)) === 'socs')
    return targetsAmong(
      prefixes.flatMap((soc) => boards.withSoc(soc)),
      prefixes,
      (target) => [socStem(target)],
    );
  const among = (names: readonly string[]): NamedTarget[] =>
    targetsAmong(
      names.flatMap((name) => boards.named(name) ?? []),
      prefixes,
      (target) => fileStems(target).flat(),
    );
  const quick = (): NamedTarget[] | undefined => {
    const found = among(prefixes.filter((name) => boards.hasOwnFolder(name)));
    return found.length > 0 && found[0]?.rest === undefined ? found : undefined;
  };
  return files.guesses.answer(quick, () => among(prefixes));
}

/** Returns the targets that the file's folders in its application are named for, if CMake may look in such a folder. */
export function targetsNamedByFolders(project: Project, file: string): Target[] {
  const { application } = project;
  if (application === undefined || !project.isSetByCmake('APPLICATION_CONFIG_DIR')) return [];
  return ancestors(path.dirname(file))
    .filter((folder) => folder !== application && isWithin(folder, application))
    .flatMap((folder) => targetsNamedBy(project, `${folder}.overlay`))
    .flatMap(({ target, rest }) => (rest === undefined ? target : []));
}

function targetsAmong(
  boards: readonly Board[],
  prefixes: readonly string[],
  stemsOf: (target: Target) => string[],
): NamedTarget[] {
  const [stem = ''] = prefixes;
  const targets = boards.flatMap(targetsOf);
  for (const prefix of prefixes) {
    const rest = prefix === stem ? undefined : stem.slice(prefix.length + 1);
    const matching = targets.filter((target) => stemsOf(target).includes(prefix));
    if (matching.length > 0) return matching.map((target) => ({ target, rest }));
  }
  return [];
}
