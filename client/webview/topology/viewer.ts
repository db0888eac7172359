import { nearestAmong } from '../../../drawing/finding';
import { shownPaths } from '../../../drawing/outline';
import { counted, fileName, gravest, problemsOf } from '../../../drawing/wording';
import type { Place, Topology, TopologyNode } from '../../../server/src/lsp/extensions';
import type { FromTopologyPage, TopologyPageState } from '../../src/page-messages';
import { button, element, refill } from '../elements';
import { Details, isEnabled } from './details';
import { i2cTab } from './i2c-tab';
import { memoryTab } from './memory-tab';
import { Picture } from './picture';
import { pinsTab } from './pins-tab';
import { Search } from './search';
import { SettingsForm } from './settings-form';
import { problemIcon } from './shapes';
import type { Subject } from './subject';
import { Tabs } from './tabs';

const TABS = ['Topology', 'Pins', 'I²C', 'Memory'] as const;
type Tab = (typeof TABS)[number];
const TABLES = { Pins: pinsTab, 'I²C': i2cTab, Memory: memoryTab };

/** VS Code. An exported page has none. */
interface Host {
  readonly send: (message: FromTopologyPage) => void;
  remember(state: TopologyPageState): void;
}

/** The whole page: its tabs, its search and its selection, which all outlast a new topology. */
export class Viewer {
  private readonly title = element('h1', '');
  private readonly build = element('span', 'faint');
  private readonly problems = button('link problems', '', 'Go to the next problem', () => this.showProblem());
  private readonly tabs = new Tabs(TABS, (tab) => this.showTab(tab));
  private readonly words = element('input', '');
  private readonly found = element('span', 'found faint');
  private readonly disabled = element('input', '');
  private readonly picture = new Picture({ select: (path) => this.select(path), enter: () => this.open(true) });
  private readonly tables = element('div', 'tables');
  readonly stage = element('div', 'stage', this.picture.element, this.tables);
  private readonly details: Details;
  readonly form: SettingsForm | undefined;
  readonly header = element(
    'header',
    'top',
    element('div', 'headline', this.title, this.build, this.problems),
    element(
      'div',
      'tools',
      this.tabs.element,
      element('div', 'search', this.words, this.found),
      element('label', '', this.disabled, 'Disabled'),
    ),
  );
  readonly main = element('main', '', this.stage);

  private subject: Subject | undefined;
  private tab: Tab = 'Topology';
  private selected: string | undefined;
  private cursor: string | undefined;
  /** Where the last click led, if it was on a node. */
  private clicked: Place | undefined;

  constructor(
    private readonly host: Host | undefined,
    state: TopologyPageState,
  ) {
    const editor = host && {
      open: (place: Place) => this.open(true, place),
      toggle: (node: TopologyNode) => this.toggle(node),
    };
    this.form = host && new SettingsForm(host.send);
    this.details = new Details(editor, this.form?.element, () => {
      this.select(undefined);
      this.focus();
    });
    this.main.append(this.details.element);
    this.picture.element.append(this.picture.zoom);
    Object.assign(this.words, { type: 'search', placeholder: 'Search', ariaLabel: 'Search', spellcheck: false });
    Object.assign(this.disabled, {
      type: 'checkbox',
      checked: state.showsDisabled === true,
      ariaLabel: 'Show disabled nodes',
    });
    this.found.role = 'status';
    this.stage.role = 'tabpanel';
    this.tables.tabIndex = 0;
    this.words.addEventListener('input', () => {
      this.show();
      this.picture.reveal(this.matches()[0]?.path);
    });
    this.disabled.addEventListener('change', () => this.show());
    this.main.addEventListener('click', (event) => this.noteClick(event), { capture: true });
    this.selected = state.selected;
    this.tab = TABS.find((tab) => tab === state.tab) ?? this.tab;
  }

  show(topology = this.subject?.topology): void {
    if (!topology) return;
    const before = this.subject?.topology;
    this.subject = {
      topology,
      nodes: new Map(topology.nodes.map((node) => [node.path, node])),
      search: new Search(this.words.value),
      showsDisabled: this.disabled.checked,
      choose: (path, place) => {
        this.select(path);
        this.open(false, place);
        this.clicked = place ?? this.node?.place;
      },
      send: this.host?.send,
    };
    if (topology !== before) this.showHeadline(topology);
    this.showFound(this.subject);
    this.showTab(this.tab);
    this.picture.show(this.subject, before !== undefined && !isSameBuild(before, topology));
  }

  showCursor(path: string | undefined): void {
    if (path === this.cursor) return;
    this.cursor = path;
    this.mark();
    this.picture.reveal(path);
    this.tables.querySelector('.cursor')?.scrollIntoView({ block: 'nearest' });
  }

  focus(): void {
    if (this.tab === 'Topology') this.picture.focus();
    else this.tables.focus();
  }

  shortcutFor(chord: string): (() => void) | undefined {
    if (this.form?.isTyping) return chord === 'escape' ? () => this.leaveForm() : undefined;
    if (chord === 'Mod+f' || (chord === '/' && !this.isTyping)) return () => this.words.select();
    if (chord === 'escape') return () => this.escape();
    if (this.isTyping) {
      const step = chord === 'enter' ? 1 : chord === 'Shift+enter' ? -1 : undefined;
      return step && (() => this.selectNext(step > 0 ? this.matches() : this.matches().reverse()));
    }
    const [tab, node] = [TABS[Number(chord) - 1], this.node];
    if (tab)
      return () => {
        this.showTab(tab);
        this.focus();
      };
    if (chord === 'd') return () => this.disabled.click();
    if (chord === 'e' && node) return () => this.toggle(node);
    return this.tab === 'Topology' ? this.picture.shortcutFor(chord) : undefined;
  }

  private get isTyping(): boolean {
    return document.activeElement === this.words;
  }

  private get node(): TopologyNode | undefined {
    return this.subject?.nodes.get(this.selected ?? '');
  }

  /** The first click of two opens the details, so the second may land on anything, even on Disable. */
  private noteClick(event: MouseEvent): void {
    if (event.detail > 1 && this.clicked) {
      event.stopPropagation();
      this.open(true, this.clicked);
    } else this.clicked = undefined;
  }

  private leaveForm(): void {
    this.form?.discard();
    this.focus();
  }

  private escape(): void {
    if (this.isTyping || !this.node) {
      this.words.value = '';
      this.show();
    } else this.select(undefined);
    this.focus();
  }

  private select(path: string | undefined): void {
    this.selected = path;
    this.showSelection();
    this.picture.reveal(path);
  }

  private selectNext(nodes: readonly TopologyNode[]): void {
    const next = nodes[(nodes.findIndex(({ path }) => path === this.selected) + 1) % nodes.length];
    if (next) this.select(next.path);
  }

  private open(takesFocus: boolean, place = this.node?.place): void {
    if (place) this.host?.send({ type: 'open', place, takesFocus });
  }

  private toggle(node: TopologyNode): void {
    this.host?.send({ type: 'setStatus', path: node.path, isEnabled: !isEnabled(node) });
  }

  private showProblem(): void {
    const { nodes = [], otherProblems } = this.subject?.topology ?? {};
    const troubled = nodes.filter(({ problems }) => gravest(problems));
    if (troubled.length > 0) this.selectNext(troubled);
    else this.subject?.choose(undefined, otherProblems?.[0]?.place);
  }

  private matches(showsDisabled = this.disabled.checked): TopologyNode[] {
    if (!this.subject || this.subject.search.isEmpty) return [];
    const { topology, search } = this.subject;
    const shown = shownPaths(topology, showsDisabled);
    return topology.nodes.filter((node) => shown.has(node.path) && search.matchesNode(node));
  }

  private showHeadline(topology: Topology): void {
    const { model, board, shields, application, image } = topology;
    const { host } = this;
    const pick = host && board && button('link', board, 'Select a board', () => host.send({ type: 'pickBoard' }));
    const rest = [...shields, ...(application === undefined ? [] : [fileName(application)]), ...(image ? [image] : [])];
    this.title.textContent = model ?? board ?? 'Topology';
    refill(this.build, element('span', '', pick || (board ?? ''), ...rest.map((each) => ` · ${each}`)));
    const problems = problemsOf(topology).map(({ problem }) => problem);
    const severity = gravest(problems);
    this.problems.hidden = !severity;
    if (severity) this.problems.replaceChildren(problemIcon(severity), counted(problems.length, 'problem'));
  }

  private showFound({ search }: Subject): void {
    const [shown, all] = [this.matches().length, this.matches(true).length];
    const more = button('link', `+${all - shown} disabled`, 'Show disabled nodes', () => this.disabled.click());
    this.found.replaceChildren(...(search.isEmpty ? [] : [`${shown} found `, ...(all > shown ? [more] : [])]));
  }

  private showTab(tab: Tab): void {
    const isNew = tab !== this.tab;
    this.tab = this.stage.ariaLabel = tab;
    this.tabs.show(tab);
    // Not `hidden`, which would lose the picture's scroll position.
    this.picture.element.classList.toggle('behind', tab !== 'Topology');
    this.tables.hidden = tab === 'Topology';
    this.found.hidden = tab !== 'Topology';
    refill(this.tables, ...(tab !== 'Topology' && this.subject ? TABLES[tab](this.subject) : []));
    if (isNew) this.tables.scrollTop = 0;
    this.showSelection();
  }

  private showSelection(): void {
    if (this.subject) this.details.show(this.subject, this.node);
    this.form?.turnTo(this.node?.path);
    this.mark();
    this.host?.remember({ tab: this.tab, selected: this.selected, showsDisabled: this.disabled.checked });
  }

  private mark(): void {
    this.picture.mark(this.selected, this.cursor);
    const named = [...this.tables.querySelectorAll<HTMLElement>('[data-path]')];
    const cursor = nearestAmong(new Map(named.map((each) => [each.dataset.path ?? '', each])), this.cursor);
    for (const each of named) {
      each.classList.toggle('selected', each.dataset.path === this.selected);
      each.classList.toggle('cursor', each.dataset.path === cursor);
    }
  }
}

export function isSameBuild(a: Topology, b: Topology): boolean {
  return a.board === b.board && a.application === b.application;
}
