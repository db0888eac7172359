import { registersOf, translate, unitAddressValue } from '../../../devicetree/addresses';
import type { Node } from '../../../devicetree/node';
import type { Cell } from '../../../devicetree/statements';
import { possibleFix, type Fix } from '../../../text/edit';
import { hex } from '../../../text/phrases';
import { textOf } from '../../../text/source';
import type { Context } from '../../context';
import { renameNode } from '../../fixes/rename-node';
import type { Finding, DevicetreeRule } from '../../rule';

export const unitAddress: DevicetreeRule = {
  code: 'unit-address',
  explanation:
    'The address after the `@` in a name differs from the first address in `reg`, which is a warning. ' +
    'One that is not hexadecimal stops the build. So does having only one of the two, where dtc is installed, as it is with the Zephyr SDK.',
  dialects: ['zephyr'],
  scope: 'surroundings',
  *check(context, nodes) {
    for (const node of nodes.checkable()) {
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

type Problem = Pick<Finding, 'severity' | 'message' | 'fixes'>;

function problemOf(context: Context, node: Node): Problem | undefined {
  const reg = node.properties.get('reg');
  const [first] = reg?.isBroken === false ? registersOf(node) : [];
  const written = node.unitAddress;
  const isPci = context.bound.busTypesOf(node).includes('pcie');
  const rightName =
    first?.localAddress === undefined || isPci
      ? undefined
      : `${node.name.split('@')[0]}@${first.localAddress.toString(16)}`;
  const fixes = (): (Fix | undefined)[] => [renameNode(context, node, rightName)];
  // A node's name can be changed only where it is defined.
  const canRename = node.blocks.every(({ name }) => context.isUsers(name.span));
  const ranges = node.properties.get('ranges');
  const hasAddress = reg !== undefined || Boolean(ranges?.cells?.length);
  if (ranges?.isBroken || (ranges && !ranges.cells && ranges.shape !== 'empty')) return undefined;

  if (written === undefined) {
    if (!hasAddress || (reg && !first)) return undefined;
    return {
      severity: 'error',
      message: `A node with ${reg ? 'reg' : 'ranges'} needs its address in its name${rightName ? `: ${rightName}` : ''}.${canRename ? '' : ' Leave this node without one, or delete it in your overlay and define it anew.'}`,
      fixes,
    };
  }
  if (!hasAddress) {
    if (context.isReportedMissing(node, 'reg')) return undefined;
    return {
      severity: 'error',
      message: `${node.name} has an address in its name, but no reg. ${canRename ? `Add one, or drop the @${written}` : 'Give it one in your overlay, or delete the node there'}.`,
    };
  }
  const value = unitAddressValue(node);
  if (isPci || node.name.lastIndexOf('@') !== node.name.indexOf('@')) return undefined;
  if (value === undefined)
    return { severity: 'error', message: `The address in ${node.name} must be one hexadecimal number.`, fixes };
  if (first?.localAddress === undefined || translate(value, node) === first.address) return undefined;
  const { enum: choices, const: only } = context.bound.specsOf(node).get('reg') ?? {};
  const cell = first.cells.length === 1 && (choices ?? only)?.includes(value) !== false ? first.cells[0] : undefined;
  const lacksPrefix = !!cell && textOf(cell.span) === written && context.bound.busTypesOf(node).includes('i2c');
  return otherThanReg(context, node, { named: value, given: first.localAddress, cell, lacksPrefix });
}

interface Difference {
  readonly named: bigint;
  readonly given: bigint;
  /** The cell of `reg` that could take the name's address. */
  readonly cell: Cell | undefined;
  /** Data sheets give I2C addresses in hexadecimal, so there the same digits mean that reg lost its 0x. */
  readonly lacksPrefix: boolean;
}

export function otherThanReg(context: Context, node: Node, { named, given, cell, lacksPrefix }: Difference): Problem {
  const byName = cell && possibleFix(`Change reg to ${hex(named)}`, { span: cell.span, text: hex(named) });
  const message = `The name ${node.name} says ${hex(named)}, but reg says ${hex(given)}. Drivers go by reg.`;
  if (byName && lacksPrefix) {
    return {
      severity: 'warning',
      message: `${message} Is its 0x missing?`,
      fixes: () => [{ ...byName, isPreferred: true }],
    };
  }
  const renaming = (): Fix | undefined => {
    const fix = renameNode(context, node, `${node.name.split('@')[0]}@${given.toString(16)}`);
    // The name may be there to meet a node of a base that we do not have.
    return fix && { ...fix, isPreferred: !context.lacksBase };
  };
  return { severity: 'warning', message, fixes: () => [renaming(), byName] };
}
