/** Offers the children that a node's binding expects, such as `channel@1` or `group2`. */
import type { Binding } from '../../bindings/binding';
import { unitAddressValue, widthsBelow } from '../../devicetree/addresses';
import type { Node } from '../../devicetree/node';
import { dialectOf } from '../../project/plan';
import type { Span } from '../../text/source';
import { firstLineOf } from '../excerpts';
import type { View } from '../view';
import { snippetOf } from './assignment';
import { Blanks, literal, type Completion } from './completion';
import { nodesLike, proseAbout } from './like-values';
import { RANKS } from './property-order';

export function newChildrenOf(view: View, node: Node, word: Span): Completion[] {
  const { bound, plan } = view.snapshot;
  const binding = bound.bindingOf(node);
  const expected = new Map<string, Binding | undefined>();
  if (node.path === '/' && dialectOf(plan) === 'zephyr') expected.set('zephyr,user', undefined);
  const usual = binding?.child && !bound.schemas ? usualName(view, node, binding.child) : undefined;
  if (usual !== undefined) expected.set(nextName(node, usual), binding?.child);
  for (const [pattern, child] of binding?.namedChildren ?? []) {
    const [, plain, stem] = /^([\w,@-]+)$|^\^([\w,-]+@)/.exec(pattern) ?? [];
    if (plain ?? stem) expected.set(plain ?? nextName(node, `${stem}0`), child);
  }
  const takesOneNumber = (node.cellCount('address') ?? 1) === 1;
  return [...expected].flatMap(([name, child]) =>
    node.draft.children.has(name) || (name.includes('@') && !takesOneNumber)
      ? []
      : childItem(view, node, name, child, word),
  );
}

/** The name comes from what the binding demands, from the children of like nodes, or from the binding's example. */
function usualName(view: View, node: Node, child: Binding): string | undefined {
  const demanded = /must be named "([\w-]+)"/.exec(child.description ?? '')?.[1];
  if (demanded !== undefined) return child.properties.has('reg') ? `${demanded}@0` : demanded;
  // The states of a pin controller have no properties, and are named after their devices.
  if (child.properties.size === 0) return undefined;
  const isNumbered = (name: string): boolean => /@|\d$/.test(name);
  const cousins = [node, ...nodesLike(view, node)].flatMap(({ children }) => children);
  const inTree = cousins.find(({ name, compatibles }) => compatibles.length === 0 && isNumbered(name))?.name;
  const blocks = [...proseAbout(view, node).matchAll(/(?<![&\w,@-])([a-z][\w,@-]*) \{([^{}]*)\}/g)];
  const isExample = (body: string): boolean =>
    !body.includes('compatible') && [...child.properties.keys()].some((name) => body.includes(`${name} =`));
  return inTree ?? blocks.find(([, , body = '']) => isExample(body))?.[1];
}

/** Counts on from the example's number until a name is free. An address counts from 0. */
function nextName({ draft, children }: Node, example: string): string {
  const [stem = '', address] = example.split('@');
  if (address !== undefined) {
    const taken = new Set(children.map(unitAddressValue));
    let free = 0n;
    while (taken.has(free)) free++;
    return `${stem}@${free.toString(16)}`;
  }
  const [, start = '', digits] = /^(.*?)(\d+)?$/.exec(example) ?? [];
  let number = Math.min(Number(digits ?? 0), 1);
  while (draft.children.has(start + number)) number++;
  return digits === undefined ? example : start + number;
}

function childItem(view: View, parent: Node, name: string, binding: Binding | undefined, span: Span): Completion {
  const blanks = new Blanks();
  const [stem = '', unitAddress] = name.split('@');
  // The blank stands in both places, so that reg follows the name as it is typed.
  const address = unitAddress === undefined ? undefined : blanks.next(unitAddress);
  const hasSize = parent.properties.has('#size-cells') && widthsBelow(parent).size > 0;
  const reg = address === undefined ? [] : [`reg = <0x${address}${hasSize ? ` ${blanks.next('size')}` : ''}>;`];
  const required = [...(binding?.properties.values() ?? [])]
    .filter((spec) => spec.isRequired && (spec.name !== 'reg' || address === undefined))
    .map((spec) => snippetOf(spec, parent, blanks));
  const body = [...reg, ...required].map((line) => `\t${line}\n`).join('') || '\t$0\n';
  const head = address === undefined ? literal(name) : `${literal(stem)}@${address}`;
  const snippet = `${address === undefined ? '' : lackingWidths(view, parent)}${head} {\n${body}\\};`;
  const detail = binding ? firstLineOf(binding.description) : "The application's own values";
  return { label: name, kind: 'node', snippet, span, rank: RANKS.newChild, detail, leadsOn: body.includes('$0') };
}

/** Without these, a `reg` of one cell is refused. They must come before the first child. */
function lackingWidths({ snapshot }: View, parent: Node): string {
  if (parent.isUnplaced || parent.children.length > 0) return '';
  const lines = ['#address-cells', '#size-cells'].flatMap((name) => {
    const [value] = snapshot.bound.specsOf(parent).get(name)?.const ?? [];
    return value === undefined || parent.properties.has(name) ? [] : `${name} = <${value}>;\n`;
  });
  return lines.length > 0 ? `${lines.join('')}\n` : '';
}
