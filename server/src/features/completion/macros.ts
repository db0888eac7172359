/** Completes the preprocessor's macros in a devicetree file. */
import type { Node } from '../../devicetree/node';
import type { Macro } from '../../preprocessor/macro';
import type { Span } from '../../text/source';
import { shortened } from '../excerpts';
import type { View } from '../view';
import { Blanks, literal, narrowed, plainItem, type Completion, type Completions } from './completion';

/** Offers the macros that are defined. Those that match `likely` come first. */
export function macrosFor({ snapshot }: View, word: Span, typed: string, likely?: RegExp): Completions {
  const isInternal = (name: string): boolean =>
    /^(Z_|_|ZEPHYR_INCLUDE_)|_H_*$/.test(name) && !(typed.length > 1 && name.startsWith(typed));
  const candidates = snapshot.macros
    .keys()
    .filter((name) => !isInternal(name))
    .sort();
  const ranked = candidates.map((label) => ({ label, rank: likely?.test(label) ? 4 : 5 }));
  const { items: kept, isPartial } = narrowed(ranked, typed);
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

/** Where a macro pastes an argument onto a prefix, as NRF_PSEL does, this offers the rest of each name with that prefix. */
export function pastedArguments(
  { snapshot: { macros } }: View,
  call: { macro: string; argument: number },
  span: Span,
): Completion[] | undefined {
  const prefix = macros.get(call.macro)?.prefixPastedOnto(call.argument);
  if (prefix === undefined) return undefined;
  const names = macros.keys().filter((name) => name.startsWith(prefix));
  return names.sort().map((name) => plainItem('macro', name.slice(prefix.length), span, name));
}

const LIKELY_BY_PROPERTY: readonly [RegExp, RegExp][] = [
  [/^zephyr,(code|axis)$/, /^INPUT_/],
  [/frequency$/, /^DT_FREQ_/],
  [/^reg$/, /^DT_SIZE_/],
];

/** Returns a guess at the macros that belong in a cell, from the names of the controller, the bus and the property. */
export function likelyWords(
  { snapshot: { bound } }: View,
  node: Node,
  property: string,
  space: string | undefined,
  controller: Node | undefined,
  cell: string | undefined,
): RegExp {
  const asWord = (text = ''): string => text.replace(/.*,/, '').replace(/\W/g, '_').toUpperCase();
  if (space !== undefined)
    return new RegExp(`^${asWord(cell === 'flags' || cell === 'period' ? space : controller?.compatibles[0])}_`);
  if (property === 'clock-frequency' && bound.bindingOf(node)?.buses.includes('i2c')) return /^I2C_BITRATE_/;
  return (
    LIKELY_BY_PROPERTY.find(([name]) => name.test(property))?.[1] ??
    new RegExp(`${asWord(property).replace(/S$/, '')}(?:$|_(?!.*_))`)
  );
}
