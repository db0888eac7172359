/** Lists the entries of a node's GPIO properties, and writes each with another pin or other flags. */
import type { PropertySpec } from '../../../bindings/binding';
import type { Node } from '../../../devicetree/node';
import type { Property } from '../../../devicetree/property';
import type { Specifier } from '../../../devicetree/specifiers';
import { availabilityOf } from '../../../hardware/pins/availability';
import { pinsOfConnector } from '../../../hardware/pins/connectors';
import type { Pin } from '../../../hardware/pins/pin';
import { gpioPin } from '../../../hardware/pins/pin-name';
import type { Context } from '../../context';
import { setStatus } from '../node-edits';
import { setProperty } from '../property-edits';
import type { Edit } from '../../../text/edit';
import type { Flags, PinSlot, PinTarget } from './pin-slot';
import { rewrite } from './rewrite';
import { partOf, spellCell } from './value-text';

export interface GpioSlot extends PinSlot {
  readonly property: string;
}

/** Zephyr and Linux agree on these bits. */
const LEVELS = [
  { label: 'active high', macro: 'GPIO_ACTIVE_HIGH', bits: 0n },
  { label: 'active low', macro: 'GPIO_ACTIVE_LOW', bits: 1n },
];
const PULLS = [
  [],
  [{ label: 'pull-up', macro: 'GPIO_PULL_UP', bits: 0x10n }],
  [{ label: 'pull-down', macro: 'GPIO_PULL_DOWN', bits: 0x20n }],
];
const USUAL_FLAGS = LEVELS.flatMap((level) => PULLS.map((pull) => [level, ...pull]));

/** A declared property that is unset has one slot, with no pin. */
export function gpioSlotsOf(context: Context, node: Node): GpioSlot[] {
  const { bound } = context;
  const set = bound.specifierListsOf(node).flatMap(({ property, space, entries, problem, slip }) =>
    entries.flatMap((entry, index) => {
      const pin = space === 'gpio' && !(problem ?? slip) && entry?.target && gpioPin(bound, entry.target);
      const signal = entries.length > 1 ? `${property.name}[${index}]` : property.name;
      return pin ? { ...writersOf(context, node, property, entry), node, signal, pin, property: property.name } : [];
    }),
  );
  const isUnsetGpio = (spec: PropertySpec): boolean =>
    spec.type === 'phandle-array' && bound.spaceOf(spec) === 'gpio' && !node.properties.has(spec.name);
  const unset = [...bound.specsOf(node).values()].filter(isUnsetGpio).map(({ name }): GpioSlot => {
    const flags = spellFlags(context, LEVELS.slice(0, 1));
    const write = (pin: Pin): (Edit | undefined)[] => [
      setProperty(context, node, name, `<${cellsFor(context, pin, flags).join(' ')}>`),
    ];
    return {
      node,
      signal: name,
      pin: undefined,
      property: name,
      targets: () => targetsOf(context, node, write),
    };
  });
  return [...set, ...unset];
}

function writersOf(
  context: Context,
  node: Node,
  property: Property,
  entry: Specifier,
): Pick<GpioSlot, 'targets' | 'flags'> {
  const { bound, snapshot } = context;
  const all = property.cells ?? [];
  const first = all.findIndex((cell) => cell === entry.cells[0]);
  const cells = all.slice(first - 1, first + entry.cells.length);
  const flags = entry.cells[bound.cellNamesOf(entry.provider, 'gpio')?.indexOf('flags') ?? -1];
  const flagsText = flags ? spellCell(flags, partOf(property, flags), snapshot.macros) : '0';
  const write = (pin: Pin): (Edit | undefined)[] => {
    const texts = cellsFor(context, pin, flagsText, entry.provider);
    const changes = new Map(
      cells.map((cell, index) => [
        cell,
        texts.slice(index, index + 1 < cells.length ? index + 1 : undefined).join(' '),
      ]),
    );
    return rewrite(context, [{ node, property, changes }]);
  };
  const settingOfFlags = (): Flags | undefined => {
    if (!flags) return undefined;
    const usual = USUAL_FLAGS.map((each) => ({ each, label: each.map(({ label }) => label).join(', ') }));
    return {
      present: usual.find(({ each }) => bitsOf(each) === flags.value)?.label ?? flagsText,
      choices: new Map(
        usual.map(({ each, label }) => [
          label,
          () => rewrite(context, [{ node, property, changes: new Map([[flags, spellFlags(context, each)]]) }]),
        ]),
      ),
    };
  };
  return { targets: () => targetsOf(context, node, write), flags: settingOfFlags() };
}

function bitsOf(flags: typeof LEVELS): bigint {
  return flags.reduce((sum, { bits }) => sum | bits, 0n);
}

function spellFlags({ snapshot }: Context, flags: typeof LEVELS): string {
  if (!flags.every(({ macro }) => snapshot.macros.get(macro))) return String(bitsOf(flags));
  const text = flags.map(({ macro }) => macro).join(' | ');
  return flags.length > 1 ? `(${text})` : text;
}

/** An entry that went through a connector stays on it, if the new pin is there too. */
function cellsFor({ bound }: Context, pin: Pin, flags: string, provider?: Node): string[] {
  const onConnector = provider && pinsOfConnector(bound, provider).find((each) => each.pin.key === pin.key);
  const [target, number] = onConnector ? [provider, onConnector.number] : [pin.port, pin.number];
  const names = (target && bound.cellNamesOf(target, 'gpio')) ?? [];
  return [target?.reference ?? '', ...names.map((name) => (name === 'pin' ? String(number) : flags))];
}

function targetsOf(context: Context, node: Node, write: (pin: Pin) => (Edit | undefined)[]): PinTarget[] {
  const pins = availabilityOf(context.snapshot).all();
  const onEnabledPorts = new Set(pins.flatMap(({ key, port }) => (port?.isEnabled ? key : [])));
  return pins.flatMap((pin) => {
    const { port, key, name } = pin;
    // A node cannot wait for a port that waits for it.
    if (!port || [port, ...port.ancestors].includes(node) || (!port.isEnabled && onEnabledPorts.has(key))) return [];
    if (!/^pin(,flags)?$/.test(context.bound.cellNamesOf(port, 'gpio')?.join() ?? '')) return [];
    if (port.status === 'reserved') return [];
    const off = [...port.ancestors.toReversed(), port].filter(({ isEnabled }) => !isEnabled);
    const enabling = (): readonly (Edit | undefined)[] =>
      off.length > 0 ? (setStatus(context, off, 'okay')?.edits ?? [undefined]) : [];
    return { pin, text: name, edits: () => [...write(pin), ...enabling()] };
  });
}
