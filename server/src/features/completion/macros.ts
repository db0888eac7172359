/** Completes the preprocessor's macros in a devicetree file. */
import type { Macro } from '../../preprocessor/macro';
import type { Span } from '../../text/source';
import { shortened } from '../excerpts';
import type { View } from '../view';
import { Blanks, literal, narrowed, plainItem, type Completion, type Completions } from './completion';

/** Offers every macro that is defined, where nothing tells which is meant. */
export function macrosFor({ snapshot }: View, word: Span, typed: string): Completions {
  const isInternal = (name: string): boolean =>
    /^(Z_|_|ZEPHYR_INCLUDE_)|_H_*$/.test(name) && !(typed.length > 1 && name.startsWith(typed));
  const candidates = snapshot.macros
    .keys()
    .filter((name) => !isInternal(name))
    .sort()
    .map((label) => ({ label, rank: 5 }));
  const { items: kept, isPartial } = narrowed(candidates, typed);
  const items = kept.flatMap(({ label, rank }) => {
    const macro = snapshot.macros.get(label);
    return macro ? macroItem(macro, word, rank) : [];
  });
  return { items, isPartial };
}

/** A macro with parameters gets a blank for each, unless a parenthesis follows already. */
export function macroItem(
  { name, definition, replacement }: Macro,
  span: Span,
  rank: number,
  namesBlanks = true,
): Completion {
  const blanks = new Blanks();
  const parameters = span.source.text[span.end] === '(' ? undefined : definition.parameters;
  const call = parameters ? `(${parameters.map((each) => blanks.next(namesBlanks ? each : '')).join(', ')})` : '';
  return { ...plainItem('macro', name, span, shortened(replacement, 80)), snippet: literal(name) + call, rank };
}
