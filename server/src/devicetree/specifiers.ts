import { LIMITS } from '../text/limits';
import type { Span } from '../text/source';
import type { Node } from './node';
import type { Property } from './property';
import type { Cell } from './statements';
import type { Tree } from './tree';

/** One `&controller cell cell` of a property such as `gpios`, `pwms` or `interrupts`. */
export interface Specifier {
  /** The node that the property names, which may be a connector. */
  readonly provider: Node;
  readonly cells: readonly Cell[];
  readonly span: Span;
  /** Where the nexus maps lead. Absent when they lead nowhere. */
  readonly target: Target | undefined;
}

export interface Target {
  readonly controller: Node;
  readonly values: readonly bigint[];
}

/** Why a list cannot be read. `provider` is the node whose properties the list had to agree with. */
export type SpecifierProblem = { readonly provider: Node; readonly span: Span } & (
  | { readonly kind: 'no-cell-count' | 'not-a-controller' | 'no-interrupt-parent' | 'no-address' | 'bad-map' }
  | { readonly kind: 'cell-count'; readonly expected: number; readonly given: number }
  | { readonly kind: 'not-in-map'; readonly values: readonly bigint[]; readonly known: readonly (readonly bigint[])[] }
);

export interface SpecifierList {
  readonly property: Property;
  /** `gpio`, for `#gpio-cells` and `gpio-map`. */
  readonly space: string;
  /** A hole, written as `<0>`, is `undefined`. */
  readonly entries: readonly (Specifier | undefined)[];
  readonly problem?: SpecifierProblem;
  /** The build accepts the list, but does not divide it as its author did. */
  readonly slip?: SpecifierProblem;
}

/** How one kind of nexus is crossed. Interrupt maps put a unit address before each specifier. */
interface Crossing {
  readonly space: string;
  readonly span: Span;
  widthOf(provider: Node): number | undefined;
}

export function readSpecifiers(
  tree: Tree,
  property: Property,
  space: string,
  follow = (provider: Node, values: readonly bigint[], span: Span): Target | SpecifierProblem =>
    followMaps(tree, provider, values, { space, span, widthOf: (node) => node.cellCount(space) }),
): SpecifierList {
  const cells = property.cells ?? [];
  const entries: (Specifier | undefined)[] = [];
  let slip: SpecifierProblem | undefined;
  const stop = (problem: SpecifierProblem): SpecifierList => ({ property, space, entries, problem: slip ?? problem });
  for (let index = 0, head; (head = cells[index++]);) {
    const provider = head.reference ? tree.resolve(head.reference) : tree.withPhandle(head.value);
    if (!provider) {
      entries.push(undefined);
      continue;
    }
    const expected = provider.cellCount(space);
    if (expected === undefined) return stop({ kind: 'no-cell-count', provider, span: head.span });
    const given = writtenCount(property, index, expected);
    const span = spanOfCells(head, cells[index + given - 1] ?? head);
    const miscount: SpecifierProblem = { kind: 'cell-count', provider, span, expected, given };
    if (given !== expected) slip ??= miscount;
    if (index + expected > cells.length) return stop(miscount);
    const own = cells.slice(index, (index += expected));
    const values = own.map((cell) => cell.value);
    const result = follow(provider, values, span);
    entries.push({ provider, cells: own, span, target: 'kind' in result ? undefined : result });
    if ('kind' in result) return stop(result);
  }
  return { property, space, entries, slip };
}

/** How many cells the author gave the reference before `start`: up to the next reference, or a hole in brackets of its own. */
function writtenCount(property: Property, start: number, expected: number): number {
  const cells = property.cells ?? [];
  const opensGroup = (cell: Cell): boolean =>
    property.parts.some((part) => part.kind === 'cells' && part.cells[0] === cell);
  let count = 0;
  for (let cell; (cell = cells[start + count]) && !cell.reference; count++) {
    const isHole = count >= expected && cell.value === 0n && (opensGroup(cell) || cells[start + count + 1]?.reference);
    if (isHole) break;
  }
  return count;
}

export function spanOfCells(first: Cell, last: Cell): Span {
  const isInOrder = first.span.source === last.span.source && first.span.start <= last.span.end;
  return isInOrder ? { ...first.span, end: last.span.end } : first.span;
}

/** Follows `<space>-map` properties, such as a connector's `gpio-map`, to the controller behind them. */
export function followMaps(
  tree: Tree,
  provider: Node,
  values: readonly bigint[],
  crossing: Crossing,
  depth = 0,
): Target | SpecifierProblem {
  const { space, span } = crossing;
  const rows = provider.properties.get(`${space}-map`)?.cells;
  if (!provider.properties.has(`${space}-map`)) return { controller: provider, values };
  const mask = provider.properties.get(`${space}-map-mask`)?.numbers;
  const passThru = provider.properties.get(`${space}-map-pass-thru`)?.numbers;
  const badMap: SpecifierProblem = { kind: 'bad-map', provider, span };
  if (depth > LIMITS.nesting || (mask && mask.length !== values.length)) return badMap;

  const wanted = values.map((value, index) => value & (mask?.[index] ?? value));
  const known: bigint[][] = [];
  for (let index = 0; rows && index < rows.length;) {
    const key = rows.slice(index, (index += values.length)).map((cell) => cell.value);
    const head = rows[index++];
    const next = head && (head.reference ? tree.resolve(head.reference) : tree.withPhandle(head.value));
    const width = next && crossing.widthOf(next);
    if (!next || width === undefined || index + width > rows.length) return badMap;
    const mapped = rows.slice(index, (index += width)).map((cell) => cell.value);
    known.push(key);
    if (key.some((value, at) => value !== wanted[at])) continue;
    if (passThru && passThru.length !== values.length) return badMap;
    return followMaps(tree, next, passThru ? passThrough(values, mapped, passThru) : mapped, crossing, depth + 1);
  }
  return { kind: 'not-in-map', provider, span, values: wanted, known };
}

/** Zephyr lines the two specifiers up at their last cell. */
function passThrough(child: readonly bigint[], parent: readonly bigint[], bits: readonly bigint[]): bigint[] {
  return parent.map((value, index) => {
    const at = index - parent.length + child.length;
    return ((child[at] ?? 0n) & (bits[at] ?? 0n)) | (value & ~(bits[at] ?? 0n));
  });
}
