import { colourOfBus } from '../../../drawing/palette';
import { titleOf } from '../../../drawing/wording';
import type { BusAddress, TopologyBus } from '../../../server/src/lsp/extensions';
import { button, element } from '../elements';
import { addDeviceButton, nodeButton, type Subject } from './subject';
import { badge, code, remark, row, sheet, table } from './tables';

/** The addresses that Zephyr's `i2c scan` tries. */
const FIRST = 0x04;
const LAST = 0x77;
const DIGITS = Array.from({ length: 16 }, (_, digit) => digit);

export function i2cTab(subject: Subject): Node[] {
  const sheets = subject.topology.buses.flatMap((bus) => sheetOf(bus, subject));
  if (sheets.length > 0) return [element('div', 'sheets', ...sheets)];
  return [remark(subject.search.isEmpty ? 'No I²C or I3C bus is enabled.' : 'No device matches.')];
}

function sheetOf({ controller, type, upstream, mode, addresses }: TopologyBus, subject: Subject): HTMLElement[] {
  const { nodes, search, showsDisabled } = subject;
  const node = nodes.get(controller);
  if (!addresses || !node || !(node.isActive || showsDisabled)) return [];
  const taken = addresses.filter(({ state, devices }) => devices.length > 0 && (state !== 'disabled' || showsDisabled));
  const found = taken.filter(
    ({ address, devices }) =>
      search.matchesNode(node) || devices.some((path) => search.matchesNode(nodes.get(path), `0x${hex(address)}`)),
  );
  if (found.length === 0 && !search.matchesNode(node)) return [];

  const behind = upstream === undefined ? undefined : `behind a mux on ${nodes.get(upstream)?.name ?? upstream}`;
  const note = [titleOf(type), node.speed, mode, behind, node.isActive ? undefined : 'disabled'];
  const byAddress = new Map(taken.map((each) => [each.address, each]));
  const lines = DIGITS.slice(0, 8).map((high) =>
    element(
      'tr',
      '',
      element('th', '', `${hex(high * 16)}:`),
      ...DIGITS.map((low) => element('td', '', cellOf(high * 16 + low, byAddress.get(high * 16 + low), subject))),
    ),
  );
  const rows = found.map(({ address, devices, state }) => {
    const names = devices.map((path) =>
      element(
        'div',
        '',
        nodeButton(subject, path),
        ' ',
        element('span', 'faint', nodes.get(path)?.compatible[0] ?? ''),
      ),
    );
    const mark = state === 'used' ? [] : [badge(state)];
    return row(state, code(`0x${hex(address)}`), element('div', 'uses', element('div', '', ...names), ...mark));
  });
  const add = addDeviceButton(subject, controller);
  return [
    sheet(
      nodeButton(subject, controller),
      note.filter(Boolean).join(' · '),
      table(`scan ${colourOfBus(type)}`, ['', ...DIGITS.map((digit) => digit.toString(16))], lines),
      rows.length > 0 ? table('answers', ['Address', 'Device'], rows) : remark('No device is on this bus.'),
      ...(add ? [element('p', 'actions', add)] : []),
    ),
  ];
}

function cellOf(address: number, taken: BusAddress | undefined, { nodes, choose }: Subject): Node | string {
  const [first] = taken?.devices ?? [];
  if (!taken || first === undefined) return address < FIRST || address > LAST ? '' : '--';
  const words = `0x${hex(address)}, ${taken.state}: ${taken.devices.map((path) => nodes.get(path)?.name ?? path).join(', ')}`;
  const cell = button(`cell ${taken.state}`, hex(address), words, () => choose(first));
  // The list under the grid has the same devices, for the keyboard.
  Object.assign(cell, { ariaLabel: words, tabIndex: -1 });
  cell.dataset.path = first;
  return cell;
}

function hex(address: number): string {
  return address.toString(16).padStart(2, '0');
}
