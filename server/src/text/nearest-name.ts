/** The candidates that `name` is most likely a misspelling of. More than one means that they are equally likely. */
export function nearestNames(name: string, candidates: Iterable<string>, mostEdits = 3): string[] {
  let best = name.length < 2 ? 0 : Math.min(mostEdits, Math.max(1, Math.floor((name.length + 1) / 4)));
  let nearest = new Set<string>();
  let rows: Rows | undefined;
  for (const candidate of candidates) {
    if (Math.abs(candidate.length - name.length) > best || candidate === name) continue;
    const distance = editDistance(candidate, name, best, (rows ??= rowsFor(name)));
    if (distance < best) [best, nearest] = [distance, new Set()];
    if (distance === best) nearest.add(candidate);
  }
  return [...nearest].sort().slice(0, 4);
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
