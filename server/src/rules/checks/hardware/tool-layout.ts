/** What `partition-layout` says where a tool of an SDK lays out the memories. */
import { partitionedRegionsOf } from '../../../hardware/memory';
import type { Layout } from '../../../project/sdks/layout';
import type { Context } from '../../context';
import { related, type Coded, type Finding } from '../../rule';
import { partitionLayout } from './partition-layout';
import { chosenValue } from './blame';

/** The devicetree's partitions then harm nobody, so only what stops the build is kept of the reports on them. */
export function underLayout(layout: Layout | undefined, found: readonly Coded[], context: Context): readonly Coded[] {
  if (!layout) return found;
  const { code } = partitionLayout;
  return [
    ...found.filter((each) => each.code !== code || each.finding.severity === 'error'),
    ...[...editedInVain(layout, context), ...problemsOf(layout)].map((finding) => ({ code, finding })),
  ];
}

export function problemsOf({ problems }: Layout): Finding[] {
  return problems.map(({ severity, message, span, areas }) => ({
    severity,
    message,
    places: [span],
    related: areas.slice(1).flatMap((other) => related(other.span, `${other.name} is placed here`)),
  }));
}

function editedInVain({ tool, file, usualName }: Layout, context: Context): Finding[] {
  const { snapshot } = context;
  const [first] = (context.hasFullZephyrTree ? partitionedRegionsOf(context.bound) : [])
    .flatMap(({ partitions }) => partitions)
    .flatMap(({ node }) => {
      const span = chosenValue(context, node.properties.get('reg'));
      return span && context.isInOverlay(span) ? { node, span } : [];
    });
  if (!first) return [];
  const cure = file
    ? `${snapshot.shortPath(file)} fixes the layout.`
    : `To fix a partition's place, put it in ${usualName}.`;
  return [
    {
      // Whoever has a static file knows of the tool, and keeps these for builds without it.
      severity: file && !snapshot.isVendor(file) ? 'info' : 'warning',
      message: `${tool} lays out the flash in this build, so the devicetree's partitions are not used. ${cure}`,
      places: [first.span],
      node: first.node,
      related: related(file ? snapshot.files.read(file)?.firstLine : undefined, 'The layout is here'),
    },
  ];
}
