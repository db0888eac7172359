/** Lists a node's pins and properties, each with the control that suits its type. */
import type { PropertySpec, PropertyType } from '../../../bindings/binding';
import { spellValues } from '../../../bindings/value-text';
import type { Snapshot } from '../../../build/snapshot';
import type { Node } from '../../../devicetree/node';
import type { Property } from '../../../devicetree/property';
import { availabilityOf } from '../../../hardware/pins/availability';
import type { Context } from '../../../rules/context';
import { canLoseProperty } from '../../../rules/fixes/deleting';
import type { Refusal } from '../../refusal';
import { nodeToEdit } from '../problems';
import { EditContext } from '../../../rules/edit-context';
import { gpioSlotsOf, type GpioSlot } from '../../../rules/fixes/in-place/gpio-slots';
import { slotName, type PinSlot } from '../../../rules/fixes/in-place/pin-slot';
import { typeOf } from './set-property';
import type { NodeSettings, PinSlotRow, PropertyRow } from './settings';
import { signalSlotsOf } from '../../../rules/fixes/in-place/signal-slots';
import { spellParts } from '../../../rules/fixes/in-place/value-text';

/** These make the node what it is, or have controls of their own. */
const LEFT_OUT = /^(status|compatible|phandle|#.*|pinctrl-.*|.*-map(-.*)?|ranges|pinmux)$/;
const CONTROLS: Partial<Record<PropertyType, PropertyRow['control']>> = {
  boolean: 'flag',
  int: 'number',
  string: 'string',
};

export function settingsOf(snapshot: Snapshot, path: string): NodeSettings | Refusal {
  const node = nodeToEdit(snapshot, path);
  if ('refusal' in node) return node;
  const context = new EditContext(snapshot);
  const gpios = gpioSlotsOf(context, node);
  const declared = [...snapshot.bound.specsOf(node).values()].filter(({ isDeprecated }) => !isDeprecated);
  const names = new Set([...node.properties.keys(), ...declared.map(({ name }) => name).sort()]);
  return {
    signals: signalSlotsOf(context, node).map((slot) => slotRow(snapshot, slot)),
    properties: [...names]
      .filter((name) => !LEFT_OUT.test(name))
      .map((name) =>
        rowOf(
          context,
          node,
          name,
          gpios.filter(({ property }) => property === name),
        ),
      )
      // What the SoC's file says of a peripheral is seldom changed.
      .sort((a, b) => Number(isFromChip(node, a.name)) - Number(isFromChip(node, b.name))),
  };
}

function isFromChip({ properties, blocks }: Node, name: string): boolean {
  const first = properties.get(name)?.history.at(-1)?.nameSpan.source;
  return first !== undefined && first === blocks[0]?.name.span.source;
}

function slotRow(snapshot: Snapshot, slot: PinSlot): PinSlotRow {
  const { signal, pin, flags } = slot;
  return {
    slot: slotName(slot),
    signal,
    pin: pin?.pad ?? pin?.name,
    headers: pin ? availabilityOf(snapshot).headerNamesOf(pin) : [],
    flags: flags && { present: flags.present, choices: [...flags.choices.keys()] },
  };
}

function rowOf(context: Context, node: Node, name: string, gpios: readonly GpioSlot[]): PropertyRow {
  const { snapshot, bound } = context;
  const [property, spec] = [node.properties.get(name), bound.specsOf(node).get(name)];
  const type = typeOf(context, node, name) ?? 'compound';
  const value = property && valueOf(context, property, type, spec);
  const choices = choicesOf(context, node, type, spec, value);
  const hasPins = gpios.length > 0 && availabilityOf(snapshot).all().length > 0;
  const isUsers = !!property && context.isUsers(property.nameSpan);
  return {
    name,
    control: hasPins ? 'gpio' : choices ? 'choice' : (CONTROLS[type] ?? 'text'),
    value,
    default: spec?.default && (CONTROLS[type] ? spec.default.join() : spellValues(type, spec.default)),
    choices,
    gpios: hasPins ? gpios.map((slot) => slotRow(snapshot, slot)) : undefined,
    description: spec?.description?.trim(),
    isRequired: spec?.isRequired === true,
    isUsers,
    removal:
      isUsers && property.overrides ? 'reset' : property && canLoseProperty(context, node, name) ? 'delete' : undefined,
  };
}

function valueOf(
  { snapshot, tree, bound }: Context,
  property: Property,
  type: PropertyType,
  spec?: PropertySpec,
): string {
  const text = spellParts(property, snapshot.macros).join(', ');
  const [reference] = property.references;
  if (type === 'string') return property.string ?? text;
  if (type === 'int' && property.shape === 'number')
    return spec?.enum ? String(bound.numbersIn(property, spec)) : text.slice(1, -1);
  const isReference = type === 'phandle' || type === 'path';
  return (isReference && reference ? tree.resolve(reference)?.reference : undefined) ?? text;
}

function choicesOf(
  { tree }: Context,
  node: Node,
  type: PropertyType,
  spec?: PropertySpec,
  present?: string,
): string[] | undefined {
  const labelled = (): string[] =>
    tree.nodes
      .flatMap((each) =>
        each !== node && each.labels.length > 0 && !each.draft.omitIfUnreferenced ? each.reference : [],
      )
      .sort((a, b) => a.localeCompare(b, 'en', { numeric: true }));
  const listed = type === 'int' || type === 'string' ? (spec?.enum ?? spec?.const)?.map(String) : undefined;
  const values = type === 'phandle' || type === 'path' ? labelled() : listed;
  return values && (present === undefined || values.includes(present) ? values : [present, ...values]);
}
