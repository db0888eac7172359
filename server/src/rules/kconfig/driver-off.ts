import type { Node } from '../../devicetree/node';
import type { Cause } from '../../kconfig/causes';
import type { KconfigSymbol } from '../../kconfig/model';
import { onlyWith, OtherBuilds, switchesAmong } from '../other-builds';
import { related, type Finding } from '../rule';
import type { KconfigContext } from './context';
import { findRemedy } from './remedy';
import { needs, optionName } from './wording';

/** A driver that is off, and why. */
export interface DriverOff {
  readonly driver: KconfigSymbol;
  readonly causes: readonly Cause[];
}

/** What is said of it, be it in an overlay or in C. */
export function driverOffFinding(
  context: KconfigContext,
  node: Node,
  { driver, causes }: DriverOff,
): Omit<Finding, 'places'> {
  const { devicetree, mainFragment: fragment } = context;
  const isPossible = causes.every((cause) => cause.kind !== 'fixed');
  const advice =
    causes.length === 0
      ? `Set ${optionName(driver)}=y.`
      : `It ${isPossible ? 'needs' : 'cannot be turned on here, since it needs'} ${needs(context, causes, driver)}.`;
  const others = new OtherBuilds(devicetree.snapshot);
  const elsewhere = others.fileThatSets([driver.name]) ?? others.fileThatSets(switchesAmong(causes));
  return {
    severity: elsewhere === undefined ? 'warning' : 'info',
    message: `${node.displayName} has no driver: ${optionName(driver)} is off. ${advice}${onlyWith(elsewhere)}`,
    node,
    related: related(driver.entries[0]?.span, 'The option is defined here'),
    fixes: () => [fragment && findRemedy(context, { symbol: driver, value: 'y' }, { fragment })],
  };
}
