/** Turns the names that may have been meant into fixes. */
import type { Fix } from '../../text/edit';
import type { Span } from '../../text/source';

/** Gives one fix for each spelling. It is applied unseen only when it is sure, and there is no other. */
export function respellings(span: Span, spellings: readonly string[], isSure = true): Fix[] {
  return spellings.map((text) => ({
    title: `Change to ${text}`,
    edits: [{ span, text }],
    isPreferred: isSure && spellings.length === 1,
  }));
}
