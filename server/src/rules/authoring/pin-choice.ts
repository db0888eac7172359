/** Gives each line of a peripheral a free pin that can carry it. */
import type { Snapshot } from '../../build/snapshot';
import type { Node } from '../../devicetree/node';
import { availabilityOf } from '../../hardware/pins/availability';
import type { PinOption } from '../../hardware/pins/pin-options';
import { listOf } from '../../text/phrases';
import { costOf, distance, isFreeFor } from './free-pins';
import type { PinPrecedent } from './pin-precedents';
import { Obstacle } from './trial';

const MOST_STARTS = 12;

/** An STM32F1 moves all the pins of a peripheral together. */
export function remapOf({ text }: Pick<PinOption, 'text'>): string | undefined {
  return /_remap(\d)_/.exec(text)?.[1];
}

/** `lines` has the options of each line. The pins that are chosen lie close together. */
export function choosePins(
  snapshot: Snapshot,
  node: Node,
  lines: readonly (readonly PinOption[])[],
  precedents: readonly PinPrecedent[],
): PinOption[] {
  const own = precedents.filter(({ precedent }) => precedent.isSameInstance);
  const cost = (option: PinOption): number =>
    costOf(snapshot, option.pin) -
    (own.some(({ pin, signal }) => pin.key === option.pin.key && signal === option.signal) ? 1.5 : 0);
  const free = lines.map((all) => {
    const options = inReach(node, all);
    const usable = options.filter(({ pin }) => isFreeFor(snapshot, pin, node));
    if (usable.length === 0) throw new Obstacle(lackOfPin(snapshot, node, options));
    return usable.map((option) => ({ option, cost: cost(option) })).sort((a, b) => a.cost - b.cost);
  });
  const [first = [], ...rest] = free;
  const choices = first.slice(0, MOST_STARTS).flatMap((start) => {
    const chosen = [start];
    for (const line of rest) {
      const [best] = line
        .filter(
          ({ option }) =>
            remapOf(option) === remapOf(start.option) && chosen.every((each) => each.option.pin.key !== option.pin.key),
        )
        .map(({ option, cost }) => ({ option, cost: cost + distance(option.pin, start.option.pin) }))
        .sort((a, b) => a.cost - b.cost);
      if (!best) return [];
      chosen.push(best);
    }
    return { options: chosen.map(({ option }) => option), cost: chosen.reduce((sum, each) => sum + each.cost, 0) };
  });
  const [best] = choices.sort((a, b) => a.cost - b.cost);
  if (!best) throw new Obstacle(`${node.displayName} has no set of free pins that go together.`);
  return best.options;
}

/** On an nRF54L, a peripheral reaches only the port of its own power domain. Each domain has 256 KiB of addresses. */
function inReach(node: Node, options: readonly PinOption[]): readonly PinOption[] {
  const domainOf = (each: Node | undefined): bigint => (each?.properties.get('reg')?.numbers?.[0] ?? -1n) >> 18n;
  const isNordic = node.compatibles[0]?.startsWith('nordic,');
  const own = options.filter(({ pin }) => isNordic && domainOf(pin.port) === domainOf(node));
  return own.length > 0 ? own : options;
}

function lackOfPin(snapshot: Snapshot, node: Node, options: readonly PinOption[]): string {
  const availability = availabilityOf(snapshot);
  const taken = [...new Map(options.map(({ pin }) => [pin.key, pin])).values()].map((pin) => {
    const user = availability.claimsOn(pin).find((claim) => claim.node !== node)?.node.displayName;
    return user === undefined
      ? `${pin.name} is kept for ${availability.purposeOf(pin) ?? 'the board'}`
      : `${pin.name} is used by ${user}`;
  });
  const signals = [...new Set(options.map(({ signal }) => signal))];
  return signals.length === 0
    ? `This package has no pin for a line that ${node.displayName} needs.`
    : `${node.displayName} has no free pin for ${listOf(signals, 'or', 3)}: ${listOf(taken, 'and', 5)}.`;
}
