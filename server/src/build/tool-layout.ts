/** The layout of a build's memories, where a tool of an SDK makes it and the devicetree's partitions do not count. */
import type { Node } from '../devicetree/node';
import type { Tree } from '../devicetree/tree';
import { SDKS } from '../project/sdks/all';
import type { BuildFacts, Layout, LayoutTool } from '../project/sdks/layout';
import type { Build } from './build';
import { optionValuesOf } from './option-values';

export const layoutTools = (): LayoutTool[] => SDKS.flatMap(({ layoutTool }) => layoutTool ?? []);

/** Kconfig tells, so this is undefined until that has been read. */
export function toolLayoutOf(build: Build, configuration = build.kconfig.current()): Layout | undefined {
  if (!configuration || build.plan.isLinux) return undefined;
  const { tree, isFitForKconfig } = build.current();
  const facts: BuildFacts = {
    option: optionValuesOf(configuration),
    chosen: (name) => {
      const node = chosenNode(tree, name);
      if (node) return { size: node.properties.get('size')?.number };
      return isFitForKconfig && !build.plan.unread.some((each) => each.mayChangeDevicetree) ? undefined : null;
    },
  };
  return layoutTools().flatMap((tool) => tool.layoutOf(build.project, build.plan, facts) ?? [])[0];
}

export function chosenNode(tree: Tree, name: string): Node | undefined {
  const property = tree.atPath('/chosen')?.properties.get(name);
  return property && tree.pathTarget(property);
}
