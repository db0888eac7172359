/** What the hardware rules ask of Kconfig's values. */
import type { Node } from '../../../devicetree/node';
import { driversOf } from '../../../kconfig/drivers';
import type { Span } from '../../../text/source';
import type { KconfigContext } from '../../kconfig/context';

/** Whether the whole devicetree and the whole of Kconfig are known. */
export function knowsBuild({ devicetree, hasFullModel }: KconfigContext): boolean {
  return hasFullModel && devicetree.hasFullZephyrTree && devicetree.tree.unplacedNodes.length === 0;
}

/** Returns undefined when the value is in doubt. An option that this release does not have is off. */
export function isOn({ model, configuration }: KconfigContext, name: string): boolean | undefined {
  const symbol = model.find(name);
  const outcome = symbol && configuration.outcomeOf(symbol);
  return outcome?.isInDoubt ? undefined : outcome?.value === 'y';
}

/** The line of a fragment that sets the option, whoever wrote it. */
export function lineThatSets({ model, configuration }: KconfigContext, name: string): Span | undefined {
  const symbol = model.find(name);
  return symbol && configuration.requests.get(symbol)?.assignment.span;
}

/** The name of an option that is surely on, and that builds a driver for the node. */
export function driverOn(context: KconfigContext, node: Node): string | undefined {
  return driversOf(context.model, node.compatibles).find(({ name }) => isOn(context, name))?.name;
}
