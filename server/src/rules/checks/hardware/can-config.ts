/** Reports a CAN bitrate or message RAM layout that the hardware cannot have. */
import type { Node } from '../../../devicetree/node';
import type { Property } from '../../../devicetree/property';
import { isActive } from '../../../hardware/activity';
import { configuredCanControllersOf } from '../../../hardware/buses';
import {
  bitratesOf,
  canClockOf,
  canProduce,
  FASTEST_BITRATE,
  transceiverOf,
  type Bitrate,
} from '../../../hardware/can';
import { messageRamOf, MRAM_PROPERTY, MRAM_SECTIONS, type MessageRam } from '../../../hardware/message-ram';
import { metric } from '../../../hardware/units';
import { possibleFix } from '../../../text/edit';
import { countOf, hex, listOf } from '../../../text/phrases';
import type { Context } from '../../context';
import { related, type Finding, type DevicetreeRule } from '../../rule';
import { isFromSchemas } from '../schema/schema-violation';
import { canCompare, blame, chosenValue, knowsBuses, placeOfValue } from './blame';

const USUAL_BITRATES = [125n, 250n, 500n, 1000n, 2000n, 4000n, 5000n, 8000n].map((each) => each * 1000n);

export const canConfig: DevicetreeRule = {
  code: 'can-config',
  explanation:
    "A CAN bitrate is beyond the transceiver's or the protocol's, or cannot be made from a known clock; " +
    'or `bosch,mram-cfg` asks for more than the controller or its message RAM has.',
  givesWayTo: isFromSchemas,
  *check(context) {
    const controllers = (knowsBuses(context) ? configuredCanControllersOf(context.bound) : []).filter(
      (node) => isActive(node) && canCompare(context, node),
    );
    for (const node of controllers) {
      for (const bitrate of bitratesOf(node)) yield* ofBitrate(context, node, bitrate);
      yield* ofMessageRam(context, node);
    }
    yield* ofSharedRam(
      context,
      controllers.flatMap((node) => messageRamOf(node) ?? []),
    );
  },
};

function ofBitrate(context: Context, node: Node, bitrate: Bitrate): Finding[] {
  const { phase, value, property } = bitrate;
  const speed = (each: bigint): string => metric(each, 'bit/s');
  const against = (limit: Property | undefined, message: string): Finding[] => [
    {
      severity: 'warning',
      message,
      places: [chosenValue(context, property) ?? chosenValue(context, limit) ?? placeOfValue(context, property)],
      node,
      related: limit ? [property, limit].flatMap((each) => related(each.valueSpan, `${each.name} is set here`)) : [],
    },
  ];
  const start = `${property.name} of ${node.displayName} is ${speed(value)}`;
  if (value > FASTEST_BITRATE[phase]) {
    const hint = phase === 'data' ? '' : " CAN FD's data phase has bitrate-data.";
    return against(undefined, `${start}, but CAN goes up to ${speed(FASTEST_BITRATE[phase])} here.${hint}`);
  }
  const limits = transceiverOf(context.tree, node)?.properties;
  const [most, least] = [limits?.get('max-bitrate'), limits?.get('min-bitrate')];
  if (most?.number && !most.isBroken && value > most.number)
    return against(most, `${start}, but its transceiver's max-bitrate is ${speed(most.number)}.`);
  if (least?.number && !least.isBroken && value < least.number)
    return against(least, `${start}, but its transceiver's min-bitrate is ${speed(least.number)}.`);
  const clock = canClockOf(context.tree, node);
  if (!clock || canProduce(clock, bitrate)) return [];
  const possible = USUAL_BITRATES.filter(
    (each) => each <= FASTEST_BITRATE[phase] && canProduce(clock, { phase, value: each }),
  );
  const offer = possible.length > 0 ? ` It can make ${listOf(possible.slice(-4).map(speed), 'and')}.` : '';
  const source = `${clock.property.name} of ${metric(clock.property.number ?? 0n, 'Hz')}`;
  return against(clock.property, `${start}, which cannot be made from its ${source}.${offer}`);
}

function ofMessageRam(context: Context, node: Node): Finding[] {
  const property = node.properties.get(MRAM_PROPERTY);
  if (!property?.numbers || property.isBroken) return [];
  const at = (message: string, span = property.valueSpan): Finding => ({
    severity: 'warning',
    message,
    places: [placeOfValue(context, property, span)],
    node,
  });
  const ram = messageRamOf(node);
  if (!ram) {
    const names = ['the offset', ...MRAM_SECTIONS.map(({ name }) => name)];
    return [
      at(
        `${MRAM_PROPERTY} has ${countOf(property.numbers.length, 'cell')}, and needs ${names.length}: ${listOf(names, 'and')}.`,
      ),
    ];
  }
  const excessive = ram.sections.filter(({ cell, most }) => cell.value > most);
  if (excessive.length > 0)
    return excessive.map(({ name, most, cell }) => ({
      ...at(`This asks for ${cell.value} elements in the ${name}, and an M_CAN has at most ${most}.`, cell.span),
      fixes: () => [possibleFix(`Change to ${most}`, { span: cell.span, text: String(most) })],
    }));
  if (ram.capacity === undefined || ram.offset + ram.bytes <= ram.capacity) return [];
  const from = ram.offset > 0n ? ` from offset ${hex(ram.offset)}` : '';
  return [
    at(
      `These elements take ${ram.bytes} bytes${from}, and the message RAM of ${node.displayName} has ${ram.capacity}. An Rx or Tx element takes 72.${ram.address === undefined ? '' : ' Take fewer, or give message_ram more room in reg.'}`,
    ),
  ];
}

function* ofSharedRam(context: Context, rams: readonly MessageRam[]): Generator<Finding, void, void> {
  const startOf = ({ address = 0n, offset }: MessageRam): bigint => address + offset;
  // One that overflows its RAM has been reported for that.
  const mapped = rams
    .filter(({ address, offset, bytes, capacity = 0n }) => address !== undefined && offset + bytes <= capacity)
    .sort((a, b) => Number(startOf(a) - startOf(b)));
  for (const [index, first] of mapped.entries()) {
    const second = mapped[index + 1];
    const blamed =
      second && startOf(second) < startOf(first) + first.bytes ? blame(context, [first, second]) : undefined;
    if (!blamed || !second) continue;
    yield {
      severity: 'warning',
      message: `${first.node.displayName} and ${second.node.displayName} overlap in their message RAM. The offset of ${second.node.displayName} must be at least ${hex(second.offset + startOf(first) + first.bytes - startOf(second))}.`,
      places: [blamed.span],
      node: blamed.own.node,
      related: related(blamed.other.property.valueSpan, `${blamed.other.node.displayName} takes its part here`),
    };
  }
}
