/** Says what the channels of PWM controllers and converters are, and writes their child nodes. */
import type { Node } from '../../devicetree/node';
import { isActive } from '../../hardware/activity';
import { pwmOutputsOf } from '../../hardware/channels';
import { availabilityOf } from '../../hardware/pins/availability';
import { analogPinsOf } from '../../hardware/pins/chip-facts';
import { costOf, describePin, isFreeFor } from './free-pins';
import { mostTypicalFirst, type Precedent } from './precedents';
import { makeAddressable } from './status';
import { Obstacle, type Trial } from './trial';
import { isWritable, safeValueOf } from './written-values';

export interface Channel {
  readonly controller: string;
  readonly kind: ChannelKind;
  readonly number: number;
}

/** The property that lists a node's channels of each kind, and its specifier space. */
export const CHANNEL_LISTS = {
  pwm: { property: 'pwms', space: 'pwm' },
  adc: { property: 'io-channels', space: 'io-channel' },
  dac: { property: undefined, space: 'io-channel' },
} as const;

export type ChannelKind = keyof typeof CHANNEL_LISTS;

export function hasChannels(kind: string | undefined): kind is ChannelKind {
  return kind !== undefined && Object.hasOwn(CHANNEL_LISTS, kind);
}

/** The first group is the channel's number. */
const CHANNEL_SIGNALS = {
  pwm: /_(?:CH|CC|OUT|WO|PWMH)(\d+)$/,
  adc: /_(?:INP?|AIN|AD|CH|SE)(\d+)$/,
  dac: /_(?:V?OUT|DAC|CH)(\d*)$/,
};
const MOST_CHANNELS = 32;
const INPUT = 'zephyr,input-positive';

/** Returns undefined for a signal that is no channel, such as a trigger or a complementary output. */
export function channelOfSignal(node: Node, kind: ChannelKind, signal: string): number | undefined {
  const outputs = kind === 'pwm' ? pwmOutputsOf(node) : undefined;
  // An STM32F1 has an entry for each direction of a timer's pin.
  if (signal.endsWith('_PWM_IN')) return undefined;
  if (outputs) {
    const output = outputs.pattern.exec(signal)?.[1];
    const numbers = Array.from({ length: MOST_CHANNELS }, (_, index) => outputs.firstChannel + index);
    return numbers.find((number) => outputs.outputOf(number, 0) === output);
  }
  // Each submodule of an i.MX FlexPWM is a node, with the outputs A and B.
  const submodule = kind === 'pwm' ? node.properties.get('index')?.number : undefined;
  if (submodule !== undefined)
    return new RegExp(`_((PWM)?A${submodule}|PWM${submodule}_A)$`).test(signal) ? 0 : undefined;
  const digits = CHANNEL_SIGNALS[kind].exec(signal)?.[1];
  const count = node.properties.get('channels')?.number ?? Infinity;
  return digits === undefined || Number(digits) >= count ? undefined : Number(digits);
}

/** Returns an entry for a list of channels, such as `<&adc 3>`. A PWM's period is one that a 16-bit timer reaches at any clock. */
export function entryFor({ snapshot, context }: Trial, { controller, kind, number }: Channel): string {
  const node = context.tree.atPath(controller);
  const cells = node && snapshot.bound.cellNamesOf(node, CHANNEL_LISTS[kind].space);
  if (!cells) throw new Obstacle(`The binding of ${node?.displayName} does not name its cells.`);
  const either = (macro: string, plain: string): string =>
    isWritable(snapshot, { name: '', type: 'int' }, macro) ? macro : plain;
  const values = cells.map((cell, index) =>
    cell === 'period'
      ? either('PWM_USEC(100)', '100000')
      : cell === 'flags'
        ? either('PWM_POLARITY_NORMAL', '0')
        : index === 0
          ? number
          : 0,
  );
  return `<${node.reference} ${values.join(' ')}>`;
}

/** Returns the children that similar boards give a controller, the most typical first. */
export function channelPrecedents(precedents: readonly Precedent[]): Precedent[] {
  const children = precedents.flatMap((each) => each.sketch.children.map((sketch) => ({ ...each, sketch })));
  return mostTypicalFirst(
    children.filter(
      ({ sketch: { properties } }) =>
        properties.has('reg') && !/differential|negative/.test([...properties.keys()].join()),
    ),
  );
}

/** Writes the node of a channel that reads or drives `input`, and returns the channel's number. */
export function addChannelNode(
  trial: Trial,
  controller: string,
  input: number,
  models: readonly Precedent[],
  wanted?: number,
): number {
  const node = trial.node(controller);
  const specs = trial.context.bound.bindingOf(node)?.child?.properties;
  const taken = node.children.map(({ properties }) => Number(properties.get('reg')?.number));
  const [model] = models;
  // Where a property selects the input, the channels are mostly just counted.
  const isCounted = models.some(
    ({ sketch: { properties } }) => (properties.get(INPUT) ?? properties.get('reg')) !== properties.get('reg'),
  );
  let number = wanted ?? (isCounted ? 0 : input);
  while (wanted === undefined && isCounted && taken.includes(number)) number++;
  if (!specs || taken.includes(number)) return number;
  makeAddressable(trial, controller);
  const path = trial.addChild(controller, `channel@${number.toString(16)}`, undefined, [`reg = <${number}>;`]);
  for (const name of new Set([...(model?.sketch.properties.keys() ?? []), ...specs.keys()])) {
    const spec = specs.get(name);
    if (!spec || name === 'reg' || !(spec.isRequired || model?.sketch.properties.has(name))) continue;
    const usual = [...models.map(({ sketch }) => sketch.properties.get(name)), safeValueOf(spec)];
    const values = usual.flatMap((each) => (name === INPUT ? each?.replace(/\d+(?=\D*$)/, String(input)) : each) ?? []);
    const value = values.find((each) => isWritable(trial.snapshot, spec, each));
    if (value !== undefined) trial.set(path, name, value || undefined);
  }
  return number;
}

/** For a converter with no pinctrl, whose channel nodes alone decide which pins it reads. */
export function addChannelWithoutPinctrl(
  trial: Trial,
  controller: string,
  models: readonly Precedent[],
  wanted?: number,
): number {
  const { snapshot } = trial;
  const converter = trial.node(controller);
  const all = availabilityOf(snapshot).all();
  const pins = analogPinsOf(converter).map((name) => all.find((pin) => pin.name === name));
  const isSelectable = models.some(({ sketch }) => sketch.properties.has(INPUT));
  const [best] = pins
    .flatMap((pin, input) =>
      pin && isFreeFor(snapshot, pin) && (isSelectable || input === (wanted ?? input)) ? { pin, input } : [],
    )
    .sort((a, b) => costOf(snapshot, a.pin) - costOf(snapshot, b.pin));
  if (!best && pins.length > 0) throw new Obstacle(`${converter.displayName} has no input on a free pin.`);
  const input = best?.input ?? wanted ?? converter.children.length;
  const number = addChannelNode(trial, controller, input, models, wanted);
  trial.guess(
    `Channel ${number} of ${converter.displayName} reads ${best ? describePin(snapshot, best.pin) : `input ${input}`}.`,
  );
  return number;
}

export function channelsInUse({ context: { tree, bound } }: Trial, controller: Node, kind: ChannelKind): number[] {
  const users = new Set(tree.linksThatMayLeadTo([controller]).map(({ holder }) => tree.nodeOf(holder)));
  return [...users]
    .filter(isActive)
    .flatMap((user) => bound.specifierListsOf(user))
    .flatMap(({ space, entries }) => (space === CHANNEL_LISTS[kind].space ? entries : []))
    .flatMap((entry) => (entry?.target?.controller === controller ? Number(entry.target.values[0]) : []));
}
