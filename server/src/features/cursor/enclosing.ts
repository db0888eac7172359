/** Finds the node that the cursor is in, or that it points to. */
import type { Node } from '../../devicetree/node';
import { Property } from '../../devicetree/property';
import type { Block } from '../../devicetree/statements';
import type { OutlineItem } from '../../syntax/outline';
import { textOf, touches, type Span } from '../../text/source';
import type { View } from '../view';

interface Enclosing {
  /** There is no node when it is deleted later on, or would be new in a branch that is not taken. */
  readonly node: Node | undefined;
  /** There is no block in a branch that is not taken. */
  readonly block?: Block;
}

/** Returns the innermost node whose braces hold the offset, or undefined at the top level. */
export function enclosingNode(view: View, offset: number): Enclosing | undefined {
  const isInside = ({ source, start, end }: Span): boolean => source === view.source && start < offset && offset < end;
  const isInactive = view.snapshot.layers.some((layer) => layer.inactive.some(isInside));
  const placed = innermost(view, (block) => isInside(block.body));
  return isInactive ? (fromOwnText(view, offset) ?? placed) : placed;
}

/** This is like `enclosingNode`, but a node's name and labels count as inside it. */
export function nodeAround(view: View, offset: number): Enclosing | undefined {
  return innermost(view, ({ span }) => touches(span, view.source, offset));
}

/** Returns the node that a reference at the offset points to, or else the one around it. */
export function nodeMeantAt(view: View, offset: number): Node | undefined {
  const around = nodeAround(view, offset);
  const reference = around?.block?.statements
    .flatMap((each) => (each.kind === 'assignment' ? new Property(each, undefined).references : []))
    .find(({ span }) => touches(span, view.source, offset));
  return reference ? view.snapshot.tree.resolve(reference) : around?.node;
}

function innermost({ snapshot, source }: View, holds: (block: Block) => boolean): Enclosing | undefined {
  for (const layer of snapshot.layers.filter(({ sources }) => sources.has(source)).reverse()) {
    const placement = layer.merged.placements.findLast(({ block }) => holds(block));
    if (placement) return { node: snapshot.tree.at(placement.address), block: placement.block };
  }
  return undefined;
}

function fromOwnText({ source, syntax, snapshot: { tree } }: View, offset: number): Enclosing | undefined {
  const line = source.span(source.lineStart(offset), source.lineEnd(offset));
  const holds = ({ kind, name, span }: OutlineItem): boolean =>
    kind === 'node' && name.end < offset && offset < span.end;
  const outer = syntax.outline(source, /[{}]/.test(textOf(line)) ? undefined : line).find(holds);
  if (!outer) return undefined;
  const name = textOf(outer.name);
  let node = /^&\w/.test(name) ? tree.withLabel(name.slice(1)) : tree.atPath(name.replace(/^&\{|\}$/g, ''));
  for (let item = outer.children.find(holds); item; item = item.children.find(holds)) {
    node = node && tree.at([...node.draft.address, textOf(item.name)]);
  }
  return { node };
}
