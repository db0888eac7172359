import type { Layer } from '../../../devicetree/layer';
import type { Node } from '../../../devicetree/node';
import type { Word } from '../../../devicetree/statements';
import { Sieve } from '../../../devicetree/sieve';
import { memo } from '../../../text/memo';
import type { Context } from '../../context';
import { related, type DevicetreeRule } from '../../rule';

interface Use {
  readonly label: Word;
  readonly node: Node;
  readonly place: string;
}

const WITH_LABELLED_PROPERTY = new Sieve(({ properties }) => {
  for (const { assignment } of properties.values()) if (assignment.labels.length > 0) return true;
  return false;
});

export const duplicateLabel: DevicetreeRule = {
  code: 'duplicate-label',
  explanation: 'Two nodes or properties have the same label.',
  *check(context) {
    const { tree } = context;
    if (!context.hasFullTree && !context.lacksBase) return;
    const uses = new Map<string, Use[]>();
    for (const node of WITH_LABELLED_PROPERTY.nodesIn(tree)) {
      for (const { name, assignment } of node.properties.values()) {
        for (const label of assignment.labels)
          memo(uses, label.text, () => []).push({ label, node, place: `${name} of ${node.path}` });
      }
    }
    // A deletion that missed its node leaves that node's label behind.
    if (context.snapshot.layers.some((layer) => mayHaveMissed(context, layer))) return;

    const isIncluded = context.lacksBase && context.snapshot.layers[0]?.input.path.endsWith('.dtsi') === true;
    for (const name of new Set([...tree.draft.contestedLabels, ...uses.keys()])) {
      const nodes = (tree.draft.labels.get(name) ?? [])
        .flatMap((address) => tree.at(address) ?? [])
        .filter((node) => tree.has(node) || node.isUnplaced);
      const onNodes = nodes.flatMap((node) =>
        node.draft.labels.filter(({ text }) => text === name).map((label) => ({ label, node, place: placeOf(node) })),
      );
      const [first, ...others] = [...onNodes, ...(uses.get(name) ?? [])];
      if (!first) continue;
      for (const { label, node } of others) {
        if (context.lacksBase && !context.isPlugin && mayBeOneNode(first.node, node)) continue;
        // What includes a .dtsi often deletes one of two branches, such as the other core's.
        if (isIncluded && node.parent !== first.node.parent) continue;
        const which = context.isUsers(first.label.span) === context.isUsers(label.span) ? 'one' : 'yours';
        yield {
          severity: isIncluded ? 'warning' : 'error',
          message: `The label ${name} is on both ${first.place} and ${placeOf(node)}. Rename ${which}, or write &${name} { ... } to change the first.`,
          places: [label.span, first.label.span],
          node,
          related: related(first.label.span, `${name} is first used here`),
        };
      }
    }
  },
};

const placeOf = ({ isUnplaced, name, path }: Node): string => (isUnplaced ? name : path);

/** With no base every block misses its node, so only deletions count. */
function mayHaveMissed({ lacksBase }: Context, { merged }: Layer): boolean {
  if (!lacksBase) return merged.unresolved.length > 0;
  return (
    merged.directives.some(({ address }) => !address) ||
    merged.idleDeletions.some(({ deletion }) => deletion.kind === 'delete-node')
  );
}

/** A node of the base may have two labels, and so be reached in two ways. */
function mayBeOneNode(a: Node, b: Node): boolean {
  if (!a.parent || !b.parent) return a.isUnplaced || b.isUnplaced;
  return a.name === b.name ? mayBeOneNode(a.parent, b.parent) : false;
}
