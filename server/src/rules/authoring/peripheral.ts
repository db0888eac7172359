/** Enables a peripheral of the chip with all that it needs to work: its role, its settings and its pins. */
import { pinClaimsOf } from '../../hardware/pins/claims';
import { sharedBlocksOf } from '../../hardware/register-blocks';
import { setUpChannel } from './channel-setup';
import { channelsInUse, hasChannels } from './channels';
import { deviceKindOf } from './kinds';
import { guessPins } from './pin-states';
import { precedentsOf, type Role } from './roles';
import { settle } from './settings';
import { turnOn } from './status';
import { Obstacle, type Trial } from './trial';
import { wire } from './wiring';

/** Of a controller's channels, it sets up those that other nodes use already. */
export function enablePeripheral(trial: Trial, { path, compatible }: Pick<Role, 'path' | 'compatible'>): void {
  const wasOn = trial.node(path).isEnabled;
  label(trial, path);
  turnOn(trial, path);
  if (compatible !== undefined) trial.set(path, 'compatible', `"${compatible}"`);
  else if (wasOn) return tellPins(trial, path);
  // The board may have prepared the block for another role.
  for (const { name } of compatible === undefined ? [] : trial.context.undeclaredOn(trial.node(path)))
    trial.unset(path, name);
  const node = trial.node(path);
  const rival = sharedBlocksOf(trial.context.bound)
    .find(({ faces }) => faces.includes(node))
    ?.faces.find((each) => each !== node);
  if (rival)
    throw new Obstacle(
      `${node.displayName} and ${rival.displayName} are one piece of hardware, and ${rival.displayName} is enabled.`,
    );
  const kind = deviceKindOf(trial.context.bound.bindingOf(node));
  const precedents = precedentsOf(trial.snapshot, node);
  if (!hasChannels(kind)) wire(trial, path, kind, precedents, compatible !== undefined);
  settle(trial, path, precedents);
  tellPins(trial, path);
  if (hasChannels(kind))
    for (const number of new Set(channelsInUse(trial, trial.node(path), kind))) setUpChannel(trial, path, kind, number);
}

/** The pins that the board gave a bus are what the user must wire, too. A channel tells of its own pin. */
function tellPins(trial: Trial, path: string): void {
  const node = trial.node(path);
  const claims = hasChannels(deviceKindOf(trial.context.bound.bindingOf(node)))
    ? []
    : pinClaimsOf(trial.snapshot).of(node);
  const isTold = trial.guesses.some((each) => each.startsWith(`${node.displayName} has `));
  if (!isTold)
    guessPins(
      trial,
      path,
      claims.filter(({ kind, state }) => kind === 'pinctrl' && state === undefined),
    );
}

/** C and other nodes need a label, and a timer's output has none: that of `timers3` becomes `pwm3`. */
function label(trial: Trial, path: string): void {
  const { labels, parent, name } = trial.node(path);
  if (labels.length > 0 || !parent) return;
  const wanted = name.replace(/@.*/, '') + (/\d*$/.exec(parent.labels[0] ?? '')?.[0] ?? '');
  trial.addChild(parent.path, name, trial.newLabel(wanted));
}
