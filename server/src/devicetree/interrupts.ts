import type { Span } from '../text/source';
import { inGroups, widthsBelow } from './addresses';
import type { Node } from './node';
import {
  followMaps,
  readSpecifiers,
  spanOfCells,
  type SpecifierProblem,
  type Specifier,
  type SpecifierList,
  type Target,
} from './specifiers';
import type { Tree } from './tree';

const space = 'interrupt';

const takesInterrupts = (node: Node): boolean =>
  node.properties.has('interrupt-controller') || node.properties.has('interrupt-map');

/** The nearest `interrupt-parent`, unless an ancestor on the way takes interrupts itself. */
export function interruptParent(tree: Tree, node: Node): Node | undefined {
  for (const each of [node, ...node.ancestors]) {
    if (each !== node && takesInterrupts(each)) return each;
    const [reference] = each.properties.get('interrupt-parent')?.references ?? [];
    if (reference) return tree.resolve(reference);
  }
  return undefined;
}

/** `interrupts-extended` wins over `interrupts`. */
export function readInterrupts(tree: Tree, node: Node): SpecifierList | undefined {
  const follow = (provider: Node, values: readonly bigint[], span: Span): Target | SpecifierProblem =>
    followInterrupt(tree, node, provider, values, span);
  const extended = node.properties.get('interrupts-extended');
  if (extended) return readSpecifiers(tree, extended, space, follow);
  const property = node.properties.get('interrupts');
  if (!property) return undefined;

  const entries: Specifier[] = [];
  const stop = (problem: SpecifierProblem): SpecifierList => ({ property, space, entries, problem });
  const span = property.valueSpan;
  const provider = interruptParent(tree, node);
  if (!provider) return stop({ kind: 'no-interrupt-parent', provider: node, span });
  if (!takesInterrupts(provider)) return stop({ kind: 'not-a-controller', provider, span });
  const expected = provider.cellCount(space);
  if (expected === undefined) return stop({ kind: 'no-cell-count', provider, span });
  const groups = inGroups(property.cells ?? [], expected);
  if (!groups) return stop({ kind: 'cell-count', provider, span, expected, given: property.cells?.length ?? 0 });
  for (const cells of groups) {
    const [first, last] = [cells[0], cells.at(-1)];
    const own = first && last ? spanOfCells(first, last) : span;
    const values = cells.map((cell) => cell.value);
    const result = follow(provider, values, own);
    entries.push({ provider, cells, span: own, target: 'kind' in result ? undefined : result });
    if ('kind' in result) return stop(result);
  }
  return { property, space, entries };
}

function followInterrupt(
  tree: Tree,
  node: Node,
  provider: Node,
  values: readonly bigint[],
  span: Span,
): Target | SpecifierProblem {
  if (provider.properties.has('interrupt-controller')) return { controller: provider, values };
  if (!takesInterrupts(provider)) return { kind: 'not-a-controller', provider, span };
  const address = unitAddressFor(node, provider);
  if (!address) return { kind: 'no-address', provider, span };
  const widthOf = (each: Node): number | undefined => {
    const [addressCells, interruptCells] = [each.cellCount('address'), each.cellCount(space)];
    // Newer releases assume no address cells on a controller that does not give a number.
    return interruptCells === undefined ? undefined : (addressCells ?? 0) + interruptCells;
  };
  const result = followMaps(tree, provider, [...address, ...values], { space, span, widthOf });
  if ('kind' in result) return result;
  const { controller } = result;
  if (!takesInterrupts(controller)) return { kind: 'not-a-controller', provider: controller, span };
  return { controller, values: result.values.slice(controller.cellCount('address') ?? 0) };
}

/** The part of `reg` that a nexus looks up. */
function unitAddressFor(node: Node, nexus: Node): bigint[] | undefined {
  const wanted = widthsBelow(nexus).address;
  const reg = node.properties.get('reg')?.numbers ?? [];
  const own = widthsBelow(node.parent).address;
  if (wanted === 0) return [];
  if (reg.length < wanted) return undefined;
  return own > wanted ? reg.slice(wanted - own, own) : reg.slice(0, wanted);
}
