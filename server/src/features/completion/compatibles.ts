/** Completes a node's `compatible`. */
import type { Binding } from '../../bindings/binding';
import type { Node } from '../../devicetree/node';
import type { Span } from '../../text/source';
import { firstLineOf, firstParagraphOf } from '../excerpts';
import { prose } from '../markdown';
import type { View } from '../view';
import { snippetOf } from './assignment';
import { abbreviates, Blanks, literal, plainItem, type Completion } from './completion';

/** Linux has over ten thousand compatibles, and a schema is slow to read. The list is asked for again as it narrows. */
const MOST_READ = 25;
const MOST_LISTED = 300;

/** Returns the compatibles that would find a binding on this node's bus. Each brings the properties that it requires. */
export function compatiblesFor(view: View, node: Node, word: Span, typed: string): Completion[] {
  const { source, snapshot } = view;
  const { bound } = snapshot;
  const buses = bound.busTypesOf(node);
  const isAnyBus = bound.hasUnknownBus(node) || (!snapshot.hasBoard && buses.length === 0);
  const fitting = (bindings: readonly Binding[]): Binding | undefined =>
    [...buses, undefined].map((bus) => bindings.find(({ onBus }) => onBus === bus)).find(Boolean) ??
    (isAnyBus ? bindings[0] : undefined);

  // The rest of the line is rewritten, so that more lines can follow it.
  const rest = /^"?[ \t]*;?(?=[ \t]*(?:$|\}))/.exec(source.text.slice(word.end, source.lineEnd(word.end)))?.[0];
  const isFirst = /=\s*"$/.test(source.text.slice(source.lineStart(word.start), word.start));
  const isWholeValue = isFirst && rest !== undefined;
  const span = isWholeValue ? source.span(word.start, word.end + rest.length) : word;

  // Zephyr accepts a binding that names no bus anywhere, but on a bus those are rarely meant and would bury the rest.
  const isBusDevice = !bound.schemas && buses.length > 0 && bound.busOf(node) === node.parent;
  const names = new Set([...bound.library.compatibles, ...bound.loaded.keys()]);
  const matching = [...names].filter((name) => abbreviates(typed, name)).sort();
  if (bound.schemas && matching.length > MOST_READ) {
    const likeliest = matching
      .sort((a, b) => Number(b.includes(typed)) - Number(a.includes(typed)))
      .slice(0, MOST_LISTED);
    const isFew = likeliest.filter((name) => name.includes(typed)).length <= MOST_READ;
    return likeliest.flatMap((label, index) =>
      isFew && index < MOST_READ
        ? itemFor(label)
        : { ...plainItem('compatible', label, word), rank: label.includes(typed) ? 0 : 2 },
    );
  }
  return matching.flatMap(itemFor);

  function itemFor(name: string): Completion[] {
    const binding = fitting(bound.loaded.get(name) ?? bound.library.withCompatible(name));
    if (!binding || (isBusDevice && binding.onBus === undefined && typed === '')) return [];
    const blanks = new Blanks();
    const required = [...binding.properties.values()].filter(
      (spec) => spec.isRequired && !node.properties.has(spec.name) && spec.name !== 'compatible',
    );
    const value = [name, ...(binding.fallbacks ?? [])].map(literal).join('", "');
    const lines = [`${value}";`, ...required.map((spec) => snippetOf(spec, node, blanks))];
    const isRemote = bound.schemas !== undefined && !name.includes(typed);
    const rank = name.startsWith('vnd,') || isRemote ? 2 : isBusDevice && binding.onBus === undefined ? 1 : 0;
    const snippet = isWholeValue ? lines.join('\n') : literal(name);
    const item = plainItem('compatible', name, span, firstLineOf(binding.title ?? binding.description));
    return [{ ...item, snippet, rank, documentation: prose(firstParagraphOf(binding.description)) }];
  }
}
