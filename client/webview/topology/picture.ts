/** Shows the block diagram in the Topology tab, with its selection, its links and its zoom. */
import { grown, NOTHING, shape, type Box, type Figure, type Point } from '../../../drawing/figure';
import { boxesOf, nearestAmong, neighbour } from '../../../drawing/finding';
import { SANS } from '../../../drawing/lettering';
import { linksOf } from '../../../drawing/links';
import { NARROWEST, sceneOf, viewToFit, type View } from '../../../drawing/scene';
import { button, element } from '../elements';
import { rendered } from './shapes';
import type { Subject } from './subject';
import { Viewport } from './viewport';

const WIDEST = 1500;
/** The zoom buttons cover this much of the pane's top. */
const ZOOM_BAR = 32;
const ZOOM_STEP = 1.25;
const ARROWS = new Map(
  Object.entries({
    arrowleft: { x: -1, y: 0 },
    arrowright: { x: 1, y: 0 },
    arrowup: { x: 0, y: -1 },
    arrowdown: { x: 0, y: 1 },
  }),
);

interface PictureEvents {
  select(path: string | undefined): void;
  /** Goes to the selected node's source, and gives the editor the focus. */
  enter(): void;
}

export class Picture {
  private readonly base = rendered(shape('g', {}));
  private readonly overlay = rendered(shape('g', { class: 'overlay', 'aria-hidden': 'true' }));
  private readonly rings = rendered(shape('g', { class: 'overlay' }));
  private readonly svg = rendered(shape('svg', { 'font-family': SANS, role: 'presentation' }));
  private readonly percent = button('percent', '', 'Fit the width (0)', () => this.fit('width'));
  private readonly viewport = new Viewport(
    this.svg,
    (scale) => (this.percent.textContent = `${Math.round(scale * 100)}%`),
  );
  readonly element = element('div', 'picture', this.viewport.element);
  readonly zoom = element(
    'div',
    'zoom',
    button('', '−', 'Zoom out (-)', () => this.viewport.zoomBy(1 / ZOOM_STEP)),
    this.percent,
    button('', '+', 'Zoom in (+)', () => this.viewport.zoomBy(ZOOM_STEP)),
    button('', 'Fit', 'Fit the whole picture (F)', () => this.fit('all')),
  );

  private subject: Subject | undefined;
  private scene: Figure = NOTHING;
  private boxes = new Map<string, Box>();
  private selected: string | undefined;
  private cursor: string | undefined;
  /** The picture is laid out again only when one of these changes. */
  private wanted: readonly unknown[] = [];
  /** Fit chooses a layout, which stays until the width is fitted again. */
  private fitted: View | undefined;

  constructor(private readonly events: PictureEvents) {
    const pane = this.viewport.element;
    this.svg.append(this.rings, this.base, this.overlay);
    Object.assign(pane, { tabIndex: 0, role: 'listbox', ariaLabel: 'Hardware. Arrow keys move between nodes.' });
    for (const control of this.zoom.children) control.ariaLabel = control.getAttribute('title');
    this.svg.addEventListener('click', ({ target }) => {
      const path = target instanceof Element ? target.closest<SVGElement>('.node')?.dataset.path : undefined;
      if (path === undefined) events.select(undefined);
      else this.subject?.choose(path);
    });
    new ResizeObserver(() => this.update()).observe(pane);
  }

  show(subject: Subject, isAnotherBuild: boolean): void {
    this.subject = subject;
    if (isAnotherBuild) {
      this.boxes = new Map();
      this.viewport.element.scrollTo(0, 0);
    }
    this.update();
  }

  focus(): void {
    this.viewport.element.focus();
  }

  mark(selected: string | undefined, cursor: string | undefined): void {
    const isNew = selected !== this.selected;
    [this.selected, this.cursor] = [selected, cursor];
    this.drawRings();
    if (isNew) this.drawLinks();
  }

  reveal(path: string | undefined): void {
    const box = this.boxes.get(nearestAmong(this.boxes, path) ?? '');
    if (box) this.viewport.reveal(grown({ ...box, y: box.y - ZOOM_BAR, height: box.height + ZOOM_BAR }, 12));
  }

  shortcutFor(chord: string): (() => void) | undefined {
    const direction = ARROWS.get(chord);
    if (document.activeElement === this.viewport.element) {
      if (direction) return () => this.step(direction);
      if (chord === 'enter') return () => this.events.enter();
    }
    if (chord === '+' || chord === '=') return () => this.viewport.zoomBy(ZOOM_STEP);
    if (chord === '-') return () => this.viewport.zoomBy(1 / ZOOM_STEP);
    if (chord === '0') return () => this.fit('width');
    return chord === 'f' ? () => this.fit('all') : undefined;
  }

  private step(direction: Point): void {
    const from = this.boxes.get(this.selected ?? '');
    const next = from
      ? neighbour(this.boxes, from, direction)
      : (nearestAmong(this.boxes, this.cursor) ?? this.topmost());
    if (next !== undefined) this.events.select(next);
  }

  private fit(what: 'width' | 'all'): void {
    const { clientWidth: width, clientHeight: height } = this.viewport.element;
    const { subject } = this;
    this.fitted =
      subject && what === 'all' ? viewToFit(subject.topology, this.usualView(), { width, height }) : undefined;
    this.update();
    if (what === 'all') this.viewport.fitAll();
    else this.viewport.fitWidth();
  }

  private usualView(): View {
    const width = Math.min(WIDEST, Math.max(NARROWEST, this.viewport.element.clientWidth));
    return { width, showsDisabled: this.subject?.showsDisabled === true };
  }

  /** The picture is laid out for the pane's width, so that it can be read without zooming. */
  private update(): void {
    const { subject } = this;
    const { clientWidth } = this.viewport.element;
    if (!subject || clientWidth === 0) return;
    const view = { ...(this.fitted ?? this.usualView()), showsDisabled: subject.showsDisabled };
    const wanted = [subject.topology, view.width, view.wingShare, view.showsDisabled];
    this.dimOthers();
    if (wanted.every((each, index) => each === this.wanted[index])) return this.viewport.resize();
    this.wanted = wanted;
    this.draw(sceneOf(subject.topology, view));
  }

  /** A node that the user is looking at keeps its place on the screen, whatever has moved above it. */
  private draw(scene: Figure): void {
    const { element: pane, visible } = this.viewport;
    const anchor = [this.selected, this.cursor, this.topmost()].find((path) => this.isInSight(path)) ?? '';
    const [before, isFirst] = [this.boxes.get(anchor), this.boxes.size === 0];
    const cursorWasOn = nearestAmong(this.boxes, this.cursor);
    [this.scene, this.boxes] = [scene, boxesOf(scene)];
    this.base.replaceChildren(...scene.shapes.map(rendered));
    this.viewport.resize(scene);
    const after = this.boxes.get(anchor);
    if (before && after && visible.y > 0) pane.scrollTop = (visible.y + after.y - before.y) * this.viewport.scale;
    this.dimOthers();
    this.drawRings();
    this.drawLinks();
    if (isFirst) this.reveal(this.selected ?? this.cursor);
    else if (nearestAmong(this.boxes, this.cursor) !== cursorWasOn) this.reveal(this.cursor);
  }

  private isInSight(path: string | undefined): boolean {
    const [box, { y, height }] = [this.boxes.get(path ?? ''), this.viewport.visible];
    return box !== undefined && box.y + box.height > y && box.y < y + height;
  }

  private topmost(): string | undefined {
    const { y } = this.viewport.visible;
    return [...this.boxes].filter(([, box]) => box.y >= y).sort(([, a], [, b]) => a.y - b.y)[0]?.[0];
  }

  private drawn(): NodeListOf<SVGElement> {
    return this.base.querySelectorAll('.node');
  }

  private dimOthers(): void {
    if (!this.subject) return;
    const { search, nodes } = this.subject;
    for (const each of this.drawn()) {
      const isMatch = search.matchesNode(nodes.get(each.dataset.path ?? ''));
      each.classList.toggle('dimmed', !isMatch);
      each.classList.toggle('match', isMatch && !search.isEmpty);
    }
  }

  private drawRings(): void {
    const cursor = nearestAmong(this.boxes, this.cursor);
    this.viewport.element.removeAttribute('aria-activedescendant');
    for (const [index, each] of this.drawn().entries()) {
      each.id = `node-${index}`;
      each.ariaSelected = `${each.dataset.path === this.selected}`;
      each.ariaCurrent = `${each.dataset.path === cursor}`;
      if (each.dataset.path === this.selected) this.viewport.element.setAttribute('aria-activedescendant', each.id);
    }
    const box = cursor === this.selected ? undefined : this.boxes.get(cursor ?? '');
    const ring = box && rendered(shape('rect', { class: 'cursor-ring', ...grown(box, 2), rx: 8 }));
    this.rings.replaceChildren(...(ring ? [ring] : []));
  }

  private drawLinks(): void {
    const nodes = this.subject?.nodes;
    const node = nodes?.get(this.selected ?? '');
    this.overlay.replaceChildren(...(nodes && node ? linksOf(node, this.scene, nodes).shapes.map(rendered) : []));
  }
}
