import type { SchemaTree } from '../../../bindings/dt-schema/schema-tree';
import type { Node } from '../../../devicetree/node';
import { I3C_REG_CELLS, i3cIdentityOf } from '../../../hardware/i3c';
import { MRAM_PROPERTY, MRAM_SECTIONS } from '../../../hardware/message-ram';

function isOnI3c(schemas: SchemaTree, { parent }: Node): boolean {
  return !!parent && schemas.bindingOf(parent)?.buses.includes('i3c') === true;
}

/** Short names for cells that their schemas describe only at length. */
export function shortCellNames(schemas: SchemaTree, node: Node, name: string): readonly string[] | undefined {
  if (name === MRAM_PROPERTY) return ['offset', ...MRAM_SECTIONS.map((section) => section.name)];
  if (name !== 'reg' || !isOnI3c(schemas, node)) return undefined;
  return I3C_REG_CELLS[node.unitAddress?.includes(',') ? 'i3c' : 'i2c'];
}

/** The right name of a node that has the `reg` of an I3C device and the name of an I2C device. */
export function i3cNameFor(schemas: SchemaTree, node: Node): string | undefined {
  const identity = isOnI3c(schemas, node) && !node.unitAddress?.includes(',') ? i3cIdentityOf(node) : undefined;
  if (identity?.kind !== 'i3c') return undefined;
  const { staticAddress = 0n, provisionedId } = identity;
  return `${node.name.split('@')[0]}@${staticAddress.toString(16)},${provisionedId.toString(16)}`;
}
