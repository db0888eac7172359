/** Picks among the builds that a firmware's folder lists, and says which of them cannot be made. */
import type { Breakage } from './breakages/breakage';
import { overridden, refusalOf, type BuildOptions } from './plan';
import { makePlan, tryPlan } from './planner';
import type { Project } from './project';
import type { ListedTarget } from './sdks/firmware';
import { boardNameIn, spellingsOf, targetsOf } from './target';
import { VALUES } from './unread';

function allTargets({ site: { firmware } }: Project): readonly ListedTarget[] {
  return firmware?.source === undefined ? [] : firmware.targets;
}

/**
 * Those that have the board or the shields that were picked, each with the rest of the pick. A pick that matches none is
 * taken as it is, on the first target's board if it names none.
 */
export function listedTargets(project: Project, picked: BuildOptions = {}): BuildOptions[] {
  const { board, shields, snippets, definitions } = picked;
  const all = allTargets(project).map(({ options }) => options);
  if (project.site.firmware?.source === undefined || (all.length === 0 && board === undefined)) return [];
  if (board !== undefined && shields && snippets) return [picked];
  const inFull = (name: string | undefined): string | undefined =>
    tryPlan(project, { board: name, shields: [], snippets: [] })?.board ?? name;
  const hasShields = ({ shields: own = [] }: BuildOptions): boolean =>
    !shields || (shields.every((name) => own.includes(name)) && (board === undefined || own.length === shields.length));
  const matching = all.filter(
    (each) => hasShields(each) && (board === undefined || each.board === board || inFull(each.board) === inFull(board)),
  );
  if (matching.length === 0)
    return [{ ...picked, board: board ?? all[0]?.board, shields: shields ?? [], snippets: snippets ?? [] }];
  return matching.map((each) => ({
    ...overridden(each, { ...picked, board: undefined, shields: undefined }),
    definitions: { ...each.definitions, ...definitions, BOARD: each.board ?? '' },
  }));
}

/** Evaluating CMake for every entry would hold up the first diagnostics, and most entries name only what is known. */
function isPlainlyRight(
  project: Project,
  { board = '', shields = [], snippets = [], definitions = {} }: BuildOptions,
): boolean {
  const found = project.boards.named(boardNameIn(board));
  const spellings = (found ? targetsOf(found) : []).flatMap(spellingsOf);
  const onlySoc = found?.socs.length === 1 ? found.socs[0] : '';
  return (
    spellings.includes(board.replace('//', `/${onlySoc}/`)) &&
    shields.every((name) => project.shields().some((each) => each.name === name)) &&
    snippets.every((name) => project.snippets().some((each) => each.name === name)) &&
    Object.keys(definitions).every((name) => /^(BOARD$|CONFIG_)/.test(name))
  );
}

/** Each breakage stands on the first setting of the entry that the build refuses. */
export function breakagesOfTargets(project: Project): Breakage[] {
  const { firmware } = project.site;
  const refusal = (options: BuildOptions): string | undefined => refusalOf(() => makePlan(project, options));
  const breakages = allTargets(project).flatMap(({ options, places }): Breakage[] => {
    if (isPlainlyRight(project, options) || refusal(options) === undefined) return [];
    const roots = Object.entries(options.definitions ?? {}).filter(([name]) => /^BOARD$|_ROOT$|_MODULES$/.test(name));
    const bare = { ...options, definitions: Object.fromEntries(roots) };
    const steps = [
      [places.board, refusal({ ...bare, shields: [], snippets: [] })],
      [places.shields, refusal({ ...bare, snippets: [] })],
      [places.snippets, refusal(bare)],
      [places.definitions, refusal(options)],
    ] as const;
    const [span = places.board, message] = steps.find(([, each]) => each !== undefined) ?? [];
    const isSure = project.breakages.length === 0 && firmware?.facts.absentModules.length === 0;
    const doubt = isSure ? '' : ' It may be in a module that the workspace lacks.';
    const complaint = `lists a build that cannot be made. ${message}${doubt}`;
    return [{ span, complaint, stopsBuild: isSure, reach: VALUES }];
  });
  return [...(firmware?.breakages ?? []), ...breakages];
}
