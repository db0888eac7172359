import { counted } from '../../../drawing/wording';
import type { PinRow, PinTable } from '../../../server/src/lsp/extensions';
import { element } from '../elements';
import { problemIcon } from './shapes';
import { nodeButton, type Subject } from './subject';
import { badge, code, remark, row, sheet, table } from './tables';

const STATES: readonly PinRow['state'][] = ['free', 'used', 'shared', 'conflict', 'reserved'];

export function pinsTab(subject: Subject): Node[] {
  const { ports, connectors, undecoded } = subject.topology.pins;
  const sheets = (title: string, tables: readonly PinTable[], isPort: boolean): Node[] => {
    const shown = tables
      .filter(({ isActive, pins }) => isActive || subject.showsDisabled || pins.some(({ uses }) => uses.length > 0))
      .flatMap((each) => sheetOf(each, isPort, subject));
    return shown.length === 0 ? [] : [element('h3', '', title), element('div', 'sheets', ...shown)];
  };
  const content = [...sheets('Ports', ports, true), ...sheets('Connectors', connectors, false)];
  if (content.length === 0)
    return [remark(subject.search.isEmpty ? 'This build has no GPIO ports.' : 'No pin matches.')];
  const names = undecoded.map((path) => subject.nodes.get(path)?.name ?? path).join(', ');
  const doubt = `The pinctrl of ${names} is in an encoding that is not known, so a pin shown as free may be in use.`;
  const key = element(
    'div',
    'key',
    ...STATES.map((state) => element('span', '', element('span', `cell ${state}`, '0'), state)),
  );
  key.ariaHidden = 'true';
  return [...(undecoded.length > 0 ? [element('p', 'problem', problemIcon('warning'), doubt)] : []), key, ...content];
}

function sheetOf({ path, name, isActive, pins }: PinTable, isPort: boolean, subject: Subject): HTMLElement[] {
  const { search, nodes } = subject;
  const found = pins.filter((pin) => {
    const words = [name, pin.name, pin.state, ...pin.alsoKnownAs];
    return (
      search.matches(...words) || pin.uses.some((use) => search.matchesNode(nodes.get(use.node), use.signal, ...words))
    );
  });
  if (found.length === 0) return [];
  const count = (state: PinRow['state']): number => pins.filter((pin) => pin.state === state).length;
  const note = [
    isActive ? '' : 'disabled',
    `${count('free')} of ${counted(pins.length, 'pin')} free`,
    count('conflict') > 0 ? counted(count('conflict'), 'conflict') : '',
  ];
  // A port's free pins are in its strip. A connector is read pin by pin.
  const listed = isPort && search.isEmpty ? found.filter(({ state }) => state !== 'free') : found;
  const headings = ['Pin', 'Used by', isPort ? 'Also' : 'Port pin'];
  return [
    sheet(
      path !== undefined && nodes.has(path) ? nodeButton(subject, path) : name,
      note.filter(Boolean).join(' · '),
      ...(isPort ? [element('div', 'strip', ...pins.map(cellOf))] : []),
      ...(listed.length > 0
        ? [
            table(
              'pins',
              headings,
              listed.map((pin) => rowOf(pin, subject)),
            ),
          ]
        : []),
    ),
  ];
}

function cellOf({ number, name, state, alsoKnownAs }: PinRow): HTMLElement {
  const cell = element('span', `cell ${state}`, `${number}`);
  cell.role = 'img';
  cell.title = cell.ariaLabel = `${[name, ...alsoKnownAs].join(', ')}: ${state}`;
  return cell;
}

function rowOf({ name, alsoKnownAs, state, uses }: PinRow, subject: Subject): HTMLElement {
  const users = uses.map(({ node, kind, signal, place }) =>
    element('div', '', nodeButton(subject, node, place), ' ', element('span', 'faint', signal || kind)),
  );
  const mark = state === 'used' ? [] : [state === 'free' ? element('span', 'faint', state) : badge(state)];
  return row(state, code(name), element('div', 'uses', element('div', '', ...users), ...mark), alsoKnownAs.join(', '));
}
