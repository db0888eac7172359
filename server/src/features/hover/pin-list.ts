/** Lists the pins that a node or one of its properties selects, in a hover. */
import type { Node } from '../../devicetree/node';
import type { Property } from '../../devicetree/property';
import { availabilityOf } from '../../hardware/pins/availability';
import { pinClaimsOf } from '../../hardware/pins/claims';
import { gpioPin } from '../../hardware/pins/pin-name';
import { settingsIn, type CellSetting } from '../cells/pin-settings';
import { specifiersIn } from '../cells/roles';
import { code, escaped } from '../markdown';
import type { View } from '../view';

const MOST_PINS = 24;

/** `state` is the pinctrl state that has the pin, when the default one does not. */
type Use = CellSetting & { readonly state?: string };

/** Returns words such as "**PB10** as `USART3_TX` (AF7) · arduino_header D6". */
export function describePin({ snapshot }: View, { pin, signal, mode, selector, state }: Use): string {
  const purpose =
    signal === ''
      ? mode !== 'function' && ` as ${mode === 'gpio' ? 'a GPIO' : 'an analog pin'}`
      : ` as ${code(signal)}`;
  const notes = [selector, state !== undefined && `only in the state ${state}`].filter(Boolean).join(', ');
  const places = [
    pin.pad !== undefined && pin.pad !== pin.name && `pad ${pin.pad}`,
    ...availabilityOf(snapshot).headerNamesOf(pin),
  ];
  const head = `**${escaped(pin.name)}**${purpose || ''}${notes && ` (${escaped(notes)})`}`;
  return [head, ...places.flatMap((each) => (each ? escaped(each) : []))].join(' · ');
}

/** A disabled node's pins are listed too, since they are what enabling it would take. */
export function describePins(view: View, node: Node, name?: string): string {
  const property = name === undefined ? undefined : node.properties.get(name);
  const uses = name === undefined ? ofNode(view, node) : property ? ofProperty(view, node, property) : [];
  const lines = uses.slice(0, MOST_PINS).map((use) => `- ${describePin(view, use)}`);
  if (uses.length > MOST_PINS) lines.push(`- and ${uses.length - MOST_PINS} more`);
  return lines.length > 0 ? `Pins:\n${lines.join('\n')}` : '';
}

function ofNode(view: View, node: Node): Use[] {
  const names = node.properties.get('pinctrl-names')?.strings ?? [];
  const usual = Math.max(names.indexOf('default'), 0);
  const uses: Use[] = settingsIn(view.snapshot, node);
  for (const index of new Set([usual, ...names.keys()])) {
    const property = node.properties.get(`pinctrl-${index}`);
    const added = (property ? ofProperty(view, node, property) : []).filter(
      ({ pin }) => !uses.some((each) => each.pin.key === pin.key),
    );
    for (const use of added) uses.push({ ...use, state: index === usual ? undefined : names[index] });
  }
  return [...uses, ...[...node.properties.values()].flatMap((property) => ofGpios(view, node, property))];
}

function ofProperty(view: View, node: Node, property: Property): Use[] {
  const { snapshot } = view;
  if (!/^pinctrl-\d+$/.test(property.name))
    return [...settingsIn(snapshot, node, property.name), ...ofGpios(view, node, property)];
  return property.references.flatMap((reference) => {
    const state = snapshot.tree.resolve(reference);
    return state ? settingsIn(snapshot, state) : [];
  });
}

function ofGpios(view: View, node: Node, property: Property): Use[] {
  const { name } = property;
  if (name === 'gpios' && node.properties.has('gpio-hog')) return [...pinClaimsOf(view.snapshot).of(node)];
  const list = property.isBroken ? undefined : specifiersIn(view, node, property);
  if (list?.space !== 'gpio' || list.slip || list.problem?.kind === 'cell-count') return [];
  return list.entries.flatMap((entry, index): Use | [] => {
    const pin = entry?.target && gpioPin(view.snapshot.bound, entry.target);
    return pin ? { pin, mode: 'gpio', signal: list.entries.length > 1 ? `${name}[${index}]` : name } : [];
  });
}
