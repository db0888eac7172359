/** Adds a part or enables a peripheral, as one edit that the rules have checked. */
import type { Build } from '../../build/build';
import type { Snapshot } from '../../build/snapshot';
import type { Node } from '../../devicetree/node';
import { setUpChannel } from '../../rules/authoring/channel-setup';
import { CHANNEL_LISTS, channelsInUse, entryFor, hasChannels } from '../../rules/authoring/channels';
import { isSpokenFor, isWantedByUser } from '../../rules/authoring/controllers';
import { addDevice, lackOfSeat, seatsFor, type Seat } from '../../rules/authoring/device';
import type { Detail } from '../../rules/authoring/nodes';
import { enablePeripheral } from '../../rules/authoring/peripheral';
import { rolesOf, type Role } from '../../rules/authoring/roles';
import { Obstacle, Trial } from '../../rules/authoring/trial';
import { Context } from '../../rules/context';
import type { Edit, Fix } from '../../text/edit';
import { nearestNames, otherInstances } from '../../text/nearest-name';
import { didYouMean, itHas, listOf } from '../../text/phrases';
import type { Refusal } from '../refusal';
import { firstLossIn } from '../topology/problems';
import { cLineOfChannel, cLineOfNode } from './c-line';
import { Checker } from './checker';

export interface Addition extends Fix {
  readonly guesses: readonly string[];
  /** These say what could not be checked. */
  readonly caveats: readonly string[];
  /** This is the C that gets the device, with its `#include`. */
  readonly code: string;
}

type Steps = Generator<undefined, Addition | Refusal>;

/** Each bus that is tried may cost a reading of its drivers. */
const MOST_CHECKS = 4;
const USER_NODE = '/zephyr,user';

/** `bus` is a label, a path, or a kind such as `spi`. `first` are edits that are to be part of it. */
export function* addPart(build: Build, compatible: string, bus?: string, first: readonly Edit[] = []): Steps {
  const start = (): Trial => {
    const trial = new Trial(build.current(), first[0]?.span.source.path);
    if (first.length > 0) trial.apply(first);
    return trial;
  };
  try {
    const trial = ready(start());
    yield;
    const all = seatsFor(trial, compatible);
    const seats =
      bus === undefined ? all.filter((seat) => !takesUsersUart(trial, seat)) : seatsOn(trial, all, compatible, bus);
    const ways = seats.map((seat) => (detail: Detail) => {
      const each = start();
      const path = addDevice(each, seat, detail);
      const { parent, displayName } = each.node(path);
      return { trial: each, path, title: `Add ${displayName}${parent?.parent ? ` on ${parent.displayName}` : ''}` };
    });
    return yield* firstThatWorks(build, ways, lackOfSeat(trial, compatible), ['usual', 'all']);
  } catch (error) {
    return refusalFor(error);
  }
}

/** `name` is a label or a path. `kind` picks the role of a block that has several, such as `i2c`. */
export function* enable(build: Build, name: string, kind?: string): Steps {
  try {
    const { snapshot } = ready(new Trial(build.current()));
    const node = nodeNamed(snapshot, name);
    yield;
    const roles = rolesOf(snapshot, node);
    const role = kind === undefined ? roles[0] : roles.find((each) => each.kind === kind);
    const kinds = [...new Set(roles.flatMap((each) => each.kind ?? []))];
    if (!role)
      throw new Obstacle(
        `${node.displayName} cannot be ${kind}.${kinds.length > 1 ? ` It can be ${listOf(kinds, 'or')}.` : ''}`,
      );
    return yield* firstThatWorks(build, [() => enabled(new Trial(build.current()), node, role)], '', ['usual']);
  } catch (error) {
    return refusalFor(error);
  }
}

/** What has been written, before it is checked. */
interface Written {
  readonly trial: Trial;
  readonly path: string;
  readonly title: string;
  readonly code?: string;
}

function enabled(trial: Trial, node: Node, role: Role): Written {
  const { path, kind, compatible } = role;
  const bus = trial.context.bound.busOf(node);
  if (bus && !bus.isEnabled) enablePeripheral(trial, bus);
  const title = `Enable ${node.displayName}${path !== node.path || compatible !== undefined ? ` as ${kind}` : ''}`;
  enablePeripheral(trial, role);
  const isUnused = hasChannels(kind) && channelsInUse(trial, trial.node(path), kind).length === 0;
  // One that runs and is in use gets one more channel, since that is all that there is left to ask for.
  const channel =
    hasChannels(kind) && (isUnused || trial.edits.length === 0) ? setUpChannel(trial, path, kind) : undefined;
  const list = channel && CHANNEL_LISTS[channel.kind].property;
  if (!channel || list === undefined) return { trial, path, title };
  if (!trial.context.tree.atPath(USER_NODE)) trial.addChild('/', USER_NODE.slice(1), undefined);
  const index = trial.node(USER_NODE).properties.get(list)?.references.length ?? 0;
  trial.append(USER_NODE, list, entryFor(trial, channel));
  const names = list.replace(/s$/, '-names');
  if (trial.node(USER_NODE).properties.has(names))
    trial.append(USER_NODE, names, `"${trial.node(path).displayName}_ch${channel.number}"`);
  return { trial, path, title, code: cLineOfChannel(trial.node(path), channel, index) };
}

function* firstThatWorks(
  build: Build,
  ways: readonly ((detail: Detail) => Written)[],
  none: string,
  details: readonly Detail[],
): Steps {
  const checker = new Checker(build);
  let reason: string | undefined;
  let checks = 0;
  for (const way of ways) {
    let tried: string | undefined;
    let withoutDevice: Addition | undefined;
    for (const detail of checks < MOST_CHECKS ? details : []) {
      try {
        yield;
        const { trial, path, title, code } = way(detail);
        const text = trial.edits.map((edit) => edit.text).join();
        if (text === tried) continue;
        [tried, checks] = [text, checks + 1];
        const { caveats, device } = yield* checker.complete(trial, path);
        const { edits, guesses } = trial;
        const addition = {
          title,
          edits,
          isPreferred: false,
          guesses,
          caveats,
          code: code ?? cLineOfNode(trial.node(path), device),
        };
        // The devices of some parts are their children, which only the fuller detail has.
        if (device) return addition;
        withoutDevice ??= addition;
      } catch (error) {
        const { refusal } = refusalFor(error);
        // The best bus speaks for all, and its fuller attempt has come further.
        if (way === ways[0]) reason = refusal;
      }
    }
    if (withoutDevice) return withoutDevice;
  }
  return { refusal: reason ?? none };
}

function refusalFor(error: unknown): Refusal {
  if (error instanceof Obstacle) return { refusal: error.message };
  throw error;
}

function ready(trial: Trial): Trial {
  const { snapshot } = trial;
  const context = new Context(snapshot);
  if (context.dialect === 'linux') throw new Obstacle('Devices can be added only to Zephyr applications.');
  if (!snapshot.hasBoard) throw new Obstacle('This needs a board. Select one first.');
  const broken = firstLossIn(snapshot);
  if (broken !== undefined || !context.hasFullZephyrTree)
    throw new Obstacle(`Mend this first. ${broken ?? 'The devicetree cannot be read in full.'}`);
  return trial;
}

function nodeNamed({ tree }: Snapshot, name: string): Node {
  const label = name.replace(/^&/, '');
  const node = name.startsWith('/') ? tree.atPath(name) : (tree.withLabel(label) ?? tree.atPathOrAlias(label));
  if (node?.parent && node.isInTree) return node;
  const lead = itHas(otherInstances(label, tree.labels)) || didYouMean(nearestNames(label, tree.labels));
  throw new Obstacle(`This board has no node ${name}.${lead}`);
}

function takesUsersUart(trial: Trial, { bus, holder }: Seat): boolean {
  return holder
    ? takesUsersUart(trial, holder)
    : bus?.kind === 'uart' && isWantedByUser(trial.context, trial.node(bus.path));
}

function seatsOn({ snapshot }: Trial, all: readonly Seat[], compatible: string, name: string): Seat[] {
  const bindings = snapshot.bound.library.withCompatible(compatible);
  const ofKind = all.filter(({ binding }) => binding.onBus === name);
  if (ofKind.length > 0 && !snapshot.tree.withLabel(name)) return ofKind;
  const wanted = bindings.flatMap(({ onBus }) => onBus ?? []);
  if (/^(i[23]c|spi|uart)$/.test(name) && !snapshot.tree.withLabel(name))
    throw new Obstacle(
      wanted.includes(name) ? `This board has no free ${name} bus.` : `${compatible} does not go on ${name}.`,
    );
  const node = nodeNamed(snapshot, name);
  const seats = all.flatMap((seat) => onNode(seat, node) ?? []);
  if (seats.length > 0) return seats;
  const own = snapshot.bound.bindingOf(node)?.buses ?? [];
  if (own.includes('uart') && wanted.includes('uart') && isSpokenFor(snapshot, node))
    throw new Obstacle(`${node.displayName} is in use, by a device or as a chosen node such as the console.`);
  throw new Obstacle(
    wanted.length === 0
      ? `${compatible} is on no bus, so it cannot go on ${node.displayName}.`
      : `${compatible} goes on ${listOf(wanted, 'or')}, and ${node.displayName} is ${own.length > 0 ? `a ${listOf(own, 'and')} bus` : 'no such bus'}.`,
  );
}

/** Returns the seat if it is on this bus. A holder that names its bus in a property is given this one. */
function onNode(seat: Seat, node: Node): Seat | undefined {
  if (seat.bus) return seat.bus.path === node.path ? seat : undefined;
  const holder = seat.holder && onNode(seat.holder, node);
  if (holder) return { ...seat, holder };
  return seat.binding.properties.has('spi-dev') ? { ...seat, carrier: node.path } : undefined;
}
