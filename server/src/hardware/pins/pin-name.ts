import type { BoundTree } from '../../bindings/bound-tree';
import type { Target } from '../../devicetree/specifiers';

/** The pin that a GPIO specifier leads to, as its data sheet names it. */
export function gpioPinName(bound: BoundTree, { controller, values }: Target): string {
  return `${controller.displayName} ${values[bound.cellNamesOf(controller, 'gpio')?.indexOf('pin') ?? 0] ?? ''}`;
}
