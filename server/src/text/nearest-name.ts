/** The candidates that `name` is most likely a misspelling of. More than one means that they are equally likely. */
export function nearestNames(name: string, candidates: Iterable<string>, mostEdits = 3): string[] {
  const wanted = fold(name);
  let best = wanted.length < 2 ? 0 : Math.min(mostEdits, Math.max(1, Math.floor((wanted.length + 1) / 4)));
  let nearest = new Set<string>();
  for (const candidate of candidates) {
    if (candidate === name || Math.abs(candidate.length - name.length) > best) continue;
    const distance = editDistance(wanted, fold(candidate), best);
    if (distance < best) [best, nearest] = [distance, new Set()];
    if (distance === best) nearest.add(candidate);
  }
  return [...nearest].sort().slice(0, 4);
}

/** Case and the choice of separator are the commonest slips, so they cost nothing. */
function fold(name: string): string {
  return name.toLowerCase().replace(/[_,]/g, '-');
}

/** Insertions, deletions, replacements and swaps of neighbours. Past `limit` the exact figure is not worked out. */
function editDistance(a: string, b: string, limit: number): number {
  let twoAbove: number[] = [];
  let above = Array.from({ length: b.length + 1 }, (_, index) => index);
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      const replaced = (above[j - 1] ?? 0) + (a[i - 1] === b[j - 1] ? 0 : 1);
      const isSwap = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      const swapped = isSwap ? (twoAbove[j - 2] ?? 0) + 1 : Infinity;
      row.push(Math.min(replaced, swapped, (above[j] ?? 0) + 1, (row[j - 1] ?? 0) + 1));
    }
    if (row.every((distance) => distance > limit)) return Infinity;
    [twoAbove, above] = [above, row];
  }
  return above[b.length] ?? 0;
}
