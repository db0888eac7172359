/** Tells labels, nodes, properties and macros apart for the editor's colours. */
import type { Span } from '../../text/source';
import { isCalled, macroMeantBy } from '../mentions/macro-uses';
import type { Mention } from '../mentions/mention';
import { mentionsIn, nodeOf } from '../mentions/mentions';
import { shownSpan } from '../mentions/subject';
import { writtenIn } from '../mentions/written';
import type { View } from '../view';
import { dimmedIn } from './dimming';

export interface SemanticToken {
  /** A token never runs over the end of its line. */
  readonly span: Span;
  readonly kind: 'label' | 'node' | 'property' | 'macro' | 'parameter' | 'dimmed';
  readonly isDefinition?: boolean;
  readonly isDeprecated?: boolean;
}

/** Returns the names in a range, in order and never overlapping. Keywords, numbers and strings are left to the grammar. */
export function semanticTokens(view: View, range: Span, marksDimmed: boolean): SemanticToken[] {
  const { snapshot, source } = view;
  const isShown = ({ span }: { span: Span }): boolean => span.start <= range.end && range.start <= span.end;
  const { words, parameters } = writtenIn(source);
  const macros = words.filter(isShown).flatMap((word): SemanticToken[] => {
    const { span } = word;
    const macro = macroMeantBy(snapshot, word);
    if (!macro || !isCalled(macro, span)) return [];
    return [{ span, kind: 'macro', isDefinition: macro.span.source === source && macro.span.start === span.start }];
  });
  // Of those that start together, the first wins.
  const all: SemanticToken[] = [
    ...(marksDimmed ? dimmedIn(view) : [])
      .flatMap(({ span }) => linesOf(span).map((line) => ({ span: line, kind: 'dimmed' as const })))
      .filter(isShown),
    ...macros,
    ...parameters.filter(isShown).map(({ span }) => ({ span, kind: 'parameter' as const })),
    ...mentionsIn(snapshot, source)
      .filter(isShown)
      .flatMap((mention) => tokenFor(view, mention)),
  ];
  const kept: SemanticToken[] = [];
  for (const token of all.sort((a, b) => a.span.start - b.span.start)) {
    const { start, end } = token.span;
    if (start < end && start >= (kept.at(-1)?.span.end ?? 0) && source.lineEnd(start) >= end) kept.push(token);
  }
  return kept;
}

function tokenFor({ snapshot, source }: View, mention: Mention): SemanticToken[] {
  const { kind, role, text, span } = mention;
  if (kind === 'compatible' || kind === 'string' || !source.text.startsWith(text, span.start)) return [];
  const isDefinition = role === 'definition';
  if (kind === 'label') return [{ span: shownSpan(mention), kind, isDefinition }];
  // A path is coloured as a whole, and a unit address as a number.
  if (role === 'use' || role === 'extension') return [];
  if (kind === 'node')
    return [{ span: source.span(span.start, span.start + (text.split('@')[0] ?? '').length), kind, isDefinition }];
  const node = nodeOf(snapshot.tree, mention);
  return [{ span, kind, isDeprecated: node && snapshot.bound.bindingOf(node)?.properties.get(text)?.isDeprecated }];
}

function linesOf({ source, start, end }: Span): Span[] {
  return Array.from(source.text.slice(start, end).matchAll(/\S[^\r\n]*/g), ({ 0: line, index }) =>
    source.span(start + index, start + index + line.length),
  );
}
