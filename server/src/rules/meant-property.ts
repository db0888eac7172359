/** Tells which property a name that no binding declares was meant to be. The report on that name then speaks for both. */
import { hasType, type BoundTree } from '../bindings/bound-tree';
import { isAlwaysAllowed } from '../bindings/implicit';
import type { Node } from '../devicetree/node';
import type { Property } from '../devicetree/property';
import { meantBy, nearestNames, type Meant } from '../text/nearest-name';

export const WIDTHS = ['#address-cells', '#size-cells'];

export function propertyMeantBy(bound: BoundTree, node: Node, property: Property): Meant {
  const { name, assignment } = property;
  const specs = bound.specsOf(node);
  const known = [...specs.keys(), 'compatible', 'status'];
  if (name.startsWith('#')) {
    const widths = [...known, ...WIDTHS].filter((each) => each.startsWith('#'));
    return meantBy(name, widths.includes(name) ? [] : widths, 'keeps-words');
  }
  // The build accepts this name as it is, so only a slip of the fingers is taken for a mistake.
  if (isAlwaysAllowed(name) || !bound.isClosed(node)) return { names: nearestNames(name, specs.keys()), isSure: false };
  const statements = node.blocks.find((block) => block.statements.includes(assignment))?.statements ?? [];
  const isBeside = (other: string): boolean =>
    statements.some((each) => each.kind === 'assignment' && each.name.text === other);
  const slips = nearestNames(name, known);
  // A name that is further off must also suit the value.
  const suits = (other: string): boolean => {
    const spec = specs.get(other);
    return !isBeside(other) && (!spec || property.isBroken || hasType(property, spec));
  };
  const { names, isSure } = meantBy(name, slips.length > 0 ? known : known.filter(suits));
  return { names, isSure: isSure && !names.some(isBeside) };
}
