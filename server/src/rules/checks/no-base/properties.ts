// Checks the properties that mean the same on every node, and so need no binding.
import type { PropertyType } from '../../../bindings/binding';
import type { Node } from '../../../devicetree/node';
import type { Property } from '../../../devicetree/property';
import { nearestNames } from '../../../text/nearest-name';
import { didYouMean } from '../../../text/phrases';
import type { Context } from '../../context';
import { respellings } from '../../fixes/spelling';
import type { CodedFinding } from '../../rule';
import { unknownStatus } from '../devicetree/invalid-value';
import { mismatch } from '../devicetree/wrong-type';

const STANDARD_TYPES: readonly [RegExp, PropertyType][] = [
  [/^(status|label|model|device_type)$/, 'string'],
  [/^(compatible|(reg|interrupt|pinctrl|clock|dma|reset|gpio-line)-names)$/, 'string-array'],
  [/^(#.*-cells|spi-max-frequency|current-speed)$/, 'int'],
  [/^(reg|interrupts|clock-frequency)$/, 'array'],
  [/^(interrupt-parent|.*-supply)$/, 'phandle'],
  [/^pinctrl-\d+$/, 'phandles'],
  [/^(gpios|.*-gpios|clocks|dmas|pwms|interrupts-extended)$/, 'phandle-array'],
];

/** Those whose misspelling leaves a device silently dead. */
const VITAL_NAMES = ['compatible', 'status', '#address-cells', '#size-cells', 'interrupt-parent', 'pinctrl-names'];

/** A regulator's, and no slip for `status`. */
const LOOKALIKE = 'states';

/** Their properties have names of the author's choosing. */
const FREELY_NAMED = ['aliases', 'chosen', 'zephyr,user'];

export function* propertyFindings(context: Context, node: Node): Generator<CodedFinding, void> {
  if (FREELY_NAMED.includes(node.name)) return;
  for (const finding of unknownStatus(context, node)) yield { ...finding, code: 'invalid-value' };
  const declared = context.knowsBindingOf(node) ? context.bound.specsOf(node) : undefined;
  for (const property of node.properties.values()) {
    const { name, nameSpan, isBroken } = property;
    // Where a binding describes the property, its word counts.
    if (isBroken || declared?.has(name)) continue;
    const type = STANDARD_TYPES.find(([pattern]) => pattern.test(name))?.[1];
    if (type && !mayBe(property, type)) {
      // Zephyr reads reg on every node, and the others only where a binding declares them.
      const severity = context.dialect === 'zephyr' && name === 'reg' ? 'error' : 'warning';
      yield { ...mismatch(context, node, property, { name, type }), severity, code: 'wrong-type' };
    }
    const nearest =
      type || name === LOOKALIKE
        ? []
        : nearestNames(name, VITAL_NAMES, 1).filter((each) => !isBeside(node, property, each));
    if (nearest.length === 0) continue;
    yield {
      code: 'unknown-property',
      severity: 'warning',
      message: `${name} is not a standard property.${didYouMean(nearest)}`,
      places: [nameSpan],
      node,
      fixes: () => respellings(nameSpan, nearest),
    };
  }
}

/** Only text is told from numbers. An overlay cannot delete a list of its base, so it empties it; and a decompiled one has numbers for references. */
function mayBe({ name, parts, strings, cells }: Property, type: PropertyType): boolean {
  if (parts.length === 0) return type !== 'int' && name !== 'status';
  if (type === 'string') return strings?.length === 1;
  if (type === 'string-array') return strings !== undefined || cells?.length === 0;
  if (type === 'int' && cells) return cells.length === 1;
  return parts.every((part) => part.kind === 'cells' || (part.kind === 'string' && part.text === ''));
}

function isBeside({ blocks }: Node, { assignment }: Property, name: string): boolean {
  const block = blocks.find(({ statements }) => statements.includes(assignment));
  return block?.statements.some((each) => each.kind === 'assignment' && each.name.text === name) === true;
}
