/** Counts columns, and makes the white space between them. */

export const TAB = 8;
/** This is Zephyr's limit. Lines are never wrapped, but neither are they pushed past it. */
export const LINE_LIMIT = 100;

/** The column that `text` ends at, when it starts at `column`. */
export function columnAfter(column: number, text: string): number {
  let result = column;
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index);
    result = code === 10 ? 0 : code === 9 ? result - (result % TAB) + TAB : result + 1;
  }
  return result;
}

/** Tabs as far as they go, then spaces. */
export function indentation(column: number): string {
  const width = Math.max(column, 0);
  return '\t'.repeat(Math.floor(width / TAB)) + ' '.repeat(width % TAB);
}

/** White space from one column to another, as much like `written` as can be. */
export function padding(written: string, from: number, to: number): string {
  if (columnAfter(from, written) === to) return written;
  if (written.includes('\t') && to % TAB === 0 && to > from) return '\t'.repeat(Math.ceil((to - from) / TAB));
  return ' '.repeat(Math.max(to - from, 1));
}
