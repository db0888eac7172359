import path from 'node:path';
import type { FileHost } from '../text/file-host';
import { memo } from '../text/memo';
import { nearestNames } from '../text/nearest-name';
import { didYouMean, listOf } from '../text/phrases';
import type { Source } from '../text/source';
import type { Board, BoardCatalog } from './boards';
import { PlanError } from './plan';
import { compareVersions } from './workspace';

export interface Target {
  readonly board: Board;
  readonly qualifiers: string;
  readonly revision: string | undefined;
}

export function targetName({ board, qualifiers, revision }: Target): string {
  return `${board.name}${revision ? `@${revision}` : ''}${qualifiers && `/${qualifiers}`}`;
}

/** Every target of the board, those of its default revision first. */
export function targetsOf(board: Board): Target[] {
  const { names = [], default: usual, isOptional = false } = board.revisions ?? {};
  const revisions = new Set([usual ?? (isOptional ? undefined : names[0]), ...names]);
  const qualifiers = board.qualifiers.length > 0 ? board.qualifiers : [''];
  return [...revisions].flatMap((revision) => qualifiers.map((each) => ({ board, qualifiers: each, revision })));
}

/**
 * The names, without extension, that a file for this target may have: first those for any revision, then those for
 * this one. In each group the full name comes before the short one, which only a board with one SoC has.
 */
export function fileStems({ board, qualifiers, revision }: Target): string[][] {
  const parts = qualifiers.split('/').filter(Boolean);
  const forms = board.socs.length === 1 ? [parts, parts.slice(1)] : [parts];
  const general = forms.map((form) => [board.name, ...form].join('_'));
  return !revision ? [general] : [general, general.map((stem) => `${stem}_${revision.replaceAll('.', '_')}`)];
}

/** The name that a file in `socs/` has. */
export function socStem({ qualifiers }: Target): string {
  return qualifiers.replaceAll('/', '_');
}

/** Reads `board@revision/qualifiers`, with the parts that Zephyr lets one leave out. */
export function resolveTarget(catalog: BoardCatalog, text: string): Target {
  const [, name, revision, written] = /^([^@/]+)(?:@([^@/]+))?(?:\/([^@]+))?$/.exec(text) ?? [];
  if (name === undefined)
    throw new PlanError(`"${text}" is not a board target. The form is board@revision/qualifiers.`);
  const board = catalog.named(name);
  const olderName =
    written === undefined || board?.qualifiers.length ? undefined : firstModelName(catalog, name, written);
  if (olderName !== undefined) throw new PlanError(`In this Zephyr, ${text} is called ${olderName}.`);
  if (!board) throw new PlanError(`There is no board named ${name}.${didYouMean(similarTargets(catalog, name))}`);
  const [onlySoc] = board.socs.length === 1 ? board.socs : [];
  const qualifiers =
    onlySoc !== undefined && (written?.startsWith('/') ?? true) ? onlySoc + (written ?? '') : (written ?? '');
  if (board.architecture !== undefined && qualifiers !== '')
    throw new PlanError(`In this Zephyr, boards have no qualifiers. Did you mean ${name}?`);
  if (board.qualifiers.length > 0 && !board.qualifiers.includes(qualifiers)) {
    const targets = board.qualifiers.map((each) => `${name}/${each}`);
    throw new PlanError(`${text} is not one of this board's targets: ${listOf(targets, 'and', 30)}.`);
  }
  return { board, qualifiers, revision: resolveRevision(board, revision) };
}

function firstModelName(catalog: BoardCatalog, name: string, qualifiers: string): string | undefined {
  const board = catalog.named(`${name}_${qualifiers.replaceAll('/', '_')}`);
  return board?.architecture === undefined ? undefined : board.name;
}

function similarTargets(catalog: BoardCatalog, name: string): string[] {
  const boards = catalog.all();
  const withUnderscores = boards.flatMap(targetsOf).find((target) => fileStems(target)[0]?.includes(name));
  if (withUnderscores) return [targetName({ ...withUnderscores, revision: undefined })];
  return nearestNames(
    name,
    boards.map((board) => board.name),
  );
}

/** A revision that the board does not list means the nearest one below it, unless the board wants an exact one. */
function resolveRevision({ name, revisions }: Board, asked: string | undefined): string | undefined {
  if (!revisions && asked !== undefined) throw new PlanError(`${name} has no revisions.`);
  const wanted = asked ?? revisions?.default;
  if (!revisions || wanted === undefined || revisions.names.includes(wanted)) return wanted;
  // A custom format is decided by CMake code, which is never run.
  if (revisions.format === 'any' || (revisions.format === 'custom' && revisions.names.length === 0)) return wanted;

  const isLetter = revisions.format.toLowerCase() === 'letter';
  const parts = (text: string): number[] =>
    isLetter ? [text.charCodeAt(0)] : [...text.split('.').map(Number), 0, 0].slice(0, 3);
  const compare = (a: string, b: string): number => compareVersions(parts(a), parts(b));
  const isWellFormed = (isLetter ? /^[A-Z]$/ : /^\d+(\.\d+){0,2}$/).test(wanted);
  const usable = revisions.names.filter((each) =>
    revisions.isExact ? compare(each, wanted) === 0 : compare(each, wanted) <= 0,
  );
  const nearest = isWellFormed ? usable.sort(compare).at(-1) : undefined;
  if (nearest === undefined)
    throw new PlanError(`${name} has no revision ${wanted}. It has ${listOf(revisions.names, 'and')}.`);
  return nearest;
}

const renamedBoards = new WeakMap<Source, Map<string | undefined, string | undefined>>();

/** The present name of a board that Zephyr has renamed, from its list of such names. */
export function currentName(files: FileHost, zephyrBase: string | undefined, text: string): string {
  const list = zephyrBase && files.read(path.join(zephyrBase, 'boards', 'deprecated.cmake'));
  if (!list) return text;
  const revision = /@[^/]*/.exec(text)?.[0] ?? '';
  const entries = (): RegExpExecArray[] => [...list.text.matchAll(/^set\((\S+)_DEPRECATED\s+([^\s)]+)/gm)];
  const names = memo(renamedBoards, list, () => new Map(entries().map(([, old, present]) => [old, present])));
  const renamed = names.get(text.replace(revision, ''));
  return renamed === undefined ? text : renamed.replace(/^[^@/]+(?=\/|$)/, (name) => name + revision);
}
