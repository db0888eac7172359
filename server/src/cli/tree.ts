/** `dtk tree` prints the merged devicetree. */
import { ordinalsOf } from '../bindings/dependencies';
import type { Snapshot } from '../build/snapshot';
import { registersOf } from '../devicetree/addresses';
import { printTree } from '../devicetree/print';
import { hex } from '../text/phrases';
import { BUILD_FLAGS, chooseBuild, lackOfBoard, noteBoard, noteDoubts, onePath } from './build-options';
import { oneOf, parse, printableJson, printSource, type Command } from './command';

export const tree: Command = (args, shell) => {
  const { values, positionals } = parse(args, { ...BUILD_FLAGS, format: { type: 'string' } });
  const format = oneOf(values.format, ['dts', 'json']);
  const choice = chooseBuild(onePath(positionals, shell), values, shell, 'as-west');
  const snapshot = choice.build.current();
  if (!snapshot.hasBoard) throw lackOfBoard('A tree', snapshot.plan);
  noteBoard(choice, shell);
  const reservations = snapshot.layers.flatMap(({ document }) => document.reservations);
  printSource(
    format === 'json'
      ? asJson(snapshot)
      : printTree(snapshot.tree.root, reservations, { origin: (span) => snapshot.describe(span) }),
    shell,
  );
  return noteDoubts(choice, 'tree', shell);
};

function asJson({ tree: { nodes }, bound, plan }: Snapshot): string {
  // Only Zephyr has ordinals.
  const ordinals = plan.isLinux ? undefined : ordinalsOf(bound);
  const rows = nodes.map((node) => {
    const address = registersOf(node)[0]?.address;
    return printableJson(
      {
        path: node.path,
        labels: node.labels,
        compatible: node.compatibles,
        status: node.status,
        binding: bound.bindingOf(node)?.file ?? null,
        address: address === undefined ? null : hex(address),
        ordinal: ordinals?.get(node) ?? -1,
      },
      0,
    );
  });
  return `{"nodes": [\n${rows.join(',\n')}\n]}\n`;
}
