/** Tells how a node differs from the bare board's. A line that restates the board's value is no change. */
import type { Snapshot } from '../../build/snapshot';
import { draftAt, type DraftNode } from '../../devicetree/draft';
import type { Node } from '../../devicetree/node';
import { printValue } from '../../devicetree/print';
import type { TopologyNode } from './topology';

type Change = Pick<TopologyNode, 'change' | 'changedProperties'>;

export function changeOf({ layers, plan, tree }: Snapshot, node: Node): Change {
  const board = layers.findLast((_, index) => plan.inputs[index]?.role === 'board')?.merged.top;
  const before = board && draftAt(board, node.draft.address);
  if (!board || !before) return { change: 'added', changedProperties: [] };
  const hasOtherPins = (name: string): boolean =>
    /^pinctrl-\d+$/.test(name) &&
    (node.properties.get(name)?.references ?? []).some((reference) => {
      const state = tree.resolve(reference)?.draft;
      return state !== undefined && differsBelow(draftAt(board, state.address), state);
    });
  const changedProperties = [...new Set([...node.properties.keys(), ...before.properties.keys()])].filter(
    (name) => differsIn(before, node.draft, name) || hasOtherPins(name),
  );
  return { change: changedProperties.length > 0 ? 'changed' : undefined, changedProperties };
}

function differsIn(before: DraftNode, after: DraftNode, name: string): boolean {
  const [old, current] = [before.properties.get(name), after.properties.get(name)];
  if (old === current) return false;
  if (name === 'status') return (old?.string ?? 'okay') !== (current?.string ?? 'okay');
  return !old || !current || printValue(old) !== printValue(current);
}

function differsBelow(before: DraftNode | undefined, after: DraftNode): boolean {
  if (!before || before === after) return !before;
  return (
    [...before.properties.keys(), ...after.properties.keys()].some((name) => differsIn(before, after, name)) ||
    before.children.size !== after.children.size ||
    [...after.children].some(([name, child]) => differsBelow(before.children.get(name), child))
  );
}
