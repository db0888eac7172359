/** Whether the user's files brought a hardware conflict about, and by which line. */
import type { Node } from '../../../devicetree/node';
import { printValue } from '../../../devicetree/print';
import type { Property } from '../../../devicetree/property';
import type { Span } from '../../../text/source';
import type { Context } from '../../context';
import { canCheckStatus } from '../../status';

/** Whether the buses can be checked: the tree is full, be it Zephyr's or Linux's. */
export function knowsBuses({ hasFullZephyrTree, hasFullTree, tree }: Context): boolean {
  return hasFullZephyrTree || (hasFullTree && tree.unplacedNodes.length === 0);
}

/** Whether no earlier mistake has put any of these in doubt. */
export function canCompare(context: Context, ...nodes: Node[]): boolean {
  if (context.dialect === 'linux')
    return nodes.every(({ properties }) => ![...properties.values()].some((each) => each.isBroken));
  const isOnWrongBus = (node: Node): boolean =>
    !context.bound.bindingOf(node) && node.compatibles.some((each) => context.bound.candidatesFor(each).length > 0);
  return nodes.every((node) => canCheckStatus(context, node) && !isOnWrongBus(node));
}

/** The value, if the user chose it. To say again what a vendor's file says is no choice. */
export function chosenValue(context: Context, property: Property | undefined): Span | undefined {
  if (!property || !context.isUsers(property.valueSpan)) return undefined;
  const inherited = property.history.find(({ nameSpan }) => !context.isUsers(nameSpan));
  return inherited && printValue(inherited) === printValue(property) ? undefined : property.valueSpan;
}

/** The lines by which the user turned on the node and those above it, the nearest first. A line that only says it again does not count. */
export function enablingLines(context: Context, node: Node): Span[] {
  return [node, ...node.ancestors].flatMap((each) => {
    const line = lastChangeOfStatus(each);
    return line && context.isUsers(line) ? line : [];
  });
}

function lastChangeOfStatus({ properties, status, draft }: Node): Span | undefined {
  const history = properties.get('status')?.history;
  if (!history) return draft.deletedProperties?.get('status');
  return history[history.findIndex(({ string }) => string !== status && string !== 'ok') - 1]?.assignment.span;
}

/** Where to report a mistake that one property holds: a vendor's line shows only when its file is open. */
export function placeOfValue(context: Context, property: Property, span = property.valueSpan): Span | undefined {
  return context.isUsers(span) && !chosenValue(context, property) ? undefined : span;
}

export interface Party {
  readonly node: Node;
  /** The one that puts it in the other's way. */
  readonly property: Property | undefined;
}

export interface Blame<Each> {
  readonly own: Each;
  readonly other: Each;
  readonly span: Span;
}

/** Which side of a conflict to report it on: the one that the user wrote last. Returns undefined if they did not bring it about. */
export function blame<Each extends Party>(context: Context, [a, b]: readonly [Each, Each]): Blame<Each> | undefined {
  const { layers } = context.snapshot;
  const layerOf = ({ source }: Span): number => layers.findLastIndex(({ sources }) => sources.has(source));
  const sides = [[a, b] as const, [b, a] as const].flatMap(([own, other]) => {
    const span = chosenValue(context, own.property) ?? enablingLines(context, own.node)[0];
    // What turns on both sides at once did not put them in each other's way.
    const isShared = span !== undefined && span === enablingLines(context, other.node)[0];
    return span && !isShared ? { own, other, span } : [];
  });
  const [last] = sides.sort(
    (x, y) => layerOf(y.span) - layerOf(x.span) || (x.span.source === y.span.source ? y.span.start - x.span.start : 0),
  );
  return last && canCompare(context, a.node, b.node) ? last : undefined;
}
