/** Follows a node to its device: its status, its binding, and the option that builds its driver. */
import { ordinalsOf } from '../../bindings/dependencies';
import type { Snapshot } from '../../build/snapshot';
import type { Node } from '../../devicetree/node';
import { gateOf } from '../../kconfig/causes';
import { mainDriverOf } from '../../kconfig/drivers';
import type { KconfigContext } from '../../rules/kconfig/context';
import { describeStart } from '../../program/program';
import { programOfTree } from '../../program/programs';
import { needs, optionName } from '../../rules/kconfig/wording';
import { listOf } from '../../text/phrases';
import { startOrderOf } from '../topology/start-order';
import { deeper, line, type Story, type StoryLine } from './story';
import { reasonLines } from './symbol-story';

export function nodeStory(snapshot: Snapshot, kconfig: KconfigContext | undefined, node: Node): Story {
  const ordinal = ordinalsOf(snapshot.bound).get(node);
  const binding = snapshot.bound.bindingOf(node);
  const compatibles = listOf(
    node.compatibles.map((each) => `"${each}"`),
    'and',
  );
  const bindingText = binding?.file ? `Its binding is ${snapshot.shortPath(binding.file)}.` : 'No binding matches.';
  return {
    title: node.labels[0] ? `${node.labels[0]}: ${node.path}` : node.path,
    lines: [
      line(
        ordinal === undefined ? 'It is defined here.' : `Its device would be __device_dts_ord_${ordinal}.`,
        node.blocks[0]?.name.span,
      ),
      ...statusLines(node),
      node.compatibles.length > 0
        ? line(`It is compatible with ${compatibles}. ${bindingText}`, node.properties.get('compatible')?.nameSpan)
        : line('It has no compatible, so it is probably no device of its own.'),
      ...(kconfig && node.compatibles.length > 0 ? driverLines(kconfig, node) : []),
      ...startLines(snapshot, node),
    ],
  };
}

function startLines({ bound }: Snapshot, node: Node): StoryLine[] {
  const devices = programOfTree(bound)?.devices;
  const own = devices?.get(node);
  if (!own) return [];
  const needed = startOrderOf(bound)(node).flatMap((each) => devices?.get(each) ?? []);
  return [
    line(`It starts at ${describeStart(own)}.`, own.span),
    ...deeper(
      needed.map((each) =>
        line(`It needs ${each.node.displayName}, which starts at ${describeStart(each)}.`, each.span),
      ),
    ),
  ];
}

function statusLines(node: Node): StoryLine[] {
  const placeOf = (each: Node): StoryLine['place'] => each.properties.get('status')?.assignment.span;
  const own = node.isEnabled
    ? 'It is enabled.'
    : `It is ${node.status}, so it has no device. Add ${node.reference} { status = "okay"; }; to an overlay.`;
  const above = node.ancestors.filter((each) => !each.isEnabled);
  return [
    line(own, placeOf(node)),
    ...above.map((each) => line(`${each.displayName}, which it is on, is ${each.status}.`, placeOf(each))),
  ];
}

function driverLines(context: KconfigContext, node: Node): StoryLine[] {
  const { configuration } = context;
  const driver = mainDriverOf(configuration, node.compatibles);
  if (!driver)
    return [line('No Kconfig option depends on its compatible. Its driver, if there is one, is built by other means.')];
  const place = driver.entries[0]?.span;
  const reasons = deeper(reasonLines(context, driver, [driver]));
  if (configuration.levelOf(driver) > 0) return [line(`Its driver is on: ${optionName(driver)}=y.`, place), ...reasons];
  const causes = context.causesOf(gateOf(driver));
  const text = `Its driver is off, so code that uses the device will not link.`;
  return causes.length > 0
    ? [line(`${text} ${optionName(driver)} needs ${needs(context, causes, driver)}.`, place)]
    : [line(`${text}${driver.prompt === undefined ? '' : ` Set ${optionName(driver)}=y.`}`, place), ...reasons];
}
