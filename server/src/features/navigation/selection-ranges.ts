/** Finds the spans that the editor's Expand Selection steps through. */
import { LIMITS } from '../../text/limits';
import type { Span } from '../../text/source';
import { shownSpan, subjectAt } from '../mentions/subject';
import type { View } from '../view';

/** Returns, for each offset, the spans that Expand Selection steps through. Each holds the one before it. */
export function selectionRangesAt(view: View, offsets: readonly number[]): Span[][] {
  const { source, syntax } = view;
  const chains = syntax.enclosing(source, offsets);
  return offsets.map((offset, index) => {
    const subject = subjectAt(view, offset);
    const candidates = [
      ...(subject ? [subject.span, shownSpan(subject)] : []),
      ...(chains[index] ?? []).slice(0, LIMITS.nesting).flatMap((span) => [span, ...withinBraces(span)]),
      source.span(0, source.text.length),
    ];
    const chain: Span[] = [];
    for (const span of candidates.sort((a, b) => a.end - a.start - (b.end - b.start))) {
      const last = chain.at(-1);
      const { start, end } = last ?? { start: offset, end: offset };
      if (span.start <= start && end <= span.end && (!last || span.end - span.start > end - start)) chain.push(span);
    }
    return chain;
  });
}

/** Returns the statements of a node, or the cells of a list. */
function withinBraces({ source, start, end }: Span): Span[] {
  const text = source.text.slice(start, end);
  const opening = /^(?:<|(?:&\{[^}]*\}|[^{}=;#])*\{)\s*/.exec(text.slice(0, 400))?.[0];
  const closing = /\s*(?:>|\}\s*;)$/.exec(text.slice(-400))?.[0];
  if (opening === undefined || closing === undefined || opening.length + closing.length >= text.length) return [];
  return [source.span(start + opening.length, end - closing.length)];
}
