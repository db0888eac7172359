/** Completes the properties, children and deletions of a node. */
import type { PropertySpec } from '../../bindings/binding';
import { templateOf } from '../../bindings/value-text';
import { asToken } from '../../c/names';
import type { Node } from '../../devicetree/node';
import { printProperty } from '../../devicetree/print';
import type { Block } from '../../devicetree/statements';
import { schemaTemplateOf } from '../../rules/checks/schema/templates';
import type { Span } from '../../text/source';
import { codeBlock, paragraphs } from '../markdown';
import { documentationOf, isGeneric, specFor, summaryOf } from '../property-docs';
import type { View } from '../view';
import { Blanks, literal, plainItem, type Completion } from './completion';

/** Stands for a blank while the text around it is being escaped. */
const HOLE = '\0';

/** Returns an assignment as a snippet. `isOpenEnded` leaves the first blank empty, for the next completion to fill. */
export function snippetOf(spec: PropertySpec, node: Node, blanks: Blanks, isOpenEnded = false): string {
  const holes: string[] = [];
  const write = spec.typeName === undefined ? templateOf : schemaTemplateOf;
  const template = write(spec, node, (hint, choices) => {
    holes.push(isOpenEnded ? blanks.next('') : choices.length > 0 ? blanks.choice(choices) : blanks.next(hint));
    return HOLE;
  });
  return literal(template).replaceAll(HOLE, () => holes.shift() ?? '');
}

/** Returns what can start a statement inside a node. */
export function statementsIn(view: View, node: Node, block: Block | undefined, word: Span): Completion[] {
  const { source } = view;
  const isRenaming = /^[ \t]*[=;{]/.test(source.text.slice(word.end, source.lineEnd(word.end)));
  const others = block?.statements.filter(({ span }) => span.start > word.end || span.end < word.start) ?? [];
  const written = new Set(
    others.flatMap((each) => (each.kind === 'assignment' || each.kind === 'block' ? each.name.text : [])),
  );
  const properties = offeredSpecs(view, node).filter(({ name }) => !written.has(name));
  const children = node.children.filter(({ name }) => !written.has(name)).slice(0, 100);
  return [
    ...properties.map((spec) => propertyItem(view, node, spec, word, isRenaming)),
    ...children.map(({ name, compatibles }): Completion => {
      const snippet = isRenaming ? literal(name) : `${literal(name)} {\n\t$0\n\\};`;
      return { label: name, kind: 'node', snippet, span: word, rank: 6, detail: compatibles[0] };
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

function offeredSpecs(view: View, node: Node): PropertySpec[] {
  const { bound } = view.snapshot;
  const binding = bound.bindingOf(node);
  const isList = node.path === '/chosen' || node.path === '/aliases';
  const declared =
    binding?.file && bound.isClosed(node)
      ? [...binding.properties.keys(), 'status', ...(node.compatibles.length > 0 ? ['compatible'] : [])]
      : undefined;
  const inUse = isList ? [...node.properties.values()].filter((each) => !each.isBroken).map(({ name }) => name) : [];
  const standard = [...view.standard.specsOf(node).keys()].filter(
    (name) => !bound.schemas || !name.startsWith('zephyr,'),
  );
  const names = new Set(declared && !binding?.isOpen ? declared : [...(declared ?? []), ...standard, ...inUse]);
  return Array.from(names, (name) => specFor(view, node, name) ?? { name, type: 'path' });
}

function propertyItem(view: View, node: Node, declared: PropertySpec, span: Span, isRenaming: boolean): Completion {
  const isReadByDriver = view.program?.()?.propertiesLackedBy(node).includes(asToken(declared.name));
  const spec = isReadByDriver ? { ...declared, isRequired: true } : declared;
  const current = node.properties.get(spec.name);
  const earlier = current?.history.find(({ isBroken }) => !isBroken);
  const leadsOn =
    !isRenaming &&
    !spec.const &&
    (spec.name === 'compatible' || spec.type === 'path' || spec.type.startsWith('phandle'));
  return {
    label: spec.name,
    kind: 'property',
    snippet: isRenaming ? literal(spec.name) : snippetOf(spec, node, new Blanks(), leadsOn),
    span,
    rank: rankOf(view, node, spec, earlier !== undefined),
    detail: summaryOf(spec),
    documentation: paragraphs(
      documentationOf(spec),
      earlier && `Now:\n${codeBlock(printProperty(earlier, { isReadable: true }))}`,
    ),
    isDeprecated: spec.isDeprecated,
    leadsOn,
  };
}

function rankOf({ snapshot }: View, node: Node, spec: PropertySpec, isSet: boolean): number {
  const binding = snapshot.bound.bindingOf(node);
  if (spec.isDeprecated) return 9;
  if (spec.isRequired || (spec.name === 'compatible' && !binding)) return isSet ? 2 : 0;
  if (spec.name === 'status') return node.isEnabled ? 2 : 1;
  return spec.declaredAt?.source.path === binding?.file ? 3 : isGeneric(spec) ? 5 : 4;
}
