/** Prints how a build's tree differs from that of the bare board. */
import type { Snapshot } from '../../build/snapshot';
import type { Node } from '../../devicetree/node';
import { printNode, printValue, type PrintOptions } from '../../devicetree/print';
import { Tree } from '../../devicetree/tree';
import { memo } from '../../text/memo';
import type { Refusal } from '../refusal';
import { boardNameOf, caveatFor, NO_BOARD } from './merged-tree';

/** These are two texts for a diff viewer. They hold the nodes that differ, and only the names of the nodes above those. */
export interface BoardDifference {
  readonly board: string;
  readonly before: string;
  readonly after: string;
}

export function boardDifference(snapshot: Snapshot): BoardDifference | Refusal {
  const { layers, plan, tree } = snapshot;
  const top = layers.findLast((_, index) => plan.inputs[index]?.role === 'board');
  if (!top) return NO_BOARD;
  const comparison = new Comparison(new Tree(top.merged), tree);
  const board = boardNameOf(snapshot);
  const note = comparison.differsBelow('/')
    ? `Only the nodes that differ from the bare ${board}.`
    : `Nothing differs from the bare ${board}.`;
  const print = ({ root }: Tree): string =>
    [`/* ${note} */`, '', ...printNode(root, { isReadable: true, contentsOf: comparison.contentsOf }), ''].join('\n');
  return { board, before: print(comparison.bare), after: caveatFor(snapshot) + print(tree) };
}

class Comparison {
  private readonly sides: readonly Map<string, Node>[];
  private readonly differences = new Map<string, boolean>();

  constructor(
    readonly bare: Tree,
    full: Tree,
  ) {
    this.sides = [bare, full].map(({ nodes }) => new Map(nodes.map((node) => [node.path, node])));
  }

  /** Both sides keep the board's order, since setting a property again moves it to the end. */
  readonly contentsOf: NonNullable<PrintOptions['contentsOf']> = (node) => {
    const original = this.sides[0]?.get(node.path);
    const properties = this.differs(node.path) ? [...node.properties.values()] : [];
    const children = node.children.filter(({ path }) => this.differsBelow(path));
    return {
      properties: inOrderOf([...(original?.properties.keys() ?? [])], properties),
      children: inOrderOf(original?.children.map(({ name }) => name) ?? [], children),
    };
  };

  differsBelow(path: string): boolean {
    return memo(
      this.differences,
      path,
      () =>
        this.differs(path) ||
        this.sides.some((side) => side.get(path)?.children.some((child) => this.differsBelow(child.path))),
    );
  }

  private differs(path: string): boolean {
    const [before, after] = this.sides.map((side) => side.get(path));
    if (!before || !after) return true;
    if (before.draft === after.draft) return false;
    if (before.labels.join() !== after.labels.join() || before.properties.size !== after.properties.size) return true;
    return [...after.properties.values()].some((property) => {
      const earlier = before.properties.get(property.name);
      return !earlier || printValue(earlier) !== printValue(property);
    });
  }
}

function inOrderOf<Item extends { name: string }>(names: readonly string[], items: Item[]): Item[] {
  const ranks = new Map(names.map((name, index) => [name, index]));
  return items.sort((a, b) => (ranks.get(a.name) ?? names.length) - (ranks.get(b.name) ?? names.length));
}
