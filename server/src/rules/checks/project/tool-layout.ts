/** What `partition-layout` says where a tool of an SDK lays out the memories. */
import { partitionedRegionsOf } from '../../../hardware/memory';
import type { Layout } from '../../../project/sdks/layout';
import type { Context } from '../../context';
import { related, type Finding, type Found, type Rule } from '../../rule';
import { chosenValue } from '../hardware/blame';
import type { ProjectContext } from './context';

const code = 'partition-layout';

export const layoutFile: Rule<Layout> = { code, check: problemsOf };

export const toolLayout: Rule<ProjectContext> = {
  code,
  check(context) {
    const layout = context.layout();
    return layout ? [...editedInVain(layout, context.devicetree), ...problemsOf(layout)] : [];
  },
};

/** Under a tool's layout the devicetree's partitions harm nobody, unless they stop the build. */
export function isMootUnder(context: ProjectContext, finding: Found): boolean {
  return (
    [code, 'code-partition'].includes(finding.code) && finding.severity !== 'error' && context.layout() !== undefined
  );
}

function problemsOf({ problems }: Layout): Finding[] {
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
