import type { Node } from '../../../devicetree/node';
import type { Word } from '../../../devicetree/statements';
import { memo } from '../../../text/memo';
import { related, type Rule } from '../../rule';
import { explicitPhandles } from './dtc-checks';

interface Use {
  readonly label: Word;
  readonly node: Node;
  readonly place: string;
}

export const duplicateLabel: Rule = {
  code: 'duplicate-label',
  explanation:
    "Two nodes or properties have the same label. In Linux's files, also a `phandle` that is taken or invalid.",
  *check(context) {
    const { tree } = context;
    if (!context.isComplete) return;
    const uses = new Map<string, Use[]>();
    for (const node of context.nodesToCheck().filter((each) => !each.isUnplaced)) {
      for (const { name, assignment } of node.properties.values()) {
        if (assignment.labels.length > 0) context.revisit(node);
        for (const label of assignment.labels)
          memo(uses, label.text, () => []).push({ label, node, place: `${name} of ${node.path}` });
      }
    }
    // A deletion that missed its node leaves that node's label behind.
    if (context.snapshot.layers.some((layer) => layer.merged.unresolved.length > 0)) return;
    if (context.isLinux) yield* explicitPhandles(context);

    for (const name of new Set([...tree.draft.contestedLabels, ...uses.keys()])) {
      const nodes = (tree.draft.labels.get(name) ?? [])
        .flatMap((address) => tree.at(address) ?? [])
        .filter((node) => tree.has(node));
      const onNodes = nodes.flatMap((node) =>
        node.draft.labels.filter(({ text }) => text === name).map((label) => ({ label, node, place: node.path })),
      );
      const [first, ...others] = [...onNodes, ...(uses.get(name) ?? [])];
      if (!first) continue;
      for (const { label, node } of others) {
        yield {
          severity: 'error',
          message: `The label ${name} is on both ${first.place} and ${node.path}. Rename one, or write &${name} { ... } to change the first.`,
          places: [label.span, first.label.span],
          node,
          related: related(first.label.span, `${name} is first used here`),
        };
      }
    }
  },
};
