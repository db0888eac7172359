// Decides which known names a mistaken one was meant to be. Every "Did you mean" comes from here.

/** Among so few names, one is seldom near by chance. */
const FEW = 30;
const MOST_NAMED = 4;

/** Leaving out one of these turns the meaning around. */
const NEGATION = /^(no|not|non|dis|disabled?|inv|invert(ed)?)$/;

export interface Meant {
  /** More than one means that they are equally likely. */
  readonly names: readonly string[];
  /** There is one name, and it is the plain cure. */
  readonly isSure: boolean;
  /** The names have whole words that the written one lacks. */
  readonly addsWords?: boolean;
}

/**
 * Returns what was meant by a name that is known to be wrong: the same name with a slip mended, with its words written
 * out, or with the words that it left out. `keeps-words` rules out the last, where one more word makes another thing,
 * as `pwm_led0` is to `led0`.
 */
export function meantBy(name: string, candidates: Iterable<string>, reach?: 'keeps-words'): Meant {
  const all = [...candidates];
  const meant = (names: string[], isPlain: (only: string) => boolean): Meant => ({
    names: [...new Set(names)].sort().slice(0, MOST_NAMED),
    isSure: new Set(names).size === 1 && names.every((only) => hasSameDigits(name, only) && isPlain(only)),
  });
  const slips = nearestNames(name, all);
  if (slips.length > 0) return meant(slips, () => true);
  const words = wordsOf(name);
  const related = all.filter((each) =>
    each.length > name.length ? hasLettersOf(each, name) : hasLettersOf(name, each),
  );
  const shortened = related.filter((each) => isShortFor(words, wordsOf(each)));
  if (shortened.length > 0) return meant(shortened, () => true);
  // A word that is longer than the right one may be another word, so the rest of the name must agree.
  const lengthened = related.filter((each) => words.length > 2 && isShortFor(wordsOf(each), words, 1));
  if (lengthened.length > 0 || reach === 'keeps-words' || words.length === 0) return meant(lengthened, () => true);
  const mostLeftOut = all.length <= 3 * FEW ? 2 : Math.min(1, words.length - 1);
  const leftOutOf = (each: string): string[] => leftOut(words, wordsOf(each)) ?? [];
  const fuller = related.filter((each) => leftOutOf(each).length > 0 && leftOutOf(each).length <= mostLeftOut);
  const isPlain = (only: string): boolean =>
    !leftOutOf(only).some((word) => NEGATION.test(word)) && leftOutOf(only).length <= words.length;
  return { ...meant(fuller.length > MOST_NAMED ? [] : fuller, isPlain), addsWords: true };
}

/** Returns those that differ only in case and in their separators. `GAIN_1/6` is `GAIN_1_6`, and not `GAIN_16`. */
export function withOtherSeparators(name: string, candidates: Iterable<string>): string[] {
  const same: string[] = [];
  for (const each of candidates) if (hasSameLetters(each, name) && each !== name) same.push(each);
  const inSameWords = same.filter((each) => wordsOf(each).join() === wordsOf(name).join());
  const withSameNumbers = same.filter((each) => hasSameDigits(each, name));
  // `#cells` and `cells` have the same words, and the one with fewer changes is nearer.
  const ofSameLength = inSameWords.filter((each) => each.length === name.length);
  const best = [ofSameLength, inSameWords, withSameNumbers].find((each) => each.length > 0) ?? same;
  return wordsOf(name).length === 0 ? [] : [...new Set(best)].sort().slice(0, MOST_NAMED);
}

/**
 * Returns the candidates that `name` is most likely a misspelling of. More than one means that they are equally likely. A name
 * that was removed, or that another SDK has, is often a letter from an unrelated one, as USB is from UVB. So to be near
 * is not enough: the difference must be one that fingers make.
 */
export function nearestNames(name: string, candidates: Iterable<string>, mostEdits = 3): string[] {
  const limit = name.length < 2 ? 0 : Math.min(mostEdits, Math.max(1, Math.floor((name.length + 1) / 4)));
  const all = [...candidates];
  const separated = name.length < 2 ? [] : withOtherSeparators(name, all);
  if (separated.length > 0) return separated;
  const isKnownWord = (word: string): boolean => {
    const pattern = new RegExp(`(?<![a-z\\d])${word}(?![a-z\\d])`, 'i');
    return all.some((each) => each !== name && pattern.test(each));
  };
  let [best, nearest] = [limit, new Set<string>()];
  const rows = rowsFor(name);
  for (const candidate of all) {
    if (Math.abs(candidate.length - name.length) > best || candidate === name) continue;
    const distance = editDistance(candidate, name, best, rows);
    if (distance > best || !isSlip(name, candidate, all.length <= FEW, isKnownWord)) continue;
    if (distance < best) [best, nearest] = [distance, new Set()];
    nearest.add(candidate);
  }
  return [...nearest].sort().slice(0, MOST_NAMED);
}

/** Returns those that differ only in their numbers, such as uart0 and uart1 for uart2. They are worth naming, but not as spellings. */
export function otherInstances(name: string, candidates: Iterable<string>): string[] {
  const stemOf = (each: string): string => each.replace(/\d+/g, '0');
  const stem = stemOf(name);
  return [...new Set(candidates)]
    .filter((each) => each !== name && stemOf(each) === stem)
    .sort((a, b) => a.localeCompare(b, 'en', { numeric: true }));
}

/** Says whether a suggestion is safe to act on unseen. One that changes a number, or much of a word, is only likely. */
export function isSureSpelling(written: string, meant: string): boolean {
  if (isShortFor(wordsOf(written), wordsOf(meant)) && wordsOf(written).length > 1) return true;
  return differingWords(written, meant).every(
    ([word, right]) =>
      hasSameDigits(word, right) &&
      editDistance(word, right, 1, rowsFor(right)) <= 1 &&
      Math.max(word.length, right.length) > (isSwap(word, right) ? 2 : 4),
  );
}

/** A name with other digits may be another part or setting, so it is offered but not trusted. */
export function hasSameDigits(a: string, b: string): boolean {
  const numbersIn = (name: string): string | undefined => name.match(/(?:^-)?\d+/g)?.join();
  return numbersIn(a) === numbersIn(b);
}

const isSeparator = (folded: number): boolean => (folded < 97 || folded > 122) && (folded < 48 || folded > 57);

function hasSameLetters(a: string, b: string): boolean {
  for (let i = 0, j = 0; ; i++, j++) {
    while (i < a.length && isSeparator(foldedAt(a, i))) i++;
    while (j < b.length && isSeparator(foldedAt(b, j))) j++;
    if (i >= a.length || j >= b.length) return i >= a.length && j >= b.length;
    if (foldedAt(a, i) !== foldedAt(b, j)) return false;
  }
}

/** Says whether `long` has all the letters and digits of `short`, in their order. It is asked of thousands of names. */
function hasLettersOf(long: string, short: string): boolean {
  let at = 0;
  for (let index = 0; index < short.length; index++) {
    const code = foldedAt(short, index);
    if (isSeparator(code)) continue;
    while (at < long.length && foldedAt(long, at) !== code) at++;
    if (at++ >= long.length) return false;
  }
  return true;
}

/** Says whether some words are cut short or have lost their vowels, as in `freq` and `clk`, and the rest are the same. */
function isShortFor(short: readonly string[], long: readonly string[], mostWords = 2): boolean {
  if (short.length !== long.length) return false;
  const differing = short.flatMap((word, index) => (word === long[index] ? [] : { word, full: long[index] ?? '' }));
  const hasContext = short.length > differing.length;
  // One letter more makes another acronym, as in UART and UARTE.
  const isShort = ({ word, full }: { word: string; full: string }): boolean =>
    full.length > word.length + 1 &&
    !/\d/.test(full) &&
    (full.startsWith(word)
      ? word.length >= (hasContext ? 3 : 4)
      : hasContext && /^.[^aeiou]+$/.test(word) && word[0] === full[0] && hasLettersOf(full, word));
  return differing.length > 0 && differing.length <= mostWords && differing.every(isShort);
}

/** Returns the words that only `long` has, or undefined unless it has all those of `short` in their order. */
function leftOut(short: readonly string[], long: readonly string[]): string[] | undefined {
  let found = 0;
  const rest: string[] = [];
  for (const word of long) {
    if (word === short[found]) found++;
    else rest.push(word);
  }
  return found === short.length ? rest : undefined;
}

const wordsOf = (name: string): string[] => name.toLowerCase().match(/[a-z\d]+/g) ?? [];
const isSwap = (a: string, b: string): boolean => [...a].sort().join() === [...b].sort().join();

/** Returns each word that differs, with its counterpart. Where a separator has moved, the words around it count as one. */
function differingWords(written: string, meant: string): [string, string][] {
  const [a, b] = [wordsOf(written), wordsOf(meant)];
  if (a.join('') === b.join('')) return [];
  while (a.length > 0 && a[0] === b[0]) for (const words of [a, b]) words.shift();
  while (a.length > 0 && a.at(-1) === b.at(-1)) for (const words of [a, b]) words.pop();
  if (a.length !== b.length) return [[a.join(''), b.join('')]];
  return a.map((word, index): [string, string] => [word, b[index] ?? '']).filter(([word, right]) => word !== right);
}

function isSlip(written: string, meant: string, isAmongFew: boolean, isKnownWord: (word: string) => boolean): boolean {
  const differing = differingWords(written, meant);
  const hasContext = isAmongFew || wordsOf(meant).length > differing.length;
  return differing.every(([word, right]) => isSlipInWord(word, right, hasContext, isKnownWord));
}

/** `hasContext` says that other words of the name agree, or that there is little to choose from. That lets a shorter word count. */
function isSlipInWord(
  word: string,
  right: string,
  hasContext: boolean,
  isKnownWord: (word: string) => boolean,
): boolean {
  const [short = '', long = ''] = [word, right].sort((a, b) => a.length - b.length);
  if (short.length < 2) return false;
  const edits = editDistance(word, right, 3, rowsFor(right));
  // A plural, a tense or an unfinished word: gpio for gpios, ENABLE for ENABLED.
  const ending = long.startsWith(short) ? long.slice(short.length) : '';
  if ((short.length > 2 && ending === 's') || (short.length > 3 && /^(e?[sdr]|ing)$/.test(ending))) return true;
  if (!hasSameDigits(word, right)) return edits === 1 && isSlipInDigits(word, right) && !isKnownWord(word);
  // Two changes at the start make another word, as INACTIVE is to ACTIVE; and in a part number, another part.
  if (edits > 1 && (word.slice(0, 2) !== right.slice(0, 2) || /\d\d/.test(word))) return false;
  const isNearMiss = short.length < long.length || areNeighbours(word, right);
  const shortest = edits > 1 ? 4 * edits : isSwap(word, right) ? 3 : isNearMiss ? 4 : 5;
  return long.length + Number(hasContext) >= shortest && !isKnownWord(word);
}

const KEYBOARD = 'qwertyuiop asdfghjkl zxcvbnm';

/** Says whether the one letter that differs is the next key in its row. */
function areNeighbours(a: string, b: string): boolean {
  const [typed, meant] = firstDifference(a, b);
  return KEYBOARD.includes(typed + meant) || KEYBOARD.includes(meant + typed);
}

/** Another number is mostly another instance or part, and TMP116 is no slip for TMP112. */
function isSlipInDigits(word: string, right: string): boolean {
  const alike = (each: string): string => each.replace(/[il]/g, '1').replaceAll('o', '0');
  if (alike(word) === alike(right)) return true;
  if (!/\d{3}/.test(right) || !/[a-z]/.test(right)) return false;
  // In a part's name a digit may be lost, swapped or off by one, and an x stands for any.
  const [typed, meant] = firstDifference(word, right);
  const isOffByOne = Math.abs(Number(typed) - Number(meant)) === 1;
  return word.length !== right.length || isSwap(word, right) || isOffByOne || meant === 'x';
}

function firstDifference(a: string, b: string): [string, string] {
  const at = [...a].findIndex((letter, index) => letter !== b[index]);
  return [a.charAt(at), b.charAt(at)];
}

/** This is room to work in, which serves every candidate. There may be twenty thousand. */
type Rows = readonly [number[], number[], number[]];

function rowsFor({ length }: string): Rows {
  const row = (): number[] => new Array<number>(length + 2).fill(0);
  return [row(), row(), row()];
}

/** Case and the choice of separator are the commonest slips, so they cost nothing. */
function foldedAt(text: string, index: number): number {
  const code = text.charCodeAt(index);
  return code >= 65 && code <= 90 ? code + 32 : code === 95 || code === 44 ? 45 : code;
}

/**
 * Counts insertions, deletions, replacements and swaps of neighbours. Past `limit` the exact figure is not worked out, so only
 * the cells near the diagonal are.
 */
function editDistance(a: string, b: string, limit: number, rows: Rows): number {
  let twoAbove = rows[0];
  let above = rows[1];
  let row = rows[2];
  for (let j = 0; j <= Math.min(b.length, limit + 1); j++) above[j] = j;
  for (let i = 1; i <= a.length; i++) {
    const from = Math.max(1, i - limit);
    const to = Math.min(b.length, i + limit);
    const letter = foldedAt(a, i - 1);
    let least = (row[from - 1] = from === 1 ? i : limit + 1);
    for (let j = from; j <= to; j++) {
      const other = foldedAt(b, j - 1);
      const replaced = (above[j - 1] ?? 0) + (letter === other ? 0 : 1);
      const isSwap = i > 1 && j > 1 && letter === foldedAt(b, j - 2) && other === foldedAt(a, i - 2);
      const swapped = isSwap ? (twoAbove[j - 2] ?? 0) + 1 : replaced;
      least = Math.min(least, (row[j] = Math.min(replaced, swapped, (above[j] ?? 0) + 1, (row[j - 1] ?? 0) + 1)));
    }
    if (least > limit) return limit + 1;
    row[to + 1] = limit + 1;
    const spare = twoAbove;
    twoAbove = above;
    above = row;
    row = spare;
  }
  return above[b.length] ?? 0;
}
