/** Offers the values that a binding allows, and the strings that are usual where it allows any. */
import type { PropertySpec } from '../../bindings/binding';
import type { Node } from '../../devicetree/node';
import type { Span } from '../../text/source';
import { specFor } from '../property-docs';
import type { View } from '../view';
import { plainItem, type Completion } from './completion';
import { assignmentsOf, examplesOf, nodesLike, proseAbout, valueAround } from './like-values';
import { bestFirst } from './topic';

/** Zephyr's drivers ask for these by name, and the bindings do not list them. */
const USUAL_NAMES: Partial<Record<string, readonly string[]>> = {
  'pinctrl-names': ['default', 'sleep'],
  'dma-names': ['tx', 'rx'],
  'mbox-names': ['tx', 'rx'],
};

export function choices(
  spec: Pick<PropertySpec, 'enum' | 'const' | 'default'> | undefined,
  span: Span,
  spell: (value: string) => string,
): Completion[] {
  return (spec?.const ?? spec?.enum ?? []).map((value) =>
    plainItem('value', spell(String(value)), span, spec?.default?.includes(value) ? 'default' : undefined),
  );
}

function otherEndpoints(view: View, name: string, word: Span): string[] {
  return assignmentsOf(view, name, word).flatMap(({ node }) => node.labels);
}

/** What like nodes have comes first. A list of names has each of them once. */
export function stringsFor(view: View, node: Node, name: string, word: Span): Completion[] {
  const spec = specFor(view, node, name);
  const isList = name.endsWith('-names');
  const alike = new Set([node, ...nodesLike(view, node)]);
  const earlier = name === 'status' ? [] : assignmentsOf(view, name, word).filter((each) => alike.has(each.node));
  const used = earlier.flatMap(({ property }) => property.strings ?? []);
  const legal = choices(spec, word, String);
  const quoted = [...examplesOf(name, proseAbout(view, node)), spec?.description ?? ''].join().match(/"[\w./-]+"/g);
  const guesses = [
    ...(USUAL_NAMES[name] ?? []),
    ...(spec?.default?.map(String) ?? []),
    ...(isList ? used : []),
    ...(name === 'remote-endpoint-label' ? otherEndpoints(view, name, word) : []),
    ...(name === 'mount-point' ? [`/${node.name}`] : name.endsWith('-name') ? [node.name.replace(/@.*/, '')] : []),
    ...(quoted?.map((each) => each.slice(1, -1)) ?? []),
  ];
  const all = legal.length > 0 ? legal : [...new Set(guesses)].map((each) => plainItem('value', each, word));
  const others = isList ? valueAround(word) : '';
  const left = all.filter(({ label }) => !others.includes(`"${label}"`));
  return bestFirst(left, ({ label }) => (isList ? 0 : used.filter((each) => each === label).length));
}
