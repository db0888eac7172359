/** Drops repeated spans. A file may be read twice, and one macro call may write a name several times. */
import type { Span } from '../../text/source';

export function distinct(spans: readonly Span[]): Span[] {
  return [...new Map(spans.map((span) => [`${span.start} ${span.source.path}`, span])).values()];
}
