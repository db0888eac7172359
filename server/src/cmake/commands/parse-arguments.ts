/** cmake_parse_arguments(). */
import { misuse } from '../halt';
import type { Command, Interpreter } from '../interpreter';
import { allItemsOf, itemsOf } from '../lists';
import { isKnown, isWhollyUnknown, markerIn } from '../unknown';

/** The arguments of the function that is running, from the one at `start`. */
function ownArguments(start: string, cmake: Interpreter): string[] {
  const count = cmake.get('ARGC') ?? misuse('cmake_parse_arguments(PARSE_ARGV)');
  if (!isKnown(start)) return [start];
  if (!/^\d+$/.test(start)) misuse('cmake_parse_arguments(PARSE_ARGV)');
  if (!isKnown(count)) {
    const all = allItemsOf(cmake.get('ARGV'));
    return markerIn(all.slice(0, Number(start))) ? [count] : all.slice(Number(start));
  }
  const words: string[] = [];
  for (let index = Number(start); index < Number(count); index++)
    words.push(cmake.get(`ARGV${index}`) ?? misuse('cmake_parse_arguments(PARSE_ARGV)'));
  return words;
}

export const parseArguments: Command = (args, cmake) => {
  const isOwn = args[0] === 'PARSE_ARGV';
  if (isOwn ? args.length !== 6 : args.length < 4) misuse('cmake_parse_arguments()');
  const [prefix, ...rest] = args.slice(isOwn ? 2 : 0);
  const [flags = [], singles = [], multiples = []] = rest.slice(0, 3).map(itemsOf);
  const words = isOwn ? ownArguments(args[1] ?? '', cmake) : rest.slice(3).flatMap(itemsOf);
  const kinds = new Map<string, 'flag' | 'single' | 'multiple'>();
  for (const name of multiples) kinds.set(name, 'multiple');
  for (const name of singles) kinds.set(name, 'single');
  for (const name of flags) kinds.set(name, 'flag');

  const found = new Map<string, string[]>();
  const unparsed: string[] = [];
  const lacking = new Set<string>();
  /** The marker of a word that may be a keyword. One that directly follows a keyword is taken for its value. */
  let stray = markerIn(rest.slice(0, 3));
  let [keyword, count]: [string | undefined, number] = [undefined, 0];
  let shifted: string | undefined;
  const close = (): unknown => keyword !== undefined && count === 0 && lacking.add(keyword);
  for (const word of words) {
    if (kinds.has(word)) {
      close();
      if (!found.has(word)) found.set(word, []);
      [keyword, count, shifted] = [kinds.get(word) === 'flag' ? undefined : word, 0, undefined];
      continue;
    }
    const escaped = shifted ?? (isOwn ? word.replaceAll(';', '\\;') : word);
    const isValue = keyword !== undefined && count++ === 0;
    if (isWhollyUnknown(word) && !isValue) shifted = stray = markerIn(word);
    if (keyword !== undefined && kinds.get(keyword) === 'multiple') found.get(keyword)?.push(escaped);
    else if (keyword === undefined || !isValue) unparsed.push(escaped);
    else {
      found.set(keyword, [word]);
      // An unknown value may be several words, or none.
      shifted = markerIn(word);
      if (shifted) unparsed.push(shifted);
    }
  }
  close();

  for (const [name, kind] of kinds) {
    const values = found.get(name);
    const value = values?.length && (kind === 'multiple' || values[0]) ? values.join(';') : stray;
    if (isKnown(name)) cmake.set(`${prefix}_${name}`, kind === 'flag' ? (values ? 'TRUE' : (stray ?? 'FALSE')) : value);
  }
  const missing = lacking.size > 0 ? [...lacking].sort().join(';') : undefined;
  cmake.set(
    `${prefix}_UNPARSED_ARGUMENTS`,
    markerIn(rest.slice(0, 3)) ?? (unparsed.length > 0 ? unparsed.join(';') : undefined),
  );
  cmake.set(`${prefix}_KEYWORDS_MISSING_VALUES`, markerIn(words) ?? missing);
};
