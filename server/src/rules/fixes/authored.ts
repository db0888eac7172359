/** The fixes that take their values from `rules/authoring`. Where that meets an obstacle, they write what they can. */
import type { PropertySpec } from '../../bindings/binding';
import { onlyValue, templateOf } from '../../bindings/value-text';
import { unitAddressValue } from '../../devicetree/addresses';
import type { Node } from '../../devicetree/node';
import type { Fix } from '../../text/edit';
import { listOf } from '../../text/phrases';
import { addressFor } from '../authoring/addresses';
import { setUpChannel } from '../authoring/channel-setup';
import { channelPrecedents, channelsInUse, hasChannels, type ChannelKind } from '../authoring/channels';
import { deviceKindOf, wiringsOf } from '../authoring/kinds';
import { enablePeripheral } from '../authoring/peripheral';
import { mostTypicalFirst, precedentsOfPart, type Precedent } from '../authoring/precedents';
import { fillProperty } from '../authoring/properties';
import { precedentsOf } from '../authoring/roles';
import { setAsOthersDo } from '../authoring/settings';
import { makeAddressable } from '../authoring/status';
import { Obstacle, Trial } from '../authoring/trial';
import { wire } from '../authoring/wiring';
import type { Context } from '../context';
import { addLines, neededToEnable, setStatus } from './node-edits';

/** It writes where `node` was last written, if that is a board of the user's. A fix with a guess is never applied unseen. */
function authored(
  context: Context,
  node: Node | undefined,
  title: string,
  write: (trial: Trial) => void,
): Fix | undefined {
  if (!context.hasFullZephyrTree) return undefined;
  try {
    const trial = new Trial(context.snapshot, node?.nameSpans[0]?.source.path);
    write(trial);
    const { edits, guesses } = trial;
    return edits.length > 0 ? { title, edits, guesses, isPreferred: false } : undefined;
  } catch (error) {
    if (error instanceof Obstacle) return undefined;
    throw error;
  }
}

/** A node that needs no more than its status gets no more. */
export function enabling(context: Context, nodes: readonly Node[], isPreferred = true): Fix | undefined {
  const lacksPins = (node: Node): boolean => {
    const kind = deviceKindOf(context.bound.bindingOf(node));
    const isWired = hasChannels(kind) || wiringsOf(kind, node) !== undefined;
    return isWired && context.bound.specsOf(node).has('pinctrl-0') && !node.properties.has('pinctrl-0');
  };
  const plain = setStatus(context, nodes, 'okay', isPreferred);
  const lacking = new Set([
    ...(nodes.some(lacksPins) ? ['free pins'] : []),
    ...neededToEnable(context, nodes).filter((name) => !name.startsWith('pinctrl-')),
  ]);
  if (!plain || lacking.size === 0) return plain;
  const title = `Enable ${nodes.map((node) => node.displayName).join(', ')}, with ${listOf([...lacking], 'and', 4)}`;
  const full = authored(context, nodes.at(-1), title, (trial) => {
    for (const { path } of nodes) {
      enablePeripheral(trial, { path });
      supplyPins(trial, path);
    }
  });
  return full && (full.guesses?.length || neededToEnable(context, nodes).length > 0) ? full : plain;
}

/** Adds properties that a node lacks. `--fix` adds only those that can have no other value. */
export function supplying(
  context: Context,
  node: Node,
  specs: readonly PropertySpec[],
  title: string,
  isSure = true,
): Fix | undefined {
  const isDetermined = (spec: PropertySpec): boolean => spec.type === 'boolean' || onlyValue(spec, node) !== undefined;
  const blank = (spec: PropertySpec): string => templateOf(spec, node, (hint, [first]) => first ?? hint);
  const full = specs.every(isDetermined)
    ? undefined
    : authored(context, node, title, (trial) => {
        const precedents = precedentsOfNode(trial, node);
        for (const spec of specs)
          if (!trial.node(node.path).properties.has(spec.name)) supply(trial, node.path, spec, precedents);
      });
  const edit = full ? undefined : addLines(context, node, specs.map(blank), 'last');
  const isPreferred =
    isSure && specs.every((spec) => isDetermined(spec) && !node.draft.deletedProperties?.has(spec.name));
  return full ?? (edit && { title, edits: [edit], isPreferred, guesses: specs.every(isDetermined) ? [] : undefined });
}

/** Gives all the lines of a bus new pins at once. */
export function rewiring(context: Context, node: Node): Fix | undefined {
  const kind = deviceKindOf(context.bound.bindingOf(node));
  return authored(context, node, `Give ${node.displayName} free pins`, (trial) =>
    wire(trial, node.path, kind, precedentsOf(trial.snapshot, trial.node(node.path))),
  );
}

export function addingChannel(
  context: Context,
  controller: Node,
  kind: ChannelKind,
  number: number,
  title: string,
): Fix | undefined {
  return authored(context, controller, title, (trial) => setUpChannel(trial, controller.path, kind, number));
}

function supply(trial: Trial, path: string, spec: PropertySpec, precedents: readonly Precedent[]): void {
  const node = trial.node(path);
  const [binding, parent] = [trial.context.bound.bindingOf(node), node.parent?.path ?? '/'];
  const address = unitAddressValue(node);
  if (spec.name === 'pinctrl-names' && node.properties.has('pinctrl-0')) {
    trial.set(path, spec.name, node.properties.has('pinctrl-1') ? '"default", "sleep"' : '"default"');
  } else if (spec.name.startsWith('pinctrl-')) {
    supplyPins(trial, path);
    if (!trial.node(path).properties.has(spec.name)) throw new Obstacle(`No pins are known for ${node.displayName}.`);
  } else if (spec.name === 'reg' && binding && (binding.onBus !== undefined || node.compatibles.length === 0)) {
    makeAddressable(trial, parent);
    const number = address ?? BigInt(addressFor(trial, parent, node.displayName, binding, precedents));
    trial.set(path, 'reg', `<${number < 10n ? number : `0x${number.toString(16)}`}>`);
  } else if (spec.name === 'reg') throw new Obstacle('Only the data sheet has the addresses of registers.');
  else if (isOfBoard(trial, node)) setAsOthersDo(trial, path, spec, precedents);
  else fillProperty(trial, path, spec, precedents);
}

function supplyPins(trial: Trial, path: string): void {
  const node = trial.node(path);
  const kind = deviceKindOf(trial.context.bound.bindingOf(node));
  if (node.properties.has('pinctrl-0') || !trial.context.bound.specsOf(node).has('pinctrl-0')) return;
  if (!hasChannels(kind)) return wire(trial, path, kind, precedentsOf(trial.snapshot, node));
  const declared = node.children.flatMap(({ properties }) => properties.get('reg')?.numbers?.map(Number) ?? []);
  const numbers = new Set([...channelsInUse(trial, node, kind), ...declared]);
  for (const number of numbers.size > 0 ? numbers : [undefined]) setUpChannel(trial, path, kind, number);
}

/** A peripheral is like those of similar boards, and a part like the same part on any board. */
function isOfBoard({ context }: Trial, node: Node): boolean {
  const [first] = node.blocks;
  return !!first && !context.isUsers(first.name.span) && !context.bound.busOf(node);
}

function precedentsOfNode(trial: Trial, { path }: Node): Precedent[] {
  const node = trial.node(path);
  const binding = trial.context.bound.bindingOf(node);
  if (node.compatibles.length === 0 && node.parent) {
    const above = precedentsOfNode(trial, node.parent);
    const children = above.flatMap((each) => each.sketch.children.slice(0, 1).map((sketch) => ({ ...each, sketch })));
    return node.unitAddress === undefined ? mostTypicalFirst(children) : channelPrecedents(above);
  }
  if (isOfBoard(trial, node)) return precedentsOf(trial.snapshot, node);
  return binding ? precedentsOfPart(trial.snapshot, binding) : [];
}
