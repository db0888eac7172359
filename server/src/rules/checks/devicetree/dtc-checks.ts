import type { Layer } from '../../../devicetree/layer';
import type { Node } from '../../../devicetree/node';
import type { Reference } from '../../../devicetree/statements';
import { hex } from '../../../text/phrases';
import type { Context } from '../../context';
import { renameNode } from '../../fixes/rename-node';
import { related, type Finding } from '../../rule';

/** A `phandle` that is written out must be one cell, valid, and no other node's. */
export function* explicitPhandles({ tree }: Context): Generator<Finding, void> {
  const holders = new Map<bigint, Node>();
  for (const node of tree.nodes) {
    const [property, legacy] = ['phandle', 'linux,phandle'].flatMap((name) => node.properties.get(name) ?? []);
    if (!property || property.isBroken) continue;
    const { number, name, shape, references } = property;
    const other = number === undefined ? undefined : holders.get(number);
    let message: string | undefined;
    if (shape === 'phandle') {
      const target = references[0] && tree.resolve(references[0]);
      if (target && target !== node) message = `${name} may refer only to its own node.`;
    } else if (number === undefined) message = shape === 'bytes' ? undefined : `${name} is one number.`;
    else if (number === 0n || number === 0xffffffffn) message = `${name} may not be ${hex(number)}.`;
    else if (legacy?.number !== undefined && legacy.number !== number) message = 'phandle and linux,phandle differ.';
    else if (other) message = `${other.path} already has the phandle ${hex(number)}.`;
    else holders.set(number, node);
    if (message)
      yield { severity: 'error', message, node, places: [property.valueSpan, other?.properties.get(name)?.valueSpan] };
  }
}

export function* nameProperties({ tree }: Context): Generator<Finding, void> {
  for (const node of tree.nodes) {
    const property = node.properties.get('name');
    const right = node.parent ? node.name.split('@')[0] : '';
    if (!property || property.isBroken || property.string === right) continue;
    const message = `The property "name" may only repeat its node's name, "${right}". Remove it, or use "label".`;
    yield { severity: 'error', message, node, places: [property.valueSpan] };
  }
}

export function* ignoredDeletions({ snapshot }: Context): Generator<Finding, void> {
  for (const { deletion, isOfBase } of snapshot.layers.flatMap(({ merged }) => merged.ignoredDeletions)) {
    const why = isOfBase ? 'an overlay cannot delete from its base' : 'dtc deletes only what an earlier block defined';
    yield {
      severity: 'warning',
      message: `${deletion.name.text} is not deleted: ${why}.`,
      places: [deletion.name.span],
    };
  }
}

/** An overlay is compiled without its base. Only a phandle and the target of a plain block are left for later. */
export function baseReferencesIn({ document, merged }: Layer): Map<Reference, Finding> {
  const found = new Map<Reference, Finding>();
  if (!document.isPlugin) return found;
  const own = new Set(
    merged.placements.flatMap(({ block }) => block.labels.filter(() => !block.reference).map(({ text }) => text)),
  );
  const check = (reference: Reference | undefined, what: string): void => {
    if (reference?.kind !== 'label' || own.has(reference.target)) return;
    const message = `${reference.target} is not defined in this overlay, and an overlay cannot ${what} a node of its base.`;
    found.set(reference, { severity: 'error', message, places: [reference.span] });
  };
  for (const statement of document.statements) {
    if (statement.kind !== 'block') check(statement.reference, statement.kind === 'omit-reference' ? 'omit' : 'delete');
    else if (statement.labels.length > 0) check(statement.reference, 'put a label on');
    if (statement.kind === 'block') for (const { text } of statement.labels) own.add(text);
  }
  for (const statement of merged.placements.flatMap(({ block }) => block.statements)) {
    for (const part of statement.kind === 'assignment' ? statement.parts : [])
      if (part.kind === 'path') check(part.reference, 'take the path of');
  }
  return found;
}

/** dtc leaves the addresses on these to checks of their own, and the kernel's build turns off that of simple-bus. */
function hasOwnAddressFormat(bus: Node): boolean {
  return bus.compatibles.includes('simple-bus') || bus.properties.get('device_type')?.string === 'pci';
}

/** dtc knows these buses by their names. */
function isSerialBus(node: Node): boolean {
  const [name = ''] = node.name.split('@');
  if (name === 'spi') return !node.properties.has('spi-slave');
  return (
    name === 'i2c-bus' ||
    name === 'i2c-arb' ||
    (name === 'i2c' && !node.children.some((each) => each.name.startsWith('i2c-bus')))
  );
}

/** The warnings on unit addresses that the kernel's build leaves on. */
export function* unitAddresses(context: Context): Generator<Finding, void> {
  for (const bus of context.tree.nodes) {
    const isSerial = bus.children.length > 0 && isSerialBus(bus) && bus.cellCount('address') === 1;
    for (const node of hasOwnAddressFormat(bus) ? [] : bus.children) {
      const { unitAddress: written, name } = node;
      const reg = node.properties.get('reg');
      const first = isSerial && reg?.isBroken === false ? reg.numbers?.[0] : undefined;
      // Bit 30 says that the address is the controller's own.
      const right =
        first === undefined ? written?.replace(/^(0x)?(0+(?=[\da-f]))?/i, '') : (first & ~(1n << 30n)).toString(16);
      if (right === written || !right) continue;
      const rightName = `${name.split('@')[0]}@${right}`;
      yield {
        severity: 'warning',
        message:
          first === undefined
            ? `The address in a name has no 0x and no leading zeros: ${rightName}.`
            : node.blocks[0] && context.isUsers(node.blocks[0].name.span)
              ? `reg says ${hex(first)}, so this node should be named ${rightName}.`
              : `reg says ${hex(first)}, but the node is named ${name}. Delete it in your file, and define ${rightName}.`,
        node,
        places: [node.blocks[0]?.name.span, first === undefined ? undefined : reg?.valueSpan],
        related: first === undefined ? [] : related(reg?.valueSpan, 'reg is set here'),
        fixes: () => {
          const fix = renameNode(context, node, rightName);
          return [fix && { ...fix, isPreferred: fix.isPreferred && first === undefined }];
        },
      };
    }
  }
}
