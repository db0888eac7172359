/** Connects the lines of a bus or another peripheral to pins. */
import { pinClaimsOf } from '../../hardware/pins/claims';
import { pinOptionsOf, type PinOption } from '../../hardware/pins/pin-options';
import { pinControlOf } from '../../hardware/pins/pinctrl';
import { isFreeFor } from './free-pins';
import { wiringsOf } from './kinds';
import { choosePins } from './pin-choice';
import { lineOfSignal, pinPrecedentsOf, type PinPrecedent } from './pin-precedents';
import { writePins } from './pin-states';
import { byVote, type Precedent } from './precedents';
import { Obstacle, type Trial } from './trial';
import { isWritable } from './written-values';

/** Gives pins to a peripheral that lacks them, whose pins others have taken, or whose pins were for another role. */
export function wire(
  trial: Trial,
  path: string,
  kind: string | undefined,
  precedents: readonly Precedent[],
  hasNewRole = false,
): void {
  const { snapshot } = trial;
  const node = trial.node(path);
  const spec = snapshot.bound.specsOf(node).get('pinctrl-0');
  const claims = pinClaimsOf(snapshot)
    .of(node)
    .filter((claim) => claim.kind === 'pinctrl');
  if (
    !spec ||
    (!hasNewRole && node.properties.has('pinctrl-0') && claims.every(({ pin }) => isFreeFor(snapshot, pin, node)))
  )
    return;
  const wirings = wiringsOf(kind, node);
  const isWired = precedents.filter(({ sketch }) => sketch.properties.has('pinctrl-0')).length * 2 > precedents.length;
  if (!wirings && !spec.isRequired && !isWired) return;
  const control = pinControlOf(snapshot);
  const options = pinOptionsOf(snapshot, node);
  if (!control || options.length === 0)
    return spec.isRequired || isWired ? copyStates(trial, path, precedents) : undefined;
  const usual = pinPrecedentsOf(snapshot, control, precedents);
  const signals =
    claims.length > 0 && !wirings && !hasNewRole ? claims.map(({ signal }) => signal) : usualSignals(options, usual);
  const learnt =
    signals.length > 0 ? [{ lines: signals.map((signal) => [new RegExp(`^${signal}$`)]), properties: {} }] : [];
  const none = `No similar board shows which signals ${node.displayName} needs. Write its pinctrl-0 by hand.`;
  trial.firstOf(wirings ?? learnt, none, ({ lines, properties = {} }) => {
    const matching = (patterns: readonly RegExp[]): PinOption[] =>
      patterns.map((pattern) => options.filter(({ signal }) => pattern.test(signal))).find((some) => some.length > 0) ??
      [];
    writePins(trial, path, control, choosePins(snapshot, node, lines.map(matching), usual), usual);
    for (const [name, value] of Object.entries(properties)) trial.set(path, name, value);
  });
}

/** Where the pins cannot be decoded, another board's states serve if this chip's files define them too. */
function copyStates(trial: Trial, path: string, precedents: readonly Precedent[]): void {
  const { displayName } = trial.node(path);
  const own = precedents.filter(({ isSameInstance }) => isSameInstance);
  const isKnown = (value: string): boolean =>
    isWritable(trial.snapshot, { name: 'pinctrl-0', type: 'phandles' }, value);
  const states = byVote(own, ({ sketch }) => sketch.properties.get('pinctrl-0')).find(isKnown);
  if (states === undefined)
    throw new Obstacle(
      `The pins that ${displayName} can have are not known for this chip. Write its pinctrl-0 by hand.`,
    );
  trial.set(path, 'pinctrl-0', states);
  trial.set(path, 'pinctrl-names', '"default"');
  trial.guess(`${displayName} has the pins of a similar board, ${states}. Whether they are free could not be told.`);
}

/** Returns this instance's names for the signals that similar boards mostly connect. */
function usualSignals(options: readonly PinOption[], usual: readonly PinPrecedent[]): string[] {
  const withoutInstance = (signal: string): string => signal.replace(/^[^_]*/, lineOfSignal);
  const setOf = ({ precedent }: PinPrecedent): string =>
    usual
      .flatMap((each) => (each.precedent === precedent ? withoutInstance(each.signal) : []))
      .sort()
      .join(' ');
  const own = new Map(options.map(({ signal }) => [withoutInstance(signal), signal]));
  const firsts = usual.filter((each, index) => each.precedent !== usual[index - 1]?.precedent);
  const sets = byVote(firsts, setOf).map((set) => [...new Set(set.split(' '))].map((signal) => own.get(signal)));
  // With so few signals, there is little to choose.
  return (
    sets.find((signals) => signals.every((each) => each !== undefined)) ?? (own.size <= 3 ? [...own.values()] : [])
  );
}
