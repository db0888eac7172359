/** Tells which macro a word in a devicetree file means. */
import type { Word } from '../../devicetree/statements';
import type { Macro } from '../../preprocessor/macro';
import type { Snapshot } from '../../build/snapshot';
import type { Span } from '../../text/source';
import { writtenIn } from './written';

function isInactive({ layers }: Snapshot, { source, start }: Span): boolean {
  return layers.some(
    ({ sources, inactive }) =>
      sources.has(source) && inactive.some((span) => span.source === source && span.start <= start && start < span.end),
  );
}

/** The macro that a word means where it stands. The build's own table has only what is left at the end. */
export function macroMeantBy(snapshot: Snapshot, { text, span }: Word): Macro | undefined {
  const own = writtenIn(span.source).macros.get(text);
  const earlier = own?.filter((macro) => macro.span.start <= span.start);
  const last = earlier?.at(-1);
  if (last?.span.start === span.start) return last;
  const index = snapshot.layers.findIndex(({ sources }) => sources.has(span.source));
  return (
    earlier?.findLast((macro) => !isInactive(snapshot, macro.span)) ??
    snapshot.layers[index]?.preprocessor.macros.get(text) ??
    snapshot.layers[index - 1]?.preprocessor.macros.get(text) ??
    (last && isInactive(snapshot, span) ? last : undefined)
  );
}

/** A label or property may share its name with a macro that takes arguments. */
export function isCalled({ definition, span: defined }: Macro, { source, start, end }: Span): boolean {
  if (!definition.parameters || (defined.source === source && defined.start === start)) return true;
  return /^[ \t]*(?:[(),\r\n]|$)/.test(source.text.slice(end, end + 80));
}
