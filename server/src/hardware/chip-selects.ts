import type { BoundTree } from '../bindings/bound-tree';
import type { Node } from '../devicetree/node';
import type { SpecifierList } from '../devicetree/specifiers';

/** A SPI device's `reg` is an index into this list. A hole in it stands for one of the controller's own lines. */
export function chipSelectsOf(bound: BoundTree, controller: Node): SpecifierList | undefined {
  const list = bound.specifierListsOf(controller).find(({ property }) => property.name === 'cs-gpios');
  return list?.fault ? undefined : list;
}
