import { registersOf, translate, unitAddressValue } from '../../../devicetree/addresses';
import type { Node } from '../../../devicetree/node';
import { possibleFix, type Fix } from '../../../text/edit';
import { hex } from '../../../text/phrases';
import { textOf } from '../../../text/source';
import type { Context } from '../../context';
import { renameNode } from '../../fixes/rename-node';
import type { Finding, Rule } from '../../rule';
import { unitAddresses } from './dtc-checks';

export const unitAddress: Rule = {
  code: 'unit-address',
  explanation:
    'The address after the `@` in a name differs from the first address in `reg`, which is a warning. ' +
    'One that is not hexadecimal stops the build. So does having only one of the two, where dtc is installed, as it is with the Zephyr SDK. ' +
    "Linux's files get only the warnings that the kernel's build leaves on: leading zeros, and a mismatch on I2C or SPI.",
  *check(context) {
    if (context.isLinux) return yield* context.isComplete ? unitAddresses(context) : [];
    for (const node of context.soundNodesToCheck()) {
      const problem = node.parent && problemOf(context, node);
      if (problem)
        yield {
          node,
          places: [
            node.blocks[0]?.name.span,
            node.properties.get('reg')?.valueSpan,
            node.draft.deletedProperties?.get('reg'),
          ],
          ...problem,
        };
    }
  },
};

function problemOf(context: Context, node: Node): Pick<Finding, 'severity' | 'message' | 'fixes'> | undefined {
  const reg = node.properties.get('reg');
  const [first] = reg?.isBroken === false ? registersOf(node) : [];
  const written = node.unitAddress;
  const isPci = context.bound.busTypesOf(node).includes('pcie');
  const rightName =
    first?.localAddress === undefined || isPci
      ? undefined
      : `${node.name.split('@')[0]}@${first.localAddress.toString(16)}`;
  const fixes = (): (Fix | undefined)[] => [renameNode(context, node, rightName)];
  const ranges = node.properties.get('ranges');
  const hasAddress = reg !== undefined || Boolean(ranges?.cells?.length);
  if (ranges?.isBroken || (ranges && !ranges.cells && ranges.shape !== 'empty')) return undefined;

  if (written === undefined) {
    if (!hasAddress || (reg && !first)) return undefined;
    return {
      severity: 'error',
      message: `A node with ${reg ? 'reg' : 'ranges'} needs its address in its name${rightName ? `: ${rightName}` : ''}.`,
      fixes,
    };
  }
  if (!hasAddress) {
    if (context.isReportedMissing(node, 'reg')) return undefined;
    return {
      severity: 'error',
      message: `${node.name} has an address in its name, but no reg. Add one, or drop the @${written}.`,
    };
  }
  const value = unitAddressValue(node);
  if (isPci || node.name.lastIndexOf('@') !== node.name.indexOf('@')) return undefined;
  if (value === undefined)
    return { severity: 'error', message: `The address in ${node.name} must be one hexadecimal number.`, fixes };
  if (first?.localAddress === undefined || translate(value, node) === first.address) return undefined;
  const { enum: choices, const: only } = context.bound.specsOf(node).get('reg') ?? {};
  const cell = first.cells.length === 1 && (choices ?? only)?.includes(value) !== false ? first.cells[0] : undefined;
  const byName = cell && possibleFix(`Change reg to ${hex(value)}`, { span: cell.span, text: hex(value) });
  const message = `The name ${node.name} says ${hex(value)}, but reg says ${hex(first.localAddress)}. Drivers go by reg.`;
  // Data sheets give I2C addresses in hexadecimal, so there the same digits mean that reg lost its 0x.
  if (byName && textOf(cell.span) === written && context.bound.busTypesOf(node).includes('i2c')) {
    return {
      severity: 'warning',
      message: `${message} Is its 0x missing?`,
      fixes: () => [{ ...byName, isPreferred: true }],
    };
  }
  return { severity: 'warning', message, fixes: () => [...fixes(), byName] };
}
