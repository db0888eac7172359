/** Reports a pin that two enabled nodes use. */
import type { Node } from '../../../../devicetree/node';
import type { Claim } from '../../../../hardware/pins/claims';
import { isConnector, pinsOfConnector } from '../../../../hardware/pins/connectors';
import { memo } from '../../../../text/memo';
import { listOf } from '../../../../text/phrases';
import type { Context } from '../../../context';
import { rewiring } from '../../../fixes/authored';
import { movesOf } from '../../../fixes/in-place/moves';
import { setStatus } from '../../../fixes/node-edits';
import type { Finding, DevicetreeRule } from '../../../rule';
import { canBeDisabled } from '../giving-way';
import { conflictsIn, type Conflict } from './conflicts';

export const pinConflict: DevicetreeRule = {
  code: 'pin-conflict',
  explanation:
    'Two enabled nodes use one pin, through `*-gpios`, a hog or pinctrl, and your files have a part in it. ' +
    'Where that may be meant, it is only information. In Linux, two nodes request one GPIO line.',
  dialects: ['zephyr'],
  *check(context) {
    for (const group of byMistake(conflictsIn(context))) {
      const warnings = group.filter(({ severity }) => severity === 'warning');
      const [first] = warnings.length > 0 ? warnings : group;
      if (first) yield findingOf(context, first, warnings.length > 0 ? warnings : group);
    }
  },
};

/** All that two nodes share is one mistake, and so is all that one place in the text causes. */
function byMistake(conflicts: readonly Conflict[]): Iterable<Conflict[]> {
  const placeOfPair = new Map<string, string>();
  const groups = new Map<string, Conflict[]>();
  for (const conflict of conflicts.toSorted((a, b) => a.contribution.span.start - b.contribution.span.start)) {
    const { own, other, contribution, severity } = conflict;
    const pair = `${own.node.path} ${other.node.path} ${severity}`;
    const place = memo(placeOfPair, pair, () => `${contribution.span.start} ${contribution.span.source.path}`);
    memo(groups, place, () => []).push(conflict);
  }
  return groups.values();
}

function findingOf(
  context: Context,
  { own, contribution, severity }: Conflict,
  conflicts: readonly Conflict[],
): Finding {
  const pins = [...new Set(conflicts.map((each) => nameOf(context, each)))];
  const others = [...new Set(conflicts.map(({ other }) => other.node))];
  const users = others.map((node) => {
    const claims = conflicts.flatMap(({ other }) => (other.node === node ? other : []));
    return `${node.displayName} (${usesIn(claims)})`;
  });
  const spare = others.filter((node) => canBeDisabled(context, node, own.node));
  const [name, isOne] = [own.node.displayName, pins.length === 1];
  const fact = `${isOne ? 'is' : 'are'} also used by ${listOf(users, 'and', 4)}`;
  const move = contribution.deed === 'enabled' ? `Give ${name}` : 'Choose';
  const orDisable = spare.length === others.length ? `, or disable ${namesOf(spare)}` : '';
  const cure =
    severity === 'warning'
      ? `${move} ${isOne ? 'another pin' : 'other pins'}${orDisable}.`
      : 'That works only if they are meant to share, or are not used together.';
  return {
    severity,
    message:
      contribution.deed === 'enabled'
        ? `${name} takes ${listOf(pins, 'and', 6)}, which ${fact}. ${cure}`
        : `${listOf(pins, 'and', 6)} ${fact}. ${cure}`,
    places: [contribution.span],
    node: own.node,
    related: conflicts.flatMap((each) =>
      [each.other, ...(each.contribution.deed === 'enabled' ? [each.own] : [])].map((claim) => ({
        span: claim.pick ?? claim.span,
        message: `${claim.node.displayName} takes ${claim.pin.name} here`,
        party: claim.node.path,
      })),
    ),
    fixes: () => [
      ...(isOne || own.kind !== 'pinctrl' ? movesOf(context, own, contribution.span) : [rewiring(context, own.node)]),
      ...spare.map((node) => setStatus(context, [node], 'disabled', false)),
    ],
  };
}

function namesOf(nodes: readonly Node[]): string {
  return listOf(
    nodes.map(({ displayName }) => displayName),
    'and',
    4,
  );
}

/** Names the pin, and adds its name on a connector where one of the two nodes reaches it that way. */
function nameOf({ bound }: Context, { own, other }: Conflict): string {
  const connector = [own, other].map(({ specifier }) => specifier?.provider).find((node) => node && isConnector(node));
  const entry = connector && pinsOfConnector(bound, connector).find(({ pin }) => pin.key === own.pin.key);
  const alias = entry ? `${connector.displayName} ${entry.name}` : own.pin.pad;
  return alias === undefined ? own.pin.name : `${own.pin.name} (${alias})`;
}

/** Returns text such as `cs-gpios; pinctrl-0: SCK and MISO`. */
function usesIn(claims: readonly Claim[]): string {
  const signals = new Map<string, Set<string>>();
  for (const { kind, signal, property, state } of claims) {
    const where = {
      gpio: signal,
      analog: signal,
      hog: 'a hog',
      pinctrl: state === undefined ? property.name : `${state} state`,
    }[kind];
    const list = memo(signals, where, () => new Set());
    if (kind === 'pinctrl' && signal !== '') list.add(signal);
  }
  return Array.from(signals, ([where, list]) =>
    list.size > 0 ? `${where}: ${listOf([...list], 'and', 4)}` : where,
  ).join('; ');
}
