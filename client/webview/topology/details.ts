import { counted, fileName, gravest, problemsOf, statusOf, titleOf } from '../../../drawing/wording';
import type { Place, TopologyLink, TopologyNode, TopologyProblem } from '../../../server/src/lsp/extensions';
import { button, element, refill } from '../elements';
import { problemIcon } from './shapes';
import { addDeviceButton, nodeButton, placeButton, type Subject } from './subject';
import { badge, code, remark, type Cell } from './tables';

const KINDS: Record<TopologyLink['kind'], string> = {
  gpio: 'GPIO',
  interrupt: 'Interrupt',
  clock: 'Clock',
  dma: 'DMA',
  supply: 'Supply',
  other: 'Uses',
};

/** What only an editor can do. */
interface Editor {
  open(place: Place): void;
  toggle(node: TopologyNode): void;
}

/** All about the selected node. With none selected, what a reviewer asks first: the problems and the changes. */
export class Details {
  readonly element = element('aside', 'details');
  /** The form stays in the page while these are filled anew, so that it keeps the focus and what is typed. */
  private readonly above = element('div', 'part');
  private readonly below = element('div', 'part');
  private shown: string | undefined;

  constructor(
    private readonly editor: Editor | undefined,
    form: HTMLElement | undefined,
    private readonly close: () => void,
  ) {
    this.element.append(this.above, form ?? '', this.below);
    Object.assign(this.element, { ariaLabel: 'Details', tabIndex: -1 });
  }

  show(subject: Subject, node: TopologyNode | undefined): void {
    this.element.classList.toggle('overview', !node);
    refill(this.above, ...(node ? this.heading(node, subject) : overview(subject)));
    refill(this.below, ...(node ? [this.facts(node, subject)] : []));
    if (node?.path !== this.shown) this.element.scrollTop = 0;
    this.shown = node?.path;
  }

  private heading(node: TopologyNode, subject: Subject): Node[] {
    const { editor } = this;
    const verb = isEnabled(node) ? 'Disable' : 'Enable';
    const close = button('close', '×', 'Close (Escape)', this.close);
    close.ariaLabel = 'Close';
    const header = element(
      'header',
      '',
      element('h2', '', node.name),
      badge(node.isActive ? 'enabled' : 'disabled', statusOf(node)),
      ...(node.change ? [badge(node.change)] : []),
      element('span', 'spacer'),
      ...(editor ? [button('action', verb, `${verb} it in the overlay (E)`, () => editor.toggle(node))] : []),
      close,
    );
    const { driver, isActive, path } = node;
    const { send } = subject;
    const actions = [
      addDeviceButton(subject, path),
      send && isActive && driver?.isOn === false
        ? button('action', 'Turn the driver on', `Turn ${driver.option} on`, () =>
            send({ type: 'turnOn', option: driver.option }),
          )
        : undefined,
    ].filter((action) => action !== undefined);
    return [
      header,
      ...(node.description ? [remark(node.description)] : []),
      ...node.problems.map((problem) => problemLine(problem)),
      ...(actions.length > 0 ? [element('p', 'actions', ...actions)] : []),
    ];
  }

  private facts(node: TopologyNode, subject: Subject): HTMLElement {
    const { editor } = this;
    const { topology } = subject;
    const links = node.links.map(({ kind, property, target, detail, place }): Entry => {
      const words = element('span', 'faint', property);
      // A pin with no name of its own is called after its port.
      const port = `${subject.nodes.get(target)?.name} `;
      const cells = detail?.startsWith(port) ? `pin ${detail.slice(port.length)}` : (detail ?? '');
      return [KINDS[kind], [nodeButton(subject, target, place), ` ${cells} `, words]];
    });
    const starts = node.startsAfter.map((path, index) =>
      element('span', 'step', element('span', 'number', `${index + 1}`), nodeButton(subject, path)),
    );
    const users = topology.nodes.filter(
      (other) => other.isActive && other.links.some(({ target }) => target === node.path),
    );
    const bus = topology.buses.find(({ devices }) => devices.includes(node.path));
    const where = `${fileName(node.place.file)}:${node.place.line}`;
    return element(
      'div',
      'columns',
      definitions([
        ['Compatible', node.compatible.join(', ')],
        [
          bus ? `${titleOf(bus.type)} bus` : 'Inside',
          node.parent === undefined ? '' : nodeButton(subject, node.parent),
        ],
        ['Address', node.address ? code(node.address) : ''],
        ['Speed', node.speed ?? ''],
        ['Driver', driverOf(node, subject)],
        ...node.facts.map(({ name, value }): Entry => [name, value]),
      ]),
      definitions([...links, ['Starts after', starts], ['Used by', spaced(users, subject)]]),
      definitions([
        ['Changed', node.changedProperties.join(', ')],
        ['Also called', [...node.labels.filter((label) => label !== node.name), ...node.aliases].join(', ')],
        ['Path', code(node.path)],
        ['Source', editor ? button('link', where, node.place.file, () => editor.open(node.place)) : where],
      ]),
    );
  }
}

export function isEnabled(node: TopologyNode): boolean {
  return node.isActive || statusOf(node) === 'parent disabled';
}

type Entry = readonly [string, Cell];

/** Entries with no value are left out. */
function definitions(entries: readonly Entry[]): HTMLElement {
  const pairs = entries.flatMap(([name, value]) => {
    const parts = [value].flat().filter((part) => part !== '');
    return parts.length === 0 ? [] : [element('dt', '', name), element('dd', '', ...parts)];
  });
  return element('dl', '', ...pairs);
}

function driverOf({ driver }: TopologyNode, { topology }: Subject): Cell {
  if (driver) return [driver.isOn ? 'on ' : 'off ', element('span', 'faint code', driver.option)];
  return topology.hasKconfig ? '' : element('span', 'faint', 'Kconfig has not been read');
}

function spaced(nodes: readonly TopologyNode[], subject: Subject): (Node | string)[] {
  return nodes.flatMap(({ path }, index) => [index > 0 ? ', ' : '', nodeButton(subject, path)]);
}

function problemLine(problem: TopologyProblem, about?: HTMLElement): HTMLElement {
  const severity = gravest([problem]);
  const name = about?.textContent ?? '';
  const rest = problem.message.startsWith(`${name} `) ? problem.message.slice(name.length) : `: ${problem.message}`;
  const words = element(
    'span',
    '',
    ...(about ? [about, rest] : [problem.message]),
    ' ',
    element('span', 'faint rule', problem.code),
  );
  return element('p', 'problem', ...(severity ? [problemIcon(severity)] : []), words);
}

function overview(subject: Subject): Node[] {
  const { nodes, buses } = subject.topology;
  const active = nodes.filter(({ isActive }) => isActive);
  const isActive = (path: string): boolean => subject.nodes.get(path)?.isActive === true;
  const problems = problemsOf(subject.topology).map(({ node, problem }) =>
    problemLine(problem, node ? nodeButton(subject, node.path, problem.place) : placeButton(subject, problem.place)),
  );
  const changed = nodes.filter(({ change }) => change === 'changed');
  const added = nodes.filter(({ change }) => change === 'added');
  const changes = changed.map(({ path, changedProperties }) =>
    element('p', '', nodeButton(subject, path), ' ', element('span', 'faint', changedProperties.join(', '))),
  );
  const section = (title: string, content: readonly Node[]): Node[] =>
    content.length === 0 ? [] : [element('h3', '', title), ...content];
  const devices = buses.flatMap((bus) => bus.devices).filter(isActive);
  return [
    element('header', '', element('h2', '', 'Overview')),
    remark(
      `${active.length} of ${counted(nodes.length, 'node')} enabled, with ${counted(devices.length, 'device')} on buses.`,
    ),
    ...section('Problems', problems.length > 0 ? problems : [remark('None.')]),
    ...section('Changed from the bare board', changes),
    ...section('Added', added.length > 0 ? [element('p', '', ...spaced(added, subject))] : []),
    element('p', 'remark hint', 'Select a node to see its links, and what must start before it.'),
  ];
}
