/** Makes the topology of a build. */
import type { Build } from '../../build/build';
import type { Snapshot } from '../../build/snapshot';
import { toolLayoutOf } from '../../build/tool-layout';
import type { Node } from '../../devicetree/node';
import { isActive } from '../../hardware/activity';
import { hardwareOf } from '../../hardware/hardware';
import type { Configuration } from '../../kconfig/configuration';
import { mainDriverOf } from '../../kconfig/drivers';
import { describeStart } from '../../program/program';
import { programOfTree } from '../../program/programs';
import { Context } from '../../rules/context';
import type { Diagnostic } from '../../rules/diagnose';
import { optionName } from '../../rules/kconfig/wording';
import { memo } from '../../text/memo';
import { aliasesByNode } from './aliases';
import { busRows } from './bus-rows';
import { addressOf, descriptionOf, factsToShow, speedOf } from './captions';
import { categoryOf, isInSoc } from './categories';
import { changeOf } from './changes';
import { withLayout } from './layout-rows';
import { memoryRows } from './memory-rows';
import { placeOfNode } from './node-place';
import { shownNodesOf, type ShownNode } from './shown-nodes';
import { pinTablesOf, usedPinsIn } from './pin-tables';
import { firstLossIn, problemsByNode } from './problems';
import { startOrderOf } from './start-order';
import type { PinTables, Topology, TopologyNode } from './topology';

/** Drivers are included if Kconfig has been read. */
export function topologyOf(build: Build, diagnostics: readonly Diagnostic[]): Topology {
  const snapshot = build.current();
  const { bound, tree, plan } = snapshot;
  const context = new Context(snapshot);
  const configuration = build.kconfig.current();
  const pins = pinTablesOf(context);
  const pinFacts = pinFactsByPath(pins);
  const pinUsers = [...pins.ports, ...pins.connectors].flatMap((table) => table.pins.flatMap(({ uses }) => uses));
  const shownNodes = shownNodesOf(
    bound,
    pinUsers.flatMap(({ node }) => tree.atPath(node) ?? []),
  );
  const problems = problemsByNode(snapshot, diagnostics, (node) => shownNodes.has(node));
  const aliases = aliasesByNode(tree);
  const startsAfter = startOrderOf(bound);
  const startFacts = (node: Node): TopologyNode['facts'] => {
    const device = programOfTree(bound)?.devices.get(node);
    return device ? [{ name: 'Starts at', value: describeStart(device) }] : [];
  };

  const parentOf = ({ node, on }: ShownNode): ShownNode | undefined => {
    // A CAN transceiver may stand anywhere in the tree, but not around its own controller.
    const above = on && !on.controller.ancestors.includes(node) && on.controller !== node ? on.controller : undefined;
    return [above, ...node.ancestors].map((each) => each && shownNodes.get(each)).find(Boolean);
  };
  const rows = new Map<Node, TopologyNode | undefined>();
  const nodes: TopologyNode[] = [];
  const rowOf = (shown: ShownNode): TopologyNode | undefined => {
    const { node, links, on } = shown;
    if (rows.has(node)) return rows.get(node);
    rows.set(node, undefined);
    const above = parentOf(shown);
    const parent = above && rowOf(above);
    const row: TopologyNode = {
      path: node.path,
      name: node.displayName,
      labels: node.labels,
      aliases: aliases.get(node) ?? [],
      compatible: node.compatibles,
      description: descriptionOf(bound, node),
      location:
        on || parent?.location === 'bus' ? 'bus' : parent?.location === 'soc' || isInSoc(shown) ? 'soc' : 'board',
      category: categoryOf(snapshot, shown),
      parent: parent?.path,
      status: node.status,
      isActive: isActive(node),
      address: addressOf(bound, shown),
      speed: speedOf(bound, shown),
      facts: [...factsToShow(bound, shown), ...(pinFacts.get(node.path) ?? []), ...startFacts(node)],
      driver: configuration && driverOf(configuration, node),
      ...changeOf(snapshot, node),
      links,
      startsAfter: startsAfter(node).flatMap((each) =>
        shownNodes.has(each) && each.compatibles.length > 0 ? each.path : [],
      ),
      problems: problems.get(node) ?? [],
      place: placeOfNode(context, node),
    };
    rows.set(node, row);
    nodes.push(row);
    return row;
  };
  for (const shown of shownNodes.values()) rowOf(shown);

  return {
    board: plan.board,
    model: tree.root.properties.get('model')?.string,
    soc: socOf(snapshot),
    application: plan.application,
    image: plan.image,
    shields: plan.shields,
    broken: firstLossIn(snapshot),
    hasKconfig: configuration !== undefined,
    nodes,
    buses: busRows(hardwareOf(bound)),
    pins,
    memory: withLayout(
      memoryRows(context, (node) => aliases.get(node) ?? []),
      toolLayoutOf(build),
      context,
    ),
    otherProblems: problems.get(undefined),
  };
}

function driverOf(configuration: Configuration, { compatibles }: Node): TopologyNode['driver'] {
  const driver = mainDriverOf(configuration, compatibles);
  return driver && { option: optionName(driver), isOn: configuration.levelOf(driver) > 0 };
}

/** A Linux board's compatibles go from the board itself to its chip's family. */
function socOf({ plan, tree }: Snapshot): string | undefined {
  if (!plan.isLinux) return plan.board?.split('/').slice(1).join('/') || undefined;
  return tree.root.compatibles
    .slice(1)
    .findLast((each) => each.includes(','))
    ?.split(',')[1];
}

/** Returns the pins that each node takes through pinctrl. Its GPIOs are among its links. */
function pinFactsByPath(pins: PinTables): Map<string, TopologyNode['facts']> {
  const texts = new Map<string, string[]>();
  for (const { name, pad, uses } of usedPinsIn(pins)) {
    for (const { node, signal } of uses.filter((use) => use.kind === 'pinctrl'))
      memo(texts, node, () => []).push(`${signal} ${pad ?? name}`.trim());
  }
  return new Map(Array.from(texts, ([path, each]) => [path, [{ name: 'Pins', value: [...new Set(each)].join(', ') }]]));
}
