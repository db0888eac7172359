import type { Node } from '../../devicetree/node';
import type { Span } from '../../text/source';
import { shortened } from '../excerpts';
import type { View } from '../view';
import { Blanks, literal, narrowed, type Completion, type Completions } from './completion';

/** The macros that are defined. Those that match `likely` come first. */
export function macrosFor({ snapshot, source }: View, word: Span, typed: string, likely?: RegExp): Completions {
  const isInternal = (name: string): boolean =>
    /^(Z_|_|ZEPHYR_INCLUDE_)|_H_*$/.test(name) && !(typed.length > 1 && name.startsWith(typed));
  const candidates = snapshot.macros
    .keys()
    .filter((name) => !isInternal(name))
    .sort();
  const ranked = candidates.map((label) => ({
    label,
    rank: likely?.test(label) ? 4 : 5,
  }));
  const { kept, isPartial } = narrowed(ranked, typed);
  const hasArguments = source.text[word.end] === '(';
  const items = kept.flatMap(({ label, rank }): Completion[] => {
    const macro = snapshot.macros.get(label);
    if (!macro) return [];
    const blanks = new Blanks();
    const { parameters } = macro.definition;
    const call = parameters && !hasArguments ? `(${parameters.map((each) => blanks.next(each)).join(', ')})` : '';
    const snippet = literal(label) + call;
    return [{ label, kind: 'macro', snippet, span: word, rank, detail: shortened(macro.replacement, 80) }];
  });
  return { items, isPartial };
}

/** Where a macro pastes an argument onto a prefix, as NRF_PSEL does, the rest of each name that has that prefix. */
export function pastedArguments(
  { snapshot: { macros } }: View,
  call: { macro: string; argument: number },
  span: Span,
): Completion[] | undefined {
  const prefix = macros.get(call.macro)?.prefixPastedOnto(call.argument);
  if (prefix === undefined) return undefined;
  const labels = macros
    .keys()
    .filter((name) => name.startsWith(prefix))
    .map((name) => name.slice(prefix.length));
  return labels
    .sort()
    .map((label) => ({ label, kind: 'macro', snippet: literal(label), span, rank: 0, detail: prefix + label }));
}

const LIKELY_BY_PROPERTY: readonly [RegExp, RegExp][] = [
  [/^zephyr,(code|axis)$/, /^INPUT_/],
  [/frequency$/, /^DT_FREQ_/],
  [/^reg$/, /^DT_SIZE_/],
];

/** A guess at the macros that belong in a cell, from the names of the controller, the bus and the property. */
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
