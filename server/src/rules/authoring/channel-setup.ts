/** Makes one channel of a PWM controller or a converter usable: it gets a pin, and a node where the driver wants one. */
import { pwmOutputsOf } from '../../hardware/channels';
import { pinClaimsOf } from '../../hardware/pins/claims';
import { pinOptionsOf, type PinOption } from '../../hardware/pins/pin-options';
import { pinControlOf } from '../../hardware/pins/pinctrl';
import {
  addChannelNode,
  addChannelWithoutPinctrl,
  channelOfSignal,
  channelPrecedents,
  channelsInUse,
  type Channel,
  type ChannelKind,
} from './channels';
import { isFreeFor } from './free-pins';
import { choosePins, remapOf } from './pin-choice';
import { pinPrecedentsOf } from './pin-precedents';
import { guessPins, writePins } from './pin-states';
import { precedentsOf } from './roles';
import { Obstacle, type Trial } from './trial';
import { wire } from './wiring';

/** Without `wanted`, it takes a channel that no node uses, and prefers one that has a pin already. */
export function setUpChannel(trial: Trial, path: string, kind: ChannelKind, wanted?: number): Channel {
  const { snapshot } = trial;
  const node = trial.node(path);
  const precedents = precedentsOf(snapshot, node);
  const models = channelPrecedents(precedents);
  const inUse = channelsInUse(trial, node, kind);
  const isWanted = (number: number): boolean => (wanted === undefined ? !inUse.includes(number) : number === wanted);
  const control = snapshot.bound.specsOf(node).has('pinctrl-0') ? pinControlOf(snapshot) : undefined;
  const options = control ? pinOptionsOf(snapshot, node) : [];
  if (!control || options.length === 0) {
    if (kind === 'adc')
      return { controller: path, kind, number: addChannelWithoutPinctrl(trial, path, models, wanted) };
    wire(trial, path, kind, precedents);
    let number = wanted ?? pwmOutputsOf(node)?.firstChannel ?? 0;
    while (!isWanted(number)) number++;
    trial.guess(`Channel ${number} of ${node.displayName} is taken to reach a pin.`);
    return { controller: path, kind, number };
  }
  const carries = ({ signal }: { signal: string }): boolean => {
    const number = channelOfSignal(node, kind, signal);
    return number !== undefined && isWanted(number);
  };
  const claims = pinClaimsOf(snapshot)
    .of(node)
    .filter((claim) => claim.kind === 'pinctrl' && claim.state === undefined);
  // Pins that serve nobody, and that another node has too, are given up.
  const keepsPins =
    claims.length > 0 && (inUse.length > 0 || claims.every(({ pin }) => isFreeFor(snapshot, pin, node)));
  const wired = keepsPins ? claims.find(carries) : undefined;
  const remap = remapOf({ text: node.properties.get('pinctrl-0')?.references[0]?.target ?? '' });
  const goesWithKept = (option: PinOption): boolean =>
    remapOf(option) === remap && claims.every(({ pin }) => pin.key !== option.pin.key);
  const line = options.filter((each) => carries(each) && (!keepsPins || goesWithKept(each)));
  if (!wired && line.length === 0)
    throw new Obstacle(
      `${node.displayName} has no ${wanted === undefined ? 'unused channel' : `channel ${wanted}`} that reaches a pin.`,
    );
  const usual = wired ? [] : pinPrecedentsOf(snapshot, control, precedents);
  const chosen = wired ? [] : choosePins(snapshot, node, [line], usual);
  if (wired) guessPins(trial, path, [wired]);
  else writePins(trial, path, control, chosen, usual, keepsPins);
  const input = channelOfSignal(node, kind, (wired ?? chosen[0])?.signal ?? '') ?? 0;
  const hasNodes = kind === 'adc' || pwmOutputsOf(node)?.needsNodes === true;
  return { controller: path, kind, number: hasNodes ? addChannelNode(trial, path, input, models, wanted) : input };
}
