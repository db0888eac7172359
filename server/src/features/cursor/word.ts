/** Finds the word that the cursor is in, from the text alone. */
import type { Source, Span } from '../../text/source';

/** The span is empty where no such character stands on either side. */
export function wordAround(source: Source, offset: number, character = /\w/): Span {
  let [start, end] = [offset, offset];
  while (character.test(source.text[start - 1] ?? '')) start--;
  while (character.test(source.text[end] ?? '')) end++;
  return source.span(start, end);
}
