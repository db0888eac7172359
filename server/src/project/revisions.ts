/** Which revision of a board is built, by the rules of `board.yml` or of `board_check_revision()`. */
import path from 'node:path';
import type { Command } from '../cmake/interpreter';
import type { FileHost } from '../text/file-host';
import { listOf } from '../text/phrases';
import type { Board, Revisions } from './boards';
import { byKeyword } from './configure/zephyr-commands';
import { PlanError } from './plan';
import { compareVersions } from './zephyr';

const KEYWORD = /^(FORMAT|DEFAULT_REVISION|HIGHEST_REVISION|VALID_REVISIONS|EXACT|OPTIONAL)$/;
/** These match a revision as a file's name spells it. */
export const REVISION_FORMATS = new Map([
  ['letter', /^[A-Z]$/],
  ['number', /^\d+$/],
  ['major.minor.patch', /^\d+_\d+_\d+$/],
]);

/** In the first hardware model every board's `revision.cmake` decides, and in the second only that of a custom format. */
export function runsRevisionScript({ architecture, revisions }: Board): boolean {
  return architecture !== undefined || revisions?.format === 'custom';
}

/** A revision that the board does not list means the nearest one below it, unless the board wants an exact one. */
export function resolveRevision(
  board: string,
  revisions: Revisions | undefined,
  asked: string | undefined,
): string | undefined {
  if (!revisions && asked !== undefined) throw new PlanError(`${board} has no revisions.`);
  const wanted = asked ?? revisions?.default;
  if (!revisions || wanted === undefined || revisions.names.includes(wanted)) return wanted;
  // The script that would decide is absent.
  if (revisions.format === 'any' || (revisions.format === 'custom' && revisions.names.length === 0)) return wanted;

  const isLetter = revisions.format.toLowerCase() === 'letter';
  const numbersIn = (text: string): number[] =>
    isLetter ? [text.charCodeAt(0)] : [...text.split('.').map(Number), 0, 0].slice(0, 3);
  const compare = (a: string, b: string): number => compareVersions(numbersIn(a), numbersIn(b));
  const isWellFormed = (isLetter ? /^[A-Z]$/ : /^\d+(\.\d+){0,2}$/).test(wanted);
  const usable = revisions.names.filter((each) =>
    revisions.isExact ? compare(each, wanted) === 0 : compare(each, wanted) <= 0,
  );
  const nearest = isWellFormed ? usable.sort(compare).at(-1) : undefined;
  if (nearest === undefined)
    throw new PlanError(`${board} has no revision ${wanted}. It has ${listOf(revisions.names, 'and')}.`);
  return nearest;
}

/** Returns what follows the board's name in the names of its files that have this extension. */
export function revisionsInFileNames(files: FileHost, folder: string, board: string, extension: RegExp): string[] {
  return files
    .list(folder)
    .filter(({ name }) => name.startsWith(`${board}_`) && extension.test(name))
    .map(({ name }) => name.slice(board.length + 1).replace(extension, ''));
}

export function dotted(names: readonly string[]): string[] {
  return [...new Set(names.map((name) => name.replaceAll('_', '.')))];
}

/** Returns the command `board_check_revision()`. `onCall` is told which revisions the call allows. */
export function revisionCommand(files: FileHost, onCall?: (revisions: Revisions) => void): Command {
  return (args, cmake) => {
    const [board = '', folder = '', asked] = ['BOARD', 'BOARD_DIR', 'BOARD_REVISION'].map((name) => cmake.get(name));
    const options = byKeyword(args, KEYWORD);
    const format = options.get('FORMAT')?.[0]?.toLowerCase() ?? '';
    const shape =
      REVISION_FORMATS.get(format) ?? cmake.fail(`gives board_check_revision() the unknown format "${format}"`);
    const inFiles = (): string[] => revisionsInFileNames(files, path.resolve(folder), board, /\.conf$/);
    const revisions = {
      format,
      names: options.get('VALID_REVISIONS') ?? dotted(inFiles().filter((name) => shape.test(name))),
      default: options.get('DEFAULT_REVISION')?.[0],
      isExact: options.has('EXACT'),
      isOptional: options.has('OPTIONAL'),
    };
    onCall?.(revisions);
    cmake.set('BOARD_REVISION', asked ?? revisions.default);
    cmake.set('ACTIVE_BOARD_REVISION', resolveRevision(board, revisions, asked));
  };
}
