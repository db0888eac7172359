export const NO_ZEPHYR = 'Zephyr was not found: work inside a west workspace, or set ZEPHYR_BASE.';

/** "a, b and c". A long list is cut, and says how much is left out. */
export function listOf(items: readonly string[], conjunction: 'and' | 'or', most = 12): string {
  const shown = items.length > most ? [...items.slice(0, most - 1), `${items.length - most + 1} more`] : items;
  return shown.length < 2 ? shown.join('') : `${shown.slice(0, -1).join(', ')} ${conjunction} ${shown.at(-1)}`;
}

export function countOf(count: number, singular: string, plural = `${singular}s`): string {
  return `${count} ${count === 1 ? singular : plural}`;
}

/** A sentence to append to a message, or nothing. */
export function didYouMean(names: readonly string[]): string {
  return names.length > 0 ? ` Did you mean ${listOf(names, 'or')}?` : '';
}

/** The same for names that are no other spelling, but other instances: uart0 and uart1 for uart2. */
export function itHas(names: readonly string[]): string {
  return names.length > 0 ? ` It has ${listOf(names, 'and', 6)}.` : '';
}

export function hex(value: bigint): string {
  return `0x${value.toString(16)}`;
}

/** What a caught error says. */
export function reasonOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** In the largest unit that is exact: `48 KiB`, `1000 bytes`. */
export function byteSize(bytes: bigint): string {
  const power = [3n, 2n, 1n].find((each) => bytes > 0n && bytes % 1024n ** each === 0n);
  return power === undefined ? `${bytes} bytes` : `${bytes / 1024n ** power} ${'KMG'[Number(power) - 1]}iB`;
}
