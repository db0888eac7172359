// Decides which known names a mistaken one was meant to be. Every "Did you mean" comes from here.

/** Among so few names, one is seldom near by chance. */
const FEW = 30;

/**
 * The candidates that `name` is most likely a misspelling of. More than one means that they are equally likely. A name
 * that was removed, or that another SDK has, is often a letter from an unrelated one, as USB is from UVB. So to be near
 * is not enough: the difference must be one that fingers make.
 */
export function nearestNames(name: string, candidates: Iterable<string>, mostEdits = 3): string[] {
  const limit = name.length < 2 ? 0 : Math.min(mostEdits, Math.max(1, Math.floor((name.length + 1) / 4)));
  const all = [...candidates];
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
  return [...nearest].sort().slice(0, 4);
}

/** Those that differ only in their numbers, such as uart0 and uart1 for uart2. They are worth naming, but not as spellings. */
export function otherInstances(name: string, candidates: Iterable<string>): string[] {
  const stemOf = (each: string): string => each.replace(/\d+/g, '0');
  const stem = stemOf(name);
  return [...new Set(candidates)]
    .filter((each) => each !== name && stemOf(each) === stem)
    .sort((a, b) => a.localeCompare(b, 'en', { numeric: true }));
}

/** Whether a suggestion is safe to act on unseen. One that changes a number, or much of a word, is only likely. */
export function isSureSpelling(written: string, meant: string): boolean {
  return differingWords(written, meant).every(
    ([word, right]) =>
      hasSameDigits(word, right) &&
      editDistance(word, right, 1, rowsFor(right)) <= 1 &&
      Math.max(word.length, right.length) > (isSwap(word, right) ? 2 : 4),
  );
}

/** A name with other digits may be another part or setting, so it is offered but not trusted. */
export function hasSameDigits(a: string, b: string): boolean {
  return a.replace(/\D/g, '') === b.replace(/\D/g, '');
}

const wordsOf = (name: string): string[] => name.toLowerCase().match(/[a-z\d]+/g) ?? [];
const isSwap = (a: string, b: string): boolean => [...a].sort().join() === [...b].sort().join();

/** Each word that differs, with its counterpart. Where a separator has moved, the words around it count as one. */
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

/** Whether the one letter that differs is the next key in its row. */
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

/** Room to work in, which serves every candidate. There may be twenty thousand. */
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
 * Insertions, deletions, replacements and swaps of neighbours. Past `limit` the exact figure is not worked out, so only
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
