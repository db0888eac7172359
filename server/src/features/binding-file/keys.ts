/** Lists the keys of Zephyr's binding format, with their help. */
import type { PropertyType } from '../../bindings/binding';

/** This is a key of the binding format. `value` is the snippet that follows its colon. */
export interface Key {
  readonly help: string;
  readonly value: string;
}

const INLINE = ' $0';
const NESTED = '\n  $0';

export const BINDING_KEYS: Readonly<Record<string, Key>> = {
  description: { help: 'What the hardware is. Every binding needs one.', value: INLINE },
  compatible: {
    help: 'The nodes whose `compatible` has this string get this binding. The form is `"vendor,device"`.',
    value: ' "$0"',
  },
  include: {
    help: 'Bindings to merge into this one, by file name and with no folder. `base.yaml` has `reg`, `status` and `interrupts`; a device on a bus includes the likes of `i2c-device.yaml`.',
    value: INLINE,
  },
  properties: { help: 'The properties that a node may have. Once there is one, any other is an error.', value: NESTED },
  'child-binding': {
    help: 'The binding of children that have no `compatible`, as the LEDs of `gpio-leds`.',
    value: NESTED,
  },
  bus: {
    help: 'The node is a controller of this bus, and its children are looked up with this `on-bus`.',
    value: INLINE,
  },
  'on-bus': { help: 'The binding applies only below a controller with this `bus`.', value: INLINE },
  class: {
    help: 'The kind of device that a node can be, such as `adc`, or a list of them. Those of included files are added. `DT_FOREACH_CLASS_STATUS_OKAY` and `dt_class_enabled` go by it.',
    value: INLINE,
  },
  title: { help: 'A short name for the documentation.', value: INLINE },
  examples: { help: 'A list of devicetree snippets for the documentation.', value: '\n  - |\n    $0' },
};

export const PROPERTY_KEYS: Readonly<Record<string, Key>> = {
  type: { help: 'How the value is written, and which `DT_` macros read it.', value: INLINE },
  description: { help: 'What the property means. It is shown when hovering over it.', value: INLINE },
  required: { help: 'An enabled node that lacks the property stops the build.', value: ' true' },
  default: { help: 'The value of a node that lacks the property.', value: INLINE },
  enum: { help: 'The legal values. `DT_ENUM_IDX` gives the position of the one that a node has.', value: '\n  - $0' },
  const: { help: 'The only legal value.', value: INLINE },
  min: { help: 'The least legal value of an `int`, or of each element of an `array`.', value: INLINE },
  max: { help: 'The greatest legal value of an `int`, or of each element of an `array`.', value: INLINE },
  'min-len': { help: 'The fewest entries that the list may have.', value: INLINE },
  'max-len': { help: 'The most entries that the list may have.', value: INLINE },
  deprecated: { help: 'The build warns about a node that has the property.', value: ' true' },
  'specifier-space': {
    help: 'For a `phandle-array` whose name does not give it: `pwm` means that targets have `#pwm-cells`.',
    value: INLINE,
  },
  'dependency-mode': {
    help: 'Whether the node starts after what it refers to: `normal` says yes, `reverse` before it, `ignore` in any order, and `child-ignore` after all but its own children.',
    value: INLINE,
  },
};

export const INCLUDE_KEYS: Readonly<Record<string, Key>> = {
  name: { help: 'The file to include.', value: INLINE },
  'property-allowlist': { help: 'Take only these properties from the file.', value: '\n  - $0' },
  'property-blocklist': { help: 'Take all but these properties from the file.', value: '\n  - $0' },
  'child-binding': { help: "Lists of the same kinds, for the file's `child-binding`.", value: NESTED },
};

export function cellsHelp(space: string): string {
  return `The names of the cells that follow a reference to this node, as many as its \`#${space}-cells\` says.`;
}

/** Each with a value as a node would write it. */
export const TYPE_EXAMPLES: Readonly<Record<PropertyType, string>> = {
  int: 'rate = <9600>;',
  boolean: 'wakeup-source;',
  string: 'mode = "fast";',
  array: 'thresholds = <10 20 30>;',
  'phandle-array': 'reset-gpios = <&gpio0 4 GPIO_ACTIVE_LOW>;',
  phandle: 'sensor = <&thermometer>;',
  phandles: 'leds = <&led0 &led1>;',
  'string-array': 'names = "tx", "rx";',
  'uint8-array': 'address = [de ad be ef];',
  path: 'target = &uart0;',
  'var-uint64': 'serial = <0x1 0x0>;',
  compound: 'anything = "text", <1>, [ff];',
};
