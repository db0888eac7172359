import { nearestNames } from '../../text/nearest-name';
import { fileStems, type Target } from '../target';

/** How a wrong name resembles a right one, the surest first. `same-ends`: only the board and the core are right. */
export const LIKENESSES = ['same', 'former', 'partial', 'near', 'same-ends'] as const;
export type Likeness = (typeof LIKENESSES)[number];

/** Case and separators are the commonest slips, and what most old board names differ by. */
export function squashed(name: string): string {
  return name.toLowerCase().replace(/[^a-z\d]/g, '');
}

/** Nothing when the name is not like any of the target's. Whether another target is nearer is for the caller to see. */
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

/** Stricter than for other names, since many boards' names start alike. */
export function nearestBoardNames(name: string, candidates: readonly string[]): string[] {
  return nearestNames(name, candidates, name.length < 14 ? 1 : 2);
}

/** Boards of one family differ in their model number, so such a name may be that of one which is not in this workspace. */
export function hasSameModelNumbers(a: string, b: string): boolean {
  const numbersIn = (name: string): string => [...(name.match(/\d[a-z\d]*/gi) ?? []).join('')].sort().join('');
  return numbersIn(a) === numbersIn(b);
}
