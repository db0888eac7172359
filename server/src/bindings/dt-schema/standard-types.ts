import type { Declaration } from './scan';
import { ID_BASE, type Schema } from './schema';

export const TYPES_ID = `${ID_BASE}types.yaml`;

const listOf = (items: Schema): Schema => ({ type: ['array'], minItems: 1, items });

/** Stands in for dt-schema's `types.yaml`, which nearly every binding refers to. */
export function standardTypes(): Schema {
  const strings = listOf({ type: ['string'] });
  const cells = listOf({ type: ['integer'], typeSize: 32 });
  const definitions = new Map<string, Schema>([
    ['flag', { type: ['boolean'] }],
    ['string', { ...strings, maxItems: 1 }],
    ['string-array', { ...strings, uniqueItems: true }],
    ['non-unique-string-array', strings],
    ['phandle', { ...listOf({ ...cells, maxItems: 1 }), maxItems: 1 }],
    ['phandle-array', listOf(cells)],
    ['address', listOf(cells)],
  ]);
  for (const typeSize of [8, 16, 32, 64]) {
    const number = { type: ['integer'], typeSize };
    for (const name of [`int${typeSize}`, `uint${typeSize}`]) {
      definitions.set(name, number);
      definitions.set(`${name}-array`, listOf(number));
      definitions.set(`${name}-matrix`, listOf(listOf(number)));
    }
  }
  return { definitions };
}

const PATTERNS_BY_TYPE = {
  uint32: '^#.*-cells$|^(phandle|reg-shift|reg-io-width)$',
  address: '^reg$',
  phandle: '-supply$|^(interrupt-parent|remote-endpoint)$',
  'phandle-array':
    '(^|(?<!,nr)-)gpios?$|^pinctrl-\\d+$|^(clocks|resets|dmas|phys|pwms|mboxes|iommus|hwlocks|power-domains|' +
    'io-channels|interconnects|interrupts-extended|assigned-clocks|assigned-clock-parents|gpio-ranges|memory-region|' +
    'thermal-sensors)$',
  'uint32-matrix': '^(interrupts|ranges|dma-ranges)$',
};

/** The types of the commonest properties, which bindings leave to the core schemas. */
export const STANDARD_DECLARATIONS: readonly Declaration[] = Object.entries(PATTERNS_BY_TYPE).map(([type, name]) => ({
  name,
  isPattern: true,
  types: [type],
}));
