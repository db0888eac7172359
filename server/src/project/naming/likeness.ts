/** Tells how closely a file's name resembles that of a target. */
import { nearestNames } from '../../text/nearest-name';
import { fileStems, type Target } from '../target';

/** A wrong name can resemble a right one in these ways, the surest first. With `same-ends`, only board and core are right. */
export const LIKENESSES = ['same', 'former', 'partial', 'near', 'same-ends'] as const;
export type Likeness = (typeof LIKENESSES)[number];

/** Case and separators are the commonest slips, and what most old board names differ by. */
export function squashed(name: string): string {
  return name.toLowerCase().replace(/[^a-z\d]/g, '');
}

/** Returns undefined when the name is like none of the target's. The caller must see whether another target is nearer. */
export function likenessTo(target: Target, name: string, mayBeMisspelt: boolean): Likeness | undefined {
  const { board, qualifiers, revision = '' } = target;
  const stems = fileStems(target).flat();
  const isAmong = (names: readonly string[]): boolean => names.map(squashed).includes(squashed(name));
  if (isAmong([...stems, board.name + revision + qualifiers])) return 'same';
  const shortened = qualifiers
    .split('/')
    .reduce((names, word) => names.flatMap((each) => [each, each + word]), [board.name]);
  if (isAmong(shortened.flatMap((each) => [each, each + revision]))) return 'partial';
  if (!mayBeMisspelt) return undefined;
  // In the first hardware model, the SoC and the core are the last words of the board's name.
  if (board.architecture !== undefined && /\d/.test(name) && board.name.startsWith(`${name}_`)) return 'partial';
  return nearestBoardNames(name, [...stems, board.name]).length > 0 ? 'near' : undefined;
}

/** This is stricter than for other names, since many boards' names start alike. */
export function nearestBoardNames(name: string, candidates: readonly string[]): string[] {
  return nearestNames(name, candidates, name.length < 14 ? 1 : 2);
}

/** Boards of one family differ in their model number, so such a name may be that of one which is not in this workspace. */
export function hasSameModelNumbers(a: string, b: string): boolean {
  const numbersIn = (name: string): string => [...(name.match(/\d[a-z\d]*/gi) ?? []).join('')].sort().join('');
  return numbersIn(a) === numbersIn(b);
}
