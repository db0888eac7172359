import type { Convention } from '../bindings/conventions';
import { lazy } from '../text/memo';

/** What an argument of one of Zephyr's macros names. `entry` is one of the strings in a `...-names` property. */
export type Parameter =
  | 'node'
  | 'instance'
  | 'alias'
  | 'label'
  | 'chosen'
  | 'path'
  | 'child'
  | 'compatible'
  | 'property'
  | 'index'
  | 'entry'
  | 'cell'
  | 'status';

/** What a macro stands for. A `target` is the node that an entry of a property refers to. */
export type Result =
  | 'node'
  | 'instance'
  | 'first-enabled'
  | 'parent'
  | 'grandparent'
  | 'bus'
  | 'flash'
  | 'target'
  | 'value'
  | 'element'
  | 'length'
  | 'enum-index'
  | 'cell'
  | 'specifier'
  | 'address'
  | 'offset'
  | 'size'
  | 'path'
  | 'name'
  | 'exists'
  | 'has-status'
  | 'has-property'
  | 'has-compatible'
  | 'any-enabled'
  | 'count-enabled'
  | 'other';

export interface Signature {
  /** Any arguments after these are plain C. */
  readonly parameters: readonly Parameter[];
  readonly gives: Result;
  /** The property, and the cell of it, that it reads without being told. */
  readonly property?: string;
  readonly cell?: string;
  /** The node whose `struct device` it takes the address of. */
  readonly device?: Result;
  /** It compiles whatever the tree lacks. */
  readonly isLenient?: boolean;
  /** It only spells a node identifier, so a node that is absent shows where that is used. */
  readonly isIdentifier?: boolean;
  /** Without this, the name is not Zephyr's, and may be anyone's. */
  readonly needs?: Convention;
}

type Details = Omit<Signature, 'parameters' | 'gives'>;

const signatures = lazy(() => {
  const table = new Map<string, Signature>();

  function define(names: string, parameters: readonly Parameter[], gives: Result, details: Details = {}): void {
    for (const name of names.split(' ')) table.set(name, { parameters, gives, ...details });
  }

  /** A macro for the first entry of a list, with its `_BY_IDX` and `_BY_NAME` forms. */
  function defineForEntries(
    name: string,
    before: Parameter[],
    after: Parameter[],
    gives: Result,
    details: Details,
  ): void {
    define(name, [...before, ...after], gives, details);
    define(`${name}_BY_IDX`, [...before, 'index', ...after], gives, details);
    define(`${name}_BY_NAME`, [...before, 'entry', ...after], gives, details);
  }

  const IDENTIFIER = { isIdentifier: true };
  define('DT_ALIAS', ['alias'], 'node', IDENTIFIER);
  define('DT_NODELABEL', ['label'], 'node', IDENTIFIER);
  define('DT_CHOSEN', ['chosen'], 'node', IDENTIFIER);
  define('DT_PATH', ['path'], 'node', IDENTIFIER);
  define('DT_CHILD', ['node', 'child'], 'node', IDENTIFIER);
  define('DT_INST', ['index', 'compatible'], 'instance', IDENTIFIER);
  define('DT_DRV_INST', ['instance'], 'node', IDENTIFIER);
  define('DT_COMPAT_GET_ANY_STATUS_OKAY', ['compatible'], 'first-enabled', IDENTIFIER);
  define('DT_PARENT', ['node'], 'parent', IDENTIFIER);
  define('DT_GPARENT', ['node'], 'grandparent', IDENTIFIER);
  define('DT_BUS', ['node'], 'bus', IDENTIFIER);
  for (const kind of ['PARTITION', 'FIXED_PARTITION', 'FIXED_SUBPARTITION', 'MAPPED_PARTITION'])
    define(`DT_MTD_FROM_${kind}`, ['node'], 'flash', IDENTIFIER);
  defineForEntries('DT_PHANDLE', ['node', 'property'], [], 'target', IDENTIFIER);
  defineForEntries('DT_GPIO_CTLR', ['node', 'property'], [], 'target', IDENTIFIER);

  const TEST = { isLenient: true };
  define('DT_NODE_EXISTS', ['node'], 'exists', TEST);
  define('DT_HAS_ALIAS', ['alias'], 'exists', TEST);
  define('DT_HAS_CHOSEN', ['chosen'], 'exists', TEST);
  define('DT_NODE_HAS_STATUS', ['node', 'status'], 'has-status', TEST);
  define('DT_NODE_HAS_STATUS_OKAY', ['node'], 'has-status', TEST);
  define('DT_NODE_HAS_PROP', ['node', 'property'], 'has-property', TEST);
  define('DT_NODE_HAS_COMPAT', ['node', 'compatible'], 'has-compatible', TEST);
  define('DT_NODE_HAS_COMPAT_STATUS', ['node', 'compatible', 'status'], 'has-compatible', TEST);
  define('DT_HAS_COMPAT_STATUS_OKAY', ['compatible'], 'any-enabled', TEST);
  define('DT_NUM_INST_STATUS_OKAY', ['compatible'], 'count-enabled', TEST);
  define('DT_FOREACH_STATUS_OKAY DT_FOREACH_STATUS_OKAY_VARGS', ['compatible'], 'other', TEST);
  define('DT_HAS_COMPAT_ON_BUS_STATUS_OKAY DT_ANY_COMPAT_HAS_PROP_STATUS_OKAY', ['compatible'], 'other', TEST);
  define('DT_PROP_HAS_IDX DT_ENUM_HAS_VALUE', ['node', 'property'], 'other', TEST);
  define('DT_PROP_HAS_NAME', ['node', 'property', 'entry'], 'other', TEST);
  define('DT_PHA_HAS_CELL', ['node', 'property', 'cell'], 'other', TEST);
  define('DT_NODE_HAS_CLASS DT_PARTITION_EXISTS DT_MAPPED_PARTITION_EXISTS', ['node'], 'other', TEST);

  define('DT_PROP DT_STRING_TOKEN DT_STRING_UPPER_TOKEN DT_STRING_UNQUOTED', ['node', 'property'], 'value');
  define('DT_PROP_BY_IDX DT_STRING_TOKEN_BY_IDX DT_STRING_UNQUOTED_BY_IDX', ['node', 'property', 'index'], 'element');
  define('DT_STRING_UPPER_TOKEN_BY_IDX', ['node', 'property', 'index'], 'element');
  define('DT_PROP_LEN', ['node', 'property'], 'length');
  define('DT_PROP_LAST DT_PROP_BY_PHANDLE DT_PROP_BY_PHANDLE_IDX', ['node', 'property'], 'other');
  defineForEntries('DT_ENUM_IDX', ['node', 'property'], [], 'enum-index', {});
  defineForEntries('DT_PHA', ['node', 'property'], ['cell'], 'cell', {});
  defineForEntries('DT_GPIO_PIN', ['node', 'property'], [], 'cell', { cell: 'pin' });
  defineForEntries('DT_GPIO_FLAGS', ['node', 'property'], [], 'cell', { cell: 'flags' });
  for (const form of ['', '_SEP', '_VARGS', '_SEP_VARGS']) {
    define(`DT_FOREACH_PROP_ELEM${form}`, ['node', 'property'], 'other');
    define(`DT_FOREACH_CHILD${form} DT_FOREACH_CHILD_STATUS_OKAY${form} DT_FOREACH_REG${form}`, ['node'], 'other');
  }
  define('DT_NODE_PATH', ['node'], 'path');
  define('DT_NODE_FULL_NAME', ['node'], 'name');
  define('DT_DEP_ORD DT_CHILD_NUM DT_NUM_REGS DT_NUM_IRQS DEVICE_DT_NAME', ['node'], 'other');

  defineForEntries('DT_REG_ADDR', ['node'], [], 'address', { property: 'reg' });
  defineForEntries('DT_REG_SIZE', ['node'], [], 'size', { property: 'reg' });
  defineForEntries('DT_IRQ', ['node'], ['cell'], 'cell', { property: 'interrupts' });
  // With several levels of controllers, the number is not the cell.
  defineForEntries('DT_IRQN', ['node'], [], 'specifier', { property: 'interrupts' });
  for (const [family, property, cells] of [
    ['CLOCKS', 'clocks', []],
    ['DMAS', 'dmas', []],
    ['PWMS', 'pwms', ['channel', 'period', 'flags']],
    ['IO_CHANNELS', 'io-channels', ['input']],
    ['RESET', 'resets', ['id']],
    ['MBOX', 'mboxes', ['channel']],
  ] as const) {
    defineForEntries(`DT_${family}_CTLR`, ['node'], [], 'target', { property, ...IDENTIFIER });
    defineForEntries(`DT_${family}_CELL`, ['node'], ['cell'], 'cell', { property });
    for (const cell of cells)
      defineForEntries(`DT_${family}_${cell.toUpperCase()}`, ['node'], [], 'cell', { property, cell });
  }

  define('DEVICE_DT_GET', ['node'], 'node', { device: 'node' });
  define('DEVICE_DT_GET_ONE', ['compatible'], 'first-enabled', { device: 'first-enabled' });
  define('DEVICE_DT_GET_ANY', ['compatible'], 'first-enabled', { device: 'first-enabled', isLenient: true });
  define('DEVICE_DT_GET_BY_IDX', ['node', 'property', 'index'], 'target', { device: 'target' });
  define('I2C_DT_SPEC_GET SPI_DT_SPEC_GET SMBUS_DT_SPEC_GET', ['node'], 'node', { device: 'bus' });
  define('LED_DT_SPEC_GET', ['node'], 'node', { device: 'parent' });
  defineForEntries('GPIO_DT_SPEC_GET', ['node', 'property'], [], 'specifier', { device: 'target' });
  for (const [family, property] of Object.entries({ PWM: 'pwms', ADC: 'io-channels', RESET: 'resets' }))
    defineForEntries(`${family}_DT_SPEC_GET`, ['node'], [], 'specifier', { property, device: 'target' });
  define('MBOX_DT_SPEC_GET', ['node', 'entry'], 'specifier', { property: 'mboxes', device: 'target' });

  for (const [family, needs] of [
    ['FIXED_PARTITION', undefined],
    ['PARTITION', 'partitionMacros'],
  ] as const) {
    for (const [prefix, parameter] of [
      [family, 'label'],
      [`${family}_NODE`, 'node'],
    ] as const) {
      define(`${prefix}_OFFSET`, [parameter], 'offset', { needs });
      define(`${prefix}_SIZE`, [parameter], 'size', { needs });
      define(`${prefix}_DEVICE`, [parameter], 'flash', { needs, device: 'flash' });
      define(`${prefix}_MTD`, [parameter], 'flash', { needs, ...IDENTIFIER });
      define(`${prefix}_ID ${prefix}_ADDRESS`, [parameter], 'other', { needs });
    }
    define(family, ['label'], 'other', { needs });
    define(`${family}_BY_NODE DT_${family}_ID DT_${family}_ADDR`, ['node'], 'other', { needs });
    define(`${family}_EXISTS`, ['label'], 'other', { needs, ...TEST });
  }
  define('DT_MAPPED_PARTITION_ID', ['node'], 'other');
  define('DT_MAPPED_PARTITION_ADDR', ['node'], 'address');
  define('DT_MAPPED_PARTITION_OFFSET', ['node'], 'offset');

  return table;
});

/** `_OR` forms fall back on a default, and `_INST` forms take an instance of `DT_DRV_COMPAT` for the node. */
export function signatureOf(name: string): Signature | undefined {
  const own = signatures().get(name);
  if (own || !name.includes('DT_')) return own;
  if (/_OR(_NULL)?$/.test(name)) {
    const strict = signatureOf(name.replace(/_OR(_NULL)?$/, ''));
    return strict && { ...strict, isLenient: true, device: undefined };
  }
  const ofNode = signatures().get(name.replace('_INST_', '_'));
  return ofNode?.parameters[0] === 'node'
    ? { ...ofNode, parameters: ['instance', ...ofNode.parameters.slice(1)] }
    : undefined;
}
