import type { Fix } from '../../text/edit';
import type { Span } from '../../text/source';

/** One fix for each likely spelling. It is applied unseen only when there is no other. */
export function respellings(span: Span, spellings: readonly string[]): Fix[] {
  return spellings.map((text) => ({
    title: `Change to ${text}`,
    edits: [{ span, text }],
    isPreferred: spellings.length === 1,
  }));
}
