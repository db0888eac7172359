/** Describes ZMK's behaviours and the parameters that they take. */
// Divides a list of ZMK's key bindings, and works out what each behaviour takes.
import type { Node } from '../../devicetree/node';
import type { Property } from '../../devicetree/property';
import { spanOfCells } from '../../devicetree/specifiers';
import type { Cell, Reference } from '../../devicetree/statements';
import type { Tree } from '../../devicetree/tree';
import type { Span } from '../../text/source';
import {
  FORWARDING,
  isKeycode,
  MACRO,
  MACRO_CONTROL,
  MACRO_PARAMETER,
  MOVEMENT,
  NUMBER,
  PARAMETERS_BY_COMPATIBLE,
  SCROLL,
  STOCK_BEHAVIOURS,
  type Parameter,
} from './zmk';

/** A reference and the cells up to the next one, which is how its author divides the list. */
export interface KeyBinding {
  /** Absent for a keycode that stands alone, and for other cells before the first reference. */
  readonly reference: Reference | undefined;
  readonly cells: readonly Cell[];
  /** Absent when the behaviour is not known. */
  readonly parameters: readonly Parameter[] | undefined;
  readonly span: Span;
}

/** Behaviours may be built on each other in a circle. No real chain is this long. */
const DEEPEST = 6;
const MOST_PARAMETERS = 2;

export function keyBindingsIn(tree: Tree, property: Property): KeyBinding[] {
  const groups: { head: Cell; cells: Cell[]; parameters: KeyBinding['parameters'] }[] = [];
  for (const cell of property.cells ?? []) {
    const last = groups.at(-1);
    const isFull = !last?.head.reference || last.cells.length >= (last.parameters?.length ?? Infinity);
    if (cell.reference) groups.push({ head: cell, cells: [], parameters: parametersAt(tree, cell.reference) });
    else if (!last || (isFull && isKeycode(cell.value))) groups.push({ head: cell, cells: [cell], parameters: [] });
    else last.cells.push(cell);
  }
  return groups.map(({ head, cells, parameters }) => ({
    reference: head.reference,
    cells,
    parameters,
    span: spanOfCells(head, cells.at(-1) ?? head),
  }));
}

/** What the behaviour of that name takes. Returns undefined when the name is unknown, or is no behaviour's. */
export function parametersOf(tree: Tree, label: string): readonly Parameter[] | undefined {
  const node = tree.withLabel(label);
  return node ? parametersOfNode(tree, node, 0) : STOCK_BEHAVIOURS.get(label);
}

export function isOfKind(node: Node | undefined, kind: RegExp): boolean {
  return node?.compatibles.some((compatible) => kind.test(compatible)) === true;
}

function parametersAt(tree: Tree, reference: Reference, depth = 0): readonly Parameter[] | undefined {
  const node = tree.resolve(reference);
  return node ? parametersOfNode(tree, node, depth) : STOCK_BEHAVIOURS.get(reference.target);
}

function parametersOfNode(tree: Tree, node: Node, depth: number): readonly Parameter[] | undefined {
  const count = node.cellCount('binding') ?? node.cellCount('sensor-binding');
  if (count === undefined || count > MOST_PARAMETERS || depth > DEEPEST) return undefined;
  const known = count === 0 ? [] : knownParameters(tree, node, depth);
  return Array.from({ length: count }, (_, index) => known[index] ?? NUMBER);
}

function knownParameters(tree: Tree, node: Node, depth: number): readonly (Parameter | undefined)[] {
  const inner = node.properties.get('bindings')?.references ?? [];
  if (isOfKind(node, FORWARDING))
    return inner.slice(0, MOST_PARAMETERS).map((each) => parametersAt(tree, each, depth + 1)?.[0]);
  if (isOfKind(node, MACRO)) return macroParameters(tree, inner, depth);
  const own = node.compatibles.flatMap((compatible) => PARAMETERS_BY_COMPATIBLE.get(compatible) ?? []);
  // One driver both moves and scrolls. Only the pointer's axis has the code 0.
  return own[0] === MOVEMENT && node.properties.get('x-input-code')?.number ? [SCROLL] : own;
}

/** The first use of each parameter decides. */
function macroParameters(tree: Tree, steps: readonly Reference[], depth: number): (Parameter | undefined)[] {
  const parameters: (Parameter | undefined)[] = [];
  const followed = new Set<number>();
  for (const [index, step] of steps.entries()) {
    const [, own, theirs] = MACRO_PARAMETER.exec(tree.resolve(step)?.compatibles[0] ?? '') ?? [];
    if (own === undefined || followed.has(Number(own))) continue;
    followed.add(Number(own));
    const next = steps.slice(index).find((each) => !isOfKind(tree.resolve(each), MACRO_CONTROL));
    parameters[Number(own) - 1] = next && parametersAt(tree, next, depth + 1)?.[Number(theirs) - 1];
  }
  return parameters;
}
