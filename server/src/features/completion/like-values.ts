/** Finds how the tree and the bindings already write what is being written. */
import { nodesCompatibleWith } from '../../devicetree/compatibles';
import type { Node } from '../../devicetree/node';
import type { Property } from '../../devicetree/property';
import { textOf, type Span } from '../../text/source';
import type { View } from '../view';

/** A longer piece is the call of a macro that writes whole nodes. */
const LONGEST_CELL = 200;

/** Returns the other nodes that have this node's binding, or that have its place in a device of the same kind. */
export function nodesLike(view: View, node: Node): Node[] {
  const ofKind = (each: Node): readonly Node[] => {
    const [compatible] = each.compatibles;
    if (compatible !== undefined) return nodesCompatibleWith(view.snapshot.tree, compatible);
    if (!each.parent?.parent) return [each];
    const parents = new Set([each.parent, ...ofKind(each.parent)]);
    return [...parents].flatMap(({ children }) => children.filter(({ compatibles }) => compatibles.length === 0));
  };
  return ofKind(node).filter((each) => each !== node);
}

export function isWrittenHere({ source }: View, node: Node): boolean {
  return node.blocks.some(({ span }) => span.source === source);
}

/** Returns the text of the whole value that the word is in, as far as it goes. */
export function valueAround({ source: { text }, start, end }: Span): string {
  const rest = /^[^;={}]*/.exec(text.slice(end, end + 2000))?.[0] ?? '';
  return `${text.slice(text.lastIndexOf('=', start) + 1, start)} ${rest}`.replace(/\/\*[^]*?\*\/|\/\/.*/g, '');
}

/** Returns the descriptions and examples of a node's binding. A child's are usually in the binding of the device. */
export function proseAbout({ snapshot: { bound } }: View, node: Node | undefined): string {
  const texts: string[] = [];
  for (let each = node; each; each = each.compatibles.length > 0 ? undefined : each.parent) {
    const binding = bound.bindingOf(each);
    texts.push(binding?.description ?? '', ...(binding?.examples ?? []));
  }
  return texts.join('\n');
}

/** Returns the values that the examples in a text give to a property. */
export function examplesOf(name: string, prose: string): string[] {
  return Array.from(prose.matchAll(/(?<![\w,#-])([\w,#-]+)\s*=\s*([<"&][^;=]*);/g)).flatMap(([, own, value = '']) =>
    own === name ? value : [],
  );
}

export interface Precedent {
  readonly node: Node;
  readonly property: Property;
}

/** The values that were overridden are among them, and the one that is being typed is not. */
export function assignmentsOf({ snapshot: { tree } }: View, name: string, word: Span): Precedent[] {
  return [...tree.nodes, ...tree.unplacedNodes].flatMap((node) =>
    (node.properties.get(name)?.history ?? []).flatMap((property) => (holds(property, word) ? [] : { node, property })),
  );
}

/** Returns the lists of specifiers that may have a cell like one of this controller's. */
export function specifiersLike({ snapshot: { tree } }: View, controller: Node, word: Span): Precedent[] {
  const links = tree.linksThatMayLeadTo([controller, ...nodesCompatibleWith(tree, controller.compatibles[0] ?? '')]);
  const holders = new Map(links.map(({ property, holder }) => [property, holder]));
  return [...holders].flatMap(([last, holder]) =>
    last.history.flatMap((property) => (holds(property, word) ? [] : { node: tree.nodeOf(holder), property })),
  );
}

function holds({ assignment: { span } }: Property, word: Span): boolean {
  return span.source === word.source && span.start <= word.start && word.start <= span.end;
}

export interface WrittenCell {
  readonly text: string;
  /** It counts from the last reference or `<`. */
  readonly index: number;
  /** This is the label that was last referred to, and how many references came before that. */
  readonly provider: string | undefined;
  readonly entry: number;
}

export function writtenCells({ parts }: Property): WrittenCell[] {
  let entry = -1;
  return parts.flatMap((part) => {
    let [index, provider]: [number, string | undefined] = [0, undefined];
    return (part.kind === 'cells' ? part.cells : []).flatMap(({ reference, span }) => {
      if (reference) [index, provider, entry] = [0, reference.target, entry + 1];
      const text = span.end - span.start > LONGEST_CELL ? '' : textOf(span);
      return reference ? [] : { text, index: index++, provider, entry };
    });
  });
}
