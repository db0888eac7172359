/** Lists the pins of each GPIO port and connector, with their uses. */
import type { Node } from '../../devicetree/node';
import { isActive } from '../../hardware/activity';
import { availabilityOf, type Standing } from '../../hardware/pins/availability';
import { pinClaimsOf, type Claim } from '../../hardware/pins/claims';
import { isConnector, pinsOfConnector } from '../../hardware/pins/connectors';
import type { Pin } from '../../hardware/pins/pin';
import { pinAt } from '../../hardware/pins/pin-name';
import { lineNameOf, portsOf } from '../../hardware/pins/port-limits';
import { conflictsIn } from '../../rules/checks/hardware/pins/conflicts';
import type { Context } from '../../rules/context';
import { memo } from '../../text/memo';
import { placeOf } from '../place';
import { slotName } from '../../rules/fixes/in-place/pin-slot';
import type { PinRow, PinTable, PinTables, PinUse } from './topology';

export function pinTablesOf(context: Context): PinTables {
  const { bound, tree } = context;
  const pinClaims = pinClaimsOf(context.snapshot);
  const availability = availabilityOf(context.snapshot);
  const conflicts = new Set(
    conflictsIn(context).flatMap(({ severity, own }) => (severity === 'warning' ? own.pin.key : [])),
  );
  const row = (pin: Pin, alsoKnownAs: readonly (string | undefined)[]): PinRow => {
    const claims = availability.claimsOn(pin);
    const standing = availability.standingOf(pin);
    return {
      number: pin.number,
      name: pin.name,
      pad: pin.pad,
      alsoKnownAs: [...new Set(alsoKnownAs)].filter((name) => name !== undefined),
      state: conflicts.has(pin.key) ? 'conflict' : stateOf(standing, claims),
      keptFor: availability.purposeOf(pin),
      isDebug: standing === 'debug' || undefined,
      uses: claims.map(useOf),
    };
  };

  const connectors = tree.nodes.filter(isConnector).map((connector) =>
    tableOf(
      connector,
      pinsOfConnector(bound, connector).map(({ number, name, pin }) => ({
        ...row(pin, [pin.name, pin.pad]),
        number,
        name,
      })),
    ),
  );

  const claimed = [...pinClaims.byPin().values()].flatMap(([claim]) => claim?.pin ?? []);
  const ports = portsOf(tree).map((port) => {
    const pins = [...availability.pinsOf(port), ...claimed.filter((pin) => pin.port === port)];
    const rows = [...new Set(pins.map(({ number }) => number))]
      .sort((a, b) => a - b)
      .map((number) => pinAt(bound, port, number))
      .map((pin) => row(pin, [pin.pad, lineNameOf(port, pin.number), ...availability.headerNamesOf(pin)]));
    return tableOf(port, rows);
  });
  const others = claimed.filter(({ port }) => !port).map((pin, number) => ({ ...row(pin, []), number }));

  return {
    ports: [...ports, { name: 'Other pins', isActive: true, pins: others }].filter(({ pins }) => pins.length > 0),
    connectors: connectors.filter(({ pins }) => pins.length > 0),
    undecoded: tree.nodes.filter((node) => isActive(node) && pinClaims.isUndecoded(node)).map(({ path }) => path),
  };
}

/** Returns the pins in use. A pad that several ports can drive is in each of their tables, and is given once. */
export function usedPinsIn({ ports }: PinTables): PinRow[] {
  const byPad = new Map<string | PinRow, PinRow>();
  for (const pin of ports.flatMap(({ pins }) => pins)) if (pin.uses.length > 0) memo(byPad, pin.pad ?? pin, () => pin);
  return [...byPad.values()];
}

function tableOf(node: Node, pins: readonly PinRow[]): PinTable {
  return { path: node.path, name: node.displayName, isActive: isActive(node), pins };
}

function stateOf(standing: Standing, claims: readonly Claim[]): PinRow['state'] {
  // Muxing a pad as a GPIO, for the node that then uses it, is one use.
  const users = claims.filter(({ kind, mode }) => kind !== 'pinctrl' || mode !== 'gpio');
  if (new Set(users.map(({ node }) => node)).size > 1) return 'shared';
  if (standing === 'absent' && claims.length > 0) return 'used';
  return standing === 'free' || standing === 'used' ? standing : 'reserved';
}

function useOf({ node, kind, pin, signal, state, span, pick }: Claim): PinUse {
  return {
    node: node.path,
    kind,
    signal: state === undefined ? signal : `${signal} (${state})`.trimStart(),
    slot: (kind === 'gpio' || kind === 'pinctrl') && signal !== '' ? slotName({ signal, pin }) : undefined,
    place: placeOf(pick ?? span),
  };
}
