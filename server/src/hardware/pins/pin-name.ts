/** Finds the pin that a GPIO specifier leads to, and its name. */
import type { BoundTree } from '../../bindings/bound-tree';
import type { Node } from '../../devicetree/node';
import type { Target } from '../../devicetree/specifiers';
import { pinOfPort, type Pin } from './pin';
import { VENDORS } from './vendors/all';

export function pinAt({ tree }: BoundTree, port: Node, number: number): Pin {
  for (const { ports } of VENDORS) {
    const pin = port.compatibles.some((each) => ports.compatibles.includes(each)) && ports.pinOf(port, number, tree);
    if (pin) return pin;
  }
  return pinOfPort(port, number);
}

/** Nothing where the controller's binding calls none of its cells `pin`. */
export function gpioPin(bound: BoundTree, { controller, values }: Target): Pin | undefined {
  const number = values[bound.cellNamesOf(controller, 'gpio')?.indexOf('pin') ?? -1];
  return number === undefined ? undefined : pinAt(bound, controller, Number(number));
}

/** The pin that a GPIO specifier leads to, as its data sheet names it. */
export function gpioPinName(bound: BoundTree, target: Target): string {
  return gpioPin(bound, target)?.name ?? [target.controller.displayName, ...target.values.slice(0, 1)].join(' ');
}
