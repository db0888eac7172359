/** Writes the pinctrl of a peripheral, in its vendor's form. */
import type { PropertySpec } from '../../bindings/binding';
import { spellValues } from '../../bindings/value-text';
import { isInputOnly } from '../../hardware/pins/chip-facts';
import type { PinOption } from '../../hardware/pins/pin-options';
import type { PinControl } from '../../hardware/pins/pinctrl';
import { memo } from '../../text/memo';
import { listOf } from '../../text/phrases';
import { describePin } from './free-pins';
import { lineOfSignal, type PinPrecedent } from './pin-precedents';
import { byVote } from './precedents';
import type { Trial } from './trial';
import { isWritable } from './written-values';

/** Nordic's drivers need a state with this flag as soon as power management is on. */
const SLEEP_FLAG = 'low-power-enable';

/** With `keepsOthers`, the pins join those that the node has. */
export function writePins(
  trial: Trial,
  nodePath: string,
  { controller, vendor }: PinControl,
  pins: readonly PinOption[],
  precedents: readonly PinPrecedent[],
  keepsOthers = false,
): void {
  const { displayName } = trial.node(nodePath);
  const specs =
    trial.context.bound.bindingOf(trial.node(controller.path))?.child?.child?.properties ??
    new Map<string, PropertySpec>();
  const addState = (name: string, settingsOf: (pin: PinOption) => readonly string[]): string => {
    const groups = new Map<string, string[]>();
    for (const pin of pins) memo(groups, settingsOf(pin).join('\n'), () => []).push(`<${pin.text}>`);
    const label = trial.newLabel(`${displayName}_${name}`);
    const body = [...groups].flatMap(([settings, cells], index) => [
      ...(index > 0 ? [''] : []),
      `group${index + 1} {`,
      ...[...onLines(vendor.property, cells), ...settings.split('\n').filter(Boolean)].map((line) => `\t${line}`),
      '};',
    ]);
    trial.addChild(controller.path, label, label, body);
    return `<&${label}>`;
  };
  const states = new Map([
    [
      'default',
      vendor.hasReadyStates
        ? `<${pins.map(({ text }) => text).join(' ')}>`
        : addState('default', (pin) => usualSettings(trial, specs, pin, precedents)),
    ],
  ]);
  if (vendor.hasAnonymousSignals && specs.has(SLEEP_FLAG))
    states.set(
      'sleep',
      addState('sleep', () => [`${SLEEP_FLAG};`]),
    );
  if (keepsOthers) {
    const names = trial.node(nodePath).properties.get('pinctrl-names')?.strings ?? ['default'];
    for (const [name, value] of [...states].filter(([each]) => names.includes(each))) {
      trial.append(nodePath, `pinctrl-${names.indexOf(name)}`, value);
    }
  } else {
    [...states.values()].forEach((value, index) => trial.set(nodePath, `pinctrl-${index}`, value));
    for (let index = states.size; trial.node(nodePath).properties.has(`pinctrl-${index}`); index++)
      trial.unset(nodePath, `pinctrl-${index}`);
    trial.set(nodePath, 'pinctrl-names', [...states.keys()].map((name) => `"${name}"`).join(', '));
  }
  guessPins(trial, nodePath, pins);
}

export function guessPins(trial: Trial, nodePath: string, pins: readonly Pick<PinOption, 'signal' | 'pin'>[]): void {
  const where = pins.map(({ signal, pin }) => `${signal} on ${describePin(trial.snapshot, pin)}`);
  if (pins.length > 0) trial.guess(`${trial.node(nodePath).displayName} has ${listOf(where, 'and')}.`);
}

/** Each pin has a line of its own, below the first where a tab is 8 columns wide, as in Zephyr's style. */
function onLines(property: string, cells: readonly string[]): string[] {
  const opening = `${property} = `;
  const indent = '\t'.repeat(opening.length >> 3) + ' '.repeat(opening.length % 8);
  return cells.map(
    (cell, index) => `${index === 0 ? opening : indent}${cell}${index === cells.length - 1 ? ';' : ','}`,
  );
}

/** Returns what the group's binding requires, and what most boards set for such a line. */
function usualSettings(
  trial: Trial,
  specs: ReadonlyMap<string, PropertySpec>,
  { signal, pin }: PinOption,
  precedents: readonly PinPrecedent[],
): string[] {
  const alike = precedents.filter((each) => lineOfSignal(each.signal) === lineOfSignal(signal));
  return [...specs.values()].flatMap((spec) => {
    const { name } = spec;
    const isUsual = alike.filter(({ settings }) => settings.has(name)).length * 2 >= Math.max(alike.length, 1);
    // An inverted line is right only for that board's LED.
    if (!(spec.isRequired || isUsual) || /invert|^(pinmux|psels|pins)$/.test(name)) return [];
    // A pin that is only an input has no pulls, and Espressif's driver gives up on one that is asked for them.
    if (name.startsWith('bias-pull') && isInputOnly(pin)) return [];
    const voted = [alike, precedents].flatMap((some) => byVote(some, ({ settings }) => settings.get(name)));
    const fallback = spec.isRequired && spec.enum ? [spellValues(spec.type, spec.enum.slice(0, 1))] : [];
    const value = [...voted, ...fallback].find((each) => isWritable(trial.snapshot, spec, each));
    return value === undefined ? [] : value === '' ? `${name};` : `${name} = ${value};`;
  });
}
