import { counted } from '../../../drawing/wording';
import type { PinRow, PinTable } from '../../../server/src/lsp/extensions';
import { button, element } from '../elements';
import { problemIcon } from './shapes';
import { nodeButton, type Subject } from './subject';
import { badge, code, remark, row, sheet, table } from './tables';

const STATES = ['free', 'used', 'shared', 'conflict', 'reserved', 'debug'] as const;

export function pinsTab(subject: Subject): Node[] {
  const { ports, connectors, undecoded } = subject.topology.pins;
  const sheets = (title: string, tables: readonly PinTable[], isPort: boolean): Node[] => {
    const shown = tables
      .filter(({ isActive, pins }) => isActive || subject.showsDisabled || pins.some(({ uses }) => uses.length > 0))
      .sort((a, b) => a.name.localeCompare(b.name, 'en', { numeric: true }))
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
    ...STATES.map((state) => element('span', '', element('span', `cell ${state}`), state)),
  );
  key.ariaHidden = 'true';
  if (subject.send) key.append(element('span', 'tip', 'Click a free pin to use it.'));
  return [...(undecoded.length > 0 ? [element('p', 'problem', problemIcon('warning'), doubt)] : []), key, ...content];
}

function sheetOf({ path, name, isActive, pins }: PinTable, isPort: boolean, subject: Subject): HTMLElement[] {
  const { search, nodes } = subject;
  const found = pins.filter((pin) => {
    const words = [name, pin.name, stateOf(pin), pin.keptFor, ...pin.alsoKnownAs];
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
      ...(isPort ? [element('div', 'strip', ...pins.map((pin) => cellOf(pin, subject)))] : []),
      ...(listed.length > 0
        ? [
            table(
              'pins',
              headings,
              listed.map((pin) => rowOf(pin, isPort, subject)),
            ),
          ]
        : []),
    ),
  ];
}

function stateOf({ state, isDebug }: PinRow): (typeof STATES)[number] {
  return isDebug && state === 'reserved' ? 'debug' : state;
}

function cellOf(pin: PinRow, { send }: Subject): HTMLElement {
  const { number, name, alsoKnownAs, keptFor } = pin;
  const use = send && pin.state === 'free' && (() => send({ type: 'usePin', pin: name }));
  const cell = use ? button('cell free', `${number}`, '', use) : element('span', `cell ${stateOf(pin)}`, `${number}`);
  if (!use) cell.role = 'img';
  cell.title =
    cell.ariaLabel = `${[name, ...alsoKnownAs].join(', ')}: ${[stateOf(pin), keptFor ?? []].flat().join(', ')}`;
  // A pin that the package lacks leaves a gap.
  cell.style.gridColumn = `${(number % 16) + 1}`;
  return cell;
}

/** On a port, a pad's name leads, since schematics and pinctrl use that one. */
function rowOf(pin: PinRow, isPort: boolean, subject: Subject): HTMLElement {
  const { name, pad, alsoKnownAs, uses, keptFor } = pin;
  const state = stateOf(pin);
  const { send, nodes } = subject;
  const users = uses.map(({ node: path, kind, signal, slot, place }) => {
    const words = `Move ${nodes.get(path)?.name ?? path} ${signal}`;
    const move =
      send && slot !== undefined && button('link move', 'Move…', words, () => send({ type: 'pickPin', path, slot }));
    if (move) move.ariaLabel = words;
    return element(
      'div',
      '',
      nodeButton(subject, path, place),
      ' ',
      element('span', 'faint', signal || kind),
      move || '',
    );
  });
  const marks: HTMLElement[] =
    state === 'used' ? [] : [state === 'free' ? element('span', 'faint', state) : badge(state)];
  const own = (isPort ? name : alsoKnownAs[0]) ?? name;
  if (send && state === 'free')
    marks.push(button('link move', 'Use…', `Put a signal on ${own}`, () => send({ type: 'usePin', pin: own })));
  if (keptFor !== undefined && uses.length === 0) marks.push(element('span', 'faint purpose', keptFor));
  const [first = name, ...others] = new Set([...(isPort && pad ? [pad] : []), name, ...alsoKnownAs]);
  return row(
    state,
    code(first),
    element('div', 'uses', element('div', '', ...users), ...marks),
    others.map((each) => element('div', '', each)),
  );
}
