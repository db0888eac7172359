/** Completes the properties, children and deletions of a node. */
import type { PropertySpec } from '../../bindings/binding';
import { inferredType, isAlwaysAllowed } from '../../bindings/implicit';
import { asToken } from '../../c/names';
import type { Node } from '../../devicetree/node';
import { printProperty } from '../../devicetree/print';
import type { Property } from '../../devicetree/property';
import type { Block } from '../../devicetree/statements';
import { memo } from '../../text/memo';
import type { Span } from '../../text/source';
import { codeBlock, paragraphs } from '../markdown';
import { documentationOf, specFor, summaryOf } from '../property-docs';
import type { View } from '../view';
import { snippetOf } from './assignment';
import { Blanks, literal, plainItem, type Completion } from './completion';
import { newChildrenOf } from './new-children';
import { PropertyOrder, RANKS } from './property-order';
import { bestFirst } from './topic';

/** A node has dozens of properties, and what is said of each is the same after every edit. */
const explanations = new WeakMap<PropertySpec | Property, string>();
const snippets = new WeakMap<PropertySpec, string>();

/** Returns what can start a statement inside a node. */
export function statementsIn(view: View, node: Node, block: Block | undefined, word: Span): Completion[] {
  const { source } = view;
  const isRenaming = /^[ \t]*[=;{]/.test(source.text.slice(word.end, source.lineEnd(word.end)));
  const others = block?.statements.filter(({ span }) => span.start > word.end || span.end < word.start) ?? [];
  const written = new Set(
    others.flatMap((each) => (each.kind === 'assignment' || each.kind === 'block' ? each.name.text : [])),
  );
  const order = new PropertyOrder(view, node, block);
  const readByCode = view.program?.()?.propertiesLackedBy(node) ?? [];
  const properties = offeredSpecs(view, node, readByCode)
    .filter(({ name }) => !written.has(name))
    .map((declared) => {
      const spec = readByCode.includes(asToken(declared.name)) ? { ...declared, isRequired: true } : declared;
      const earlier = node.properties.get(spec.name)?.history.find(({ isBroken }) => !isBroken);
      return { spec, earlier, ...order.placeOf(spec, earlier) };
    });
  const children = node.children.filter(({ name }) => !written.has(name)).slice(0, 100);
  return [
    ...bestFirst(properties, ({ score }) => score).map((each) => propertyItem(node, each, word, isRenaming)),
    ...(isRenaming ? [] : newChildrenOf(view, node, word)),
    ...children.map(({ name, compatibles }): Completion => {
      const snippet = isRenaming ? literal(name) : `${literal(name)} {\n\t$0\n\\};`;
      return { label: name, kind: 'node', snippet, span: word, rank: RANKS.child, detail: compatibles[0] };
    }),
    ...['/delete-property/', '/delete-node/'].map((label) => keyword(label, `${label} $1;`, word, true)),
  ];
}

export function topLevelStatements(word: Span): Completion[] {
  return [
    keyword('/', '/ {\n\t$0\n\\};', word, false),
    keyword('#include', '#include <$1>', word, true),
    keyword('/delete-node/', '/delete-node/ &$1;', word, true),
  ];
}

export function deletable(node: Node, kind: 'delete-node' | 'delete-property', span: Span): Completion[] {
  const names =
    kind === 'delete-node'
      ? [...node.draft.children.keys()]
      : [...node.properties.keys(), ...(node.draft.deletedProperties?.keys() ?? [])];
  return [...new Set(names)].map((label) => plainItem(kind === 'delete-node' ? 'node' : 'property', label, span));
}

function keyword(label: string, snippet: string, span: Span, leadsOn: boolean): Completion {
  return { label, kind: 'keyword', snippet, span, rank: 8, leadsOn };
}

function offeredSpecs(view: View, node: Node, readByCode: readonly string[]): PropertySpec[] {
  const { bound } = view.snapshot;
  const binding = bound.bindingOf(node);

  const declared =
    binding?.file && bound.isClosed(node) ? [...binding.properties.keys(), 'status', 'compatible'] : undefined;
  const isAllowed = (name: string): boolean => !declared || isAlwaysAllowed(name);
  const inUse = [...node.properties.values()].flatMap(({ name, isBroken }) =>
    !isBroken && isAllowed(name) ? name : [],
  );
  const standard = [...view.standard.specsOf(node).keys()].filter(
    (name) => !bound.schemas || !name.startsWith('zephyr,'),
  );
  const names = new Set([...(declared ?? []), ...(declared && !binding?.isOpen ? [] : standard), ...inUse]);
  const specs = Array.from(names, (name): PropertySpec => {
    const property = node.properties.get(name);
    return specFor(view, node, name) ?? { name, type: property ? inferredType(property) : 'path' };
  });
  // No binding lists the properties of zephyr,user, but the application's code asks for them by name.
  const tokens = new Set(specs.map(({ name }) => asToken(name)));
  const asked = node.path === '/zephyr,user' ? readByCode.filter((token) => !tokens.has(token)) : [];
  const askedSpecs = Array.from(new Set(asked), (token): PropertySpec => ({
    name: token.replaceAll('_', '-'),
    type: token.endsWith('gpios') ? 'phandle-array' : 'int',
  }));
  return [...specs, ...askedSpecs];
}

function propertyItem(
  node: Node,
  { spec, earlier, rank }: { spec: PropertySpec; earlier: Property | undefined; rank: number },
  span: Span,
  isRenaming: boolean,
): Completion {
  const leadsOn =
    !isRenaming &&
    !spec.const &&
    (spec.name === 'compatible' || spec.type === 'path' || spec.type.startsWith('phandle'));
  const write = (): string => snippetOf(spec, node, new Blanks(), leadsOn);
  const isSameInAnyNode = spec.name !== 'reg' && spec.typeName === undefined;
  return {
    label: spec.name,
    kind: 'property',
    snippet: isRenaming ? literal(spec.name) : isSameInAnyNode ? memo(snippets, spec, write) : write(),
    span,
    rank,
    detail: summaryOf(spec),
    documentation: paragraphs(
      memo(explanations, spec, () => documentationOf(spec)),
      earlier && memo(explanations, earlier, () => `Now:\n${codeBlock(printProperty(earlier, { isReadable: true }))}`),
    ),
    isDeprecated: spec.isDeprecated,
    leadsOn,
  };
}
