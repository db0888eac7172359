/** A target is a board with its revision and qualifiers. This spells targets, for people and in file names. */
import { nearestNames } from '../text/nearest-name';
import { didYouMean, listOf } from '../text/phrases';
import type { Board, BoardCatalog } from './boards';
import { PlanError } from './plan';

export interface Target {
  readonly board: Board;
  readonly qualifiers: string;
  readonly revision: string | undefined;
}

export function targetName({ board, qualifiers, revision }: Target): string {
  return joinTarget({ name: board.name, revision, qualifiers });
}

export function withoutRevision(target: Target): string {
  return targetName({ ...target, revision: undefined });
}

/** Returns every target of the board, those of its default revision first. */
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
  const words = qualifiers.split('/').filter(Boolean);
  const forms = board.socs.length === 1 ? [words, words.slice(1)] : [words];
  const general = forms.map((form) => [board.name, ...form].join('_'));
  return !revision ? [general] : [general, general.map((stem) => `${stem}_${revision.replaceAll('.', '_')}`)];
}

/** Returns the names that Zephyr tries for a file when `FILE_SUFFIX` is set, in their order. */
export function withSuffix(stem: string, suffix: string | undefined): string[] {
  return suffix ? [`${stem}_${suffix}`, stem] : [stem];
}

/** Returns the name that a file in `socs/` has. */
export function socStem({ qualifiers }: Target): string {
  return qualifiers.replaceAll('/', '_');
}

/** Returns the ways to type a target that leave out only what goes without saying, the shortest first. */
export function spellingsOf(target: Target): string[] {
  const { board, qualifiers, revision } = target;
  const revisions = revision === board.revisions?.default ? [undefined, revision] : [revision];
  const forms = board.socs.length === 1 && qualifiers === board.socs[0] ? ['', qualifiers] : [qualifiers];
  return revisions.flatMap((each) => forms.map((form) => targetName({ board, qualifiers: form, revision: each })));
}

/** This is `board@revision/qualifiers`, taken apart. */
export interface WrittenTarget {
  readonly name: string;
  readonly revision: string | undefined;
  readonly qualifiers: string | undefined;
}

export function splitTarget(text: string): WrittenTarget {
  const [, name, revision, qualifiers] = /^([^@/]+)(?:@([^@/]+))?(?:\/([^@]+))?$/.exec(text) ?? [];
  if (name === undefined)
    throw new PlanError(`"${text}" is not a board target. The form is board@revision/qualifiers.`);
  return { name, revision, qualifiers };
}

export function joinTarget({ name, revision, qualifiers }: WrittenTarget): string {
  return `${name}${revision ? `@${revision}` : ''}${qualifiers ? `/${qualifiers}` : ''}`;
}

/** Fills in the SoC where Zephyr lets one leave it out. The revision is left for `resolveRevision`. */
export function targetAt(catalog: BoardCatalog, { name, revision, qualifiers: written }: WrittenTarget): Target {
  const text = joinTarget({ name, revision, qualifiers: written });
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
  return { board, qualifiers, revision: undefined };
}

function firstModelName(catalog: BoardCatalog, name: string, qualifiers: string): string | undefined {
  const board = catalog.named(`${name}_${qualifiers.replaceAll('/', '_')}`);
  return board?.architecture === undefined ? undefined : board.name;
}

function similarTargets(catalog: BoardCatalog, name: string): string[] {
  const boards = catalog.all();
  const names = boards.map((board) => board.name);
  const withUnderscores = boards.flatMap(targetsOf).find((target) => fileStems(target)[0]?.includes(name));
  return withUnderscores ? [withoutRevision(withUnderscores)] : nearestNames(name, names);
}

/** Returns a target as it was written, without its revision and qualifiers. */
export function boardNameIn(written: string): string {
  return written.replace(/[@/].*/, '');
}
