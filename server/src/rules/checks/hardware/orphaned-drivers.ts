/** The part of `parent-disabled` that needs Kconfig: a node that is on no bus, and gets its driver below a disabled node. */
import type { Node } from '../../../devicetree/node';
import { driversOf } from '../../../kconfig/drivers';
import { listOf } from '../../../text/phrases';
import type { Context } from '../../context';
import { enabling } from '../../fixes/authored';
import { setStatus } from '../../fixes/node-edits';
import type { KconfigContext } from '../../kconfig/context';
import { related, type Finding, type KconfigRule } from '../../rule';
import { canCheckStatus, devicesOn, idleBlock, isDisabled, ownStatus } from '../../status';
import { chosenValue } from './blame';
import { driverOn, knowsBuild } from './options';

export const orphanedDrivers: KconfigRule = {
  code: 'parent-disabled',
  dialects: ['zephyr'],
  curedBy: 'values',
  *check(context) {
    const { devicetree } = context;
    for (const node of knowsBuild(context) ? nodesWithOwnStatus(devicetree) : []) {
      if (!canCheckStatus(devicetree, node)) continue;
      yield* isDisabled(node) ? leftRunning(context, node) : withoutParent(context, node);
    }
  },
};

/** The nodes whose status the user's overlay has changed. */
function nodesWithOwnStatus(context: Context): Set<Node> {
  const { snapshot, tree } = context;
  const layers = snapshot.layers.filter(({ input }) => context.isInOverlay(input.span(0, 0)));
  const nodes = layers.flatMap(({ merged }) => merged.placements.flatMap(({ address }) => tree.at(address) ?? []));
  return new Set(
    nodes.filter((node) => ownStatus(context, node) && chosenValue(context, node.properties.get('status'))),
  );
}

function* leftRunning(context: KconfigContext, parent: Node): Generator<Finding, void, void> {
  const { devicetree } = context;
  // The devices on a disabled bus have a report already.
  if (devicesOn(devicetree, parent).length > 0) return;
  const below = (node: Node): Node[] =>
    node.children.filter(({ isEnabled }) => isEnabled).flatMap((child) => [child, ...below(child)]);
  // To enable the child and disable the parent in one overlay is a way to have only the child's driver.
  const running = below(parent).filter((node) => !ownStatus(devicetree, node) && driverOn(context, node));
  const [first] = running;
  if (!first) return;
  const names = listOf(
    running.map(({ displayName }) => displayName),
    'and',
    4,
  );
  const [verb, it] = running.length > 1 ? ['are', 'them'] : ['is', 'it'];
  yield {
    severity: 'warning',
    message: `${parent.displayName} is disabled, but ${names} below it ${verb} still okay, and CONFIG_${driverOn(context, first)} builds a driver: a status is not inherited. Disable ${it} too.`,
    places: [ownStatus(devicetree, parent)],
    node: parent,
    related: running.flatMap((node) => related(node.nameSpans[0], `${node.displayName} is here`)),
    fixes: () => [setStatus(devicetree, running, 'disabled')],
  };
}

/** A parent with no driver, such as an STM32's timer, only holds settings, and its child works without it. */
function* withoutParent(context: KconfigContext, node: Node): Generator<Finding, void, void> {
  const { devicetree, model } = context;
  const { parent } = node;
  if (!node.isEnabled || !parent || !isDisabled(parent) || devicetree.bound.busOf(node) === parent) return;
  if (ownStatus(devicetree, parent) || idleBlock(devicetree, parent) || !canCheckStatus(devicetree, parent)) return;
  const [driver, own] = [driverOn(context, node), driversOf(model, node.compatibles)];
  if (driver === undefined || driversOf(model, parent.compatibles).every((each) => own.includes(each))) return;
  yield {
    severity: 'warning',
    message: `${node.displayName} is enabled and CONFIG_${driver} builds its driver, but its parent ${parent.displayName} is disabled, so nothing sets that up. Enable ${parent.displayName} too.`,
    places: [ownStatus(devicetree, node)],
    node,
    related: related(parent.properties.get('status')?.assignment.span, `${parent.displayName} is disabled here`),
    fixes: () => [enabling(devicetree, [parent])],
  };
}
