/** CMake's lists, which are texts with semicolons, and what becomes of their known items beside unknown ones. */
import { checkSize } from './halt';
import { isKnown, isWhollyUnknown, markerIn } from './unknown';

/** The items as they are written, so that semicolons join them to the same text again. */
function piecesOf(value: string): string[] {
  if (!/[[\]\\]/.test(value)) return value.split(';');
  const pieces: string[] = [];
  let [start, depth] = [0, 0];
  for (let at = 0; at < value.length; at++) {
    const character = value[at];
    if (character === '\\' && value[at + 1] === ';') at++;
    else if (character === '[') depth++;
    else if (character === ']') depth--;
    else if (character === ';' && depth === 0) {
      pieces.push(value.slice(start, at));
      start = at + 1;
    }
  }
  pieces.push(value.slice(start));
  return pieces;
}

/** As list() splits: empty items count. */
export function allItemsOf(value: string | undefined): string[] {
  if (!value) return [];
  if (!value.includes(';')) return [value];
  // Its empty items may be no items at all.
  if (isWhollyUnknown(value)) return [markerIn(value) ?? ''];
  const pieces = piecesOf(value);
  return value.includes('\\;') ? pieces.map((piece) => piece.replaceAll('\\;', ';')) : pieces;
}

/** As an unquoted argument splits: empty items are dropped. */
export function itemsOf(value: string | undefined): string[] {
  return allItemsOf(value).filter((item) => item !== '');
}

export function joined(items: readonly string[], glue: string): string {
  checkSize(items.reduce((sum, item) => sum + item.length + glue.length, -glue.length));
  return items.join(glue);
}

/** For a change of text that never reaches across a semicolon, and so leaves known items known. */
export function changeKnownItems(value: string, change: (text: string) => string): string {
  if (isKnown(value)) return change(value);
  return joined(
    value.split(';').map((piece) => markerIn(piece) ?? change(piece)),
    ';',
  );
}

/**
 * Joins texts end to end. An unknown item at the edge of a list may be no item at all, and what touches that edge would
 * then touch the next item, so that one is not known any more.
 */
export function concatenate(texts: readonly string[]): string {
  const whole = joined(texts, '');
  if (isKnown(whole)) return whole;
  const parts = texts.filter((text) => text !== '');
  const merged = parts.map((part, index) => {
    if (isKnown(part) || !part.includes(';')) return part;
    const pieces = part.split(';');
    const isText = (piece: string): boolean => !isWhollyUnknown(piece);
    if (parts[index + 1]?.startsWith(';') === false)
      pieces.push(pieces.splice(Math.max(0, pieces.findLastIndex(isText))).join(''));
    if (parts[index - 1]?.endsWith(';') === false)
      pieces.unshift(pieces.splice(0, pieces.findIndex(isText) + 1).join(''));
    return pieces.join(';');
  });
  return merged.join('');
}

/** A value that stands for either of two: the items that they share, with the marker wherever they differ. */
export function eitherValue(a: string | undefined, b: string | undefined, marker: string): string | undefined {
  if (a === b) return a;
  if (!a || !b) return marker;
  const [ours, theirs] = [piecesOf(a), piecesOf(b)];
  const lastPlaces = new Map(theirs.map((piece, index) => [piece, index]));
  const shared: string[] = [];
  const markGap = (): unknown => shared.at(-1) === marker || shared.push(marker);
  let next = 0;
  for (const piece of ours) {
    const isShared = piece !== '' && !isWhollyUnknown(piece) && (lastPlaces.get(piece) ?? -1) >= next;
    const place = isShared ? theirs.indexOf(piece, next) : -1;
    if (place !== next) markGap();
    if (!isShared) continue;
    shared.push(piece);
    next = place + 1;
  }
  if (next < theirs.length) markGap();
  return shared.join(';');
}
