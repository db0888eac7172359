import type { MenuRow } from '../../server/src/lsp/extensions';
import { element } from './elements';
import { controlOf, RowView, type Line, type SetOption } from './row';

const PAGE = 10;

/** The menu tree. Only expanded rows are drawn. The tree itself holds the focus, so rows can come and go under it. */
export class Tree {
  readonly element = element('div', 'tree');
  private rows: readonly MenuRow[] = [];
  /** By id, in the order that they are drawn. */
  private views = new Map<string, RowView>();
  private readonly expanded = new Set<string>();
  private selected: RowView | undefined;
  /** Kept while its row is away, as during a search. */
  private selectedId: string | undefined;

  constructor(
    private readonly set: SetOption,
    private readonly onSelect: (row: MenuRow | undefined) => void,
  ) {
    this.element.role = 'tree';
    this.element.ariaLabel = 'Options';
    this.element.tabIndex = 0;
    this.element.addEventListener('click', (event) => this.click(event));
    this.element.addEventListener('focusin', ({ target }) => {
      if (target instanceof HTMLInputElement) this.select(this.viewHolding(target));
    });
    this.element.addEventListener('keydown', (event) => {
      const isPlain = !event.ctrlKey && !event.metaKey && !event.altKey;
      if (event.target === this.element && isPlain && this.press(event.key)) event.preventDefault();
    });
  }

  show(rows: readonly MenuRow[]): void {
    this.rows = rows;
    this.draw();
  }

  /** Takes the focus, with some row selected. */
  enter(): void {
    this.element.focus();
    this.moveTo(this.selected ?? [...this.views.values()][0]);
  }

  selectNamed(name: string): void {
    this.moveTo([...this.views.values()].find(({ line }) => line.row.name === name));
  }

  showValues(): void {
    for (const view of this.views.values()) view.showValue();
  }

  private *lines(rows: readonly MenuRow[], parent?: Line): Generator<Line> {
    const level = (parent?.level ?? 0) + 1;
    const own = parent ? rows : rows.filter(({ choice }) => choice === undefined);
    for (const [index, row] of own.entries()) {
      const isExpanded = row.children?.length ? this.expanded.has(row.id) : undefined;
      const line = { row, parent, level, position: index + 1, siblings: own.length, isExpanded };
      yield line;
      // The members that a search lists after their choice are always shown.
      const below = isExpanded ? row.children : rows.filter(({ choice }) => choice === row.id);
      if (below?.length) yield* this.lines(below, line);
    }
  }

  private draw(): void {
    const views = new Map<string, RowView>();
    for (const line of this.lines(this.rows)) {
      const view = this.views.get(line.row.id) ?? new RowView(line, this.set);
      view.update(line);
      views.set(line.row.id, view);
    }
    for (const [id, view] of this.views) if (!views.has(id)) view.element.remove();
    // Moving an element would take the focus from its field, so those that are in place stay.
    let next = this.element.firstElementChild;
    for (const view of views.values()) {
      if (view.element === next) next = next.nextElementSibling;
      else this.element.insertBefore(view.element, next);
    }
    this.views = views;
    this.select(this.selectedId === undefined ? undefined : views.get(this.selectedId));
  }

  private select(view: RowView | undefined): void {
    if (this.selected) this.selected.element.ariaSelected = 'false';
    this.selected = view;
    if (view) {
      this.selectedId = view.line.row.id;
      view.element.ariaSelected = 'true';
      this.element.setAttribute('aria-activedescendant', view.element.id);
    } else this.element.removeAttribute('aria-activedescendant');
    this.onSelect(view?.line.row);
  }

  private moveTo(view: RowView | undefined): void {
    if (!view) return;
    this.select(view);
    view.element.scrollIntoView({ block: 'nearest' });
  }

  private toggle({ line }: RowView): void {
    if (line.isExpanded === undefined) return;
    if (!this.expanded.delete(line.row.id)) this.expanded.add(line.row.id);
    this.draw();
  }

  private viewHolding(part: Element): RowView | undefined {
    return [...this.views.values()].find((view) => view.element.contains(part));
  }

  private click({ target }: MouseEvent): void {
    if (!(target instanceof Element)) return;
    const view = this.viewHolding(target);
    if (!view) return;
    this.select(view);
    if (target.matches('.checkbox, .radio')) view.activate();
    else if (target.matches('.twistie') || controlOf(view.line.row) === undefined) this.toggle(view);
  }

  /** False for a key that is not ours. */
  private press(key: string): boolean {
    const views = [...this.views.values()];
    const at = this.selected ? views.indexOf(this.selected) : -1;
    const targets: Partial<Record<string, number>> = {
      ArrowDown: at + 1,
      ArrowUp: at - 1,
      PageDown: at + PAGE,
      PageUp: at - PAGE,
      Home: 0,
      End: views.length,
    };
    const target = targets[key];
    if (target === undefined) return this.selected !== undefined && this.pressOn(this.selected, key);
    this.moveTo(views[Math.max(0, Math.min(target, views.length - 1))]);
    return true;
  }

  private pressOn(view: RowView, key: string): boolean {
    const { row, parent, isExpanded } = view.line;
    switch (key) {
      case 'ArrowRight':
        if (isExpanded) this.press('ArrowDown');
        else this.toggle(view);
        return true;
      case 'ArrowLeft':
        if (isExpanded) this.toggle(view);
        else this.moveTo(parent && this.views.get(parent.row.id));
        return true;
      case ' ':
      case 'Enter':
        if (!view.activate()) this.toggle(view);
        return true;
      case 'Delete':
      case 'Backspace':
        if (row.name !== undefined && row.isAssigned) this.set(row.name, null);
        return true;
      case 'y':
      case 'm':
      case 'n':
        if (row.name !== undefined && controlOf(row) !== 'text') this.set(row.name, key);
        return true;
      default:
        return false;
    }
  }
}
