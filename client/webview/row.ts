import type { MenuRow } from '../../server/src/lsp/extensions';
import { element } from './elements';

/** Where a row stands in the tree as it is drawn. */
export interface Line {
  readonly row: MenuRow;
  readonly parent: Line | undefined;
  readonly level: number;
  readonly position: number;
  readonly siblings: number;
  /** Absent for a row with no children. */
  readonly isExpanded: boolean | undefined;
}

export type SetOption = (name: string, value: string | null) => void;

const STATE_MARKS = {
  settable: undefined,
  forced: ['selected', 'Another option selects it'],
  hidden: ['hidden', 'Its dependencies are off. Setting it adds them.'],
  automatic: ['automatic', 'It has no prompt, so it cannot be set directly'],
} as const;

export function controlOf({ kind, type }: MenuRow): 'checkbox' | 'radio' | 'text' | undefined {
  if (kind === 'member') return 'radio';
  if (kind !== 'option' || type === undefined) return undefined;
  return type === 'bool' || type === 'tristate' ? 'checkbox' : 'text';
}

let made = 0;

/** One line of the tree. It is updated in place, so that a value being typed outlives a refresh. */
export class RowView {
  readonly element = element('div', 'row');
  private readonly control = element('span', 'control');
  private readonly label = element('span', 'label');
  private readonly marks = element('span', 'marks');
  private field: HTMLInputElement | undefined;
  /** The field holds text that was not sent yet. */
  private isTyping = false;
  private drawn = '';

  constructor(
    public line: Line,
    private readonly set: SetOption,
  ) {
    this.element.id = `row-${made++}`;
    this.element.role = 'treeitem';
    this.element.ariaSelected = 'false';
    this.element.append(element('span', 'twistie'), this.control, this.label, this.marks);
  }

  update(line: Line): void {
    this.line = line;
    const { row, level, position, siblings, isExpanded } = line;
    this.showValue();
    const drawn = JSON.stringify([{ ...row, children: undefined }, level, position, siblings, isExpanded]);
    if (drawn === this.drawn) return;
    this.drawn = drawn;

    const control = controlOf(row);
    const checked = row.value === 'm' ? 'mixed' : String(row.value === 'y');
    this.element.className = `row ${row.kind} ${row.state ?? ''}`;
    this.element.classList.toggle('assigned', row.isAssigned === true);
    this.element.classList.toggle('ignored', row.isIgnored === true);
    this.element.style.setProperty('--level', String(level - 1));
    this.element.ariaLevel = String(level);
    this.element.ariaPosInSet = String(position);
    this.element.ariaSetSize = String(siblings);
    this.element.ariaExpanded = isExpanded === undefined ? null : String(isExpanded);
    this.element.ariaChecked = control === 'checkbox' || control === 'radio' ? checked : null;
    this.control.className = control === 'text' ? 'control' : `control ${control ?? 'absent'}`;
    this.label.replaceChildren(...labelOf(row));
    this.label.title = [row.prompt, row.name].filter(Boolean).join('\n');
    this.marks.replaceChildren(...marksOf(row));
    if (control === 'text') this.showField();
    else {
      this.field?.remove();
      this.field = undefined;
    }
  }

  /** Toggles, chooses, or starts typing. False for a row that has no value. */
  activate(): boolean {
    const { row } = this.line;
    const control = controlOf(row);
    if (row.name === undefined || control === undefined) return false;
    if (control === 'text') {
      this.field?.focus();
      this.field?.select();
    } else if (control === 'checkbox' && (row.value === 'y' || row.value === 'm')) this.set(row.name, 'n');
    else if (row.value !== 'y') this.set(row.name, 'y');
    return true;
  }

  /** Puts the real value back, as after a refusal. */
  showValue(): void {
    const value = this.line.row.value ?? '';
    if (this.field && !this.isTyping && this.field.value !== value) this.field.value = value;
  }

  private showField(): void {
    const { row } = this.line;
    this.field ??= this.element.appendChild(this.makeField());
    this.field.className = row.type ?? '';
    this.field.ariaLabel = row.prompt || (row.name ?? '');
    this.field.readOnly = row.state === 'automatic';
    this.showValue();
  }

  private makeField(): HTMLInputElement {
    const field = element('input', '');
    field.tabIndex = -1;
    field.spellcheck = false;
    field.addEventListener('input', () => (this.isTyping = true));
    field.addEventListener('blur', () => {
      const { name, type, value = '' } = this.line.row;
      const typed = type === 'string' ? field.value : field.value.trim();
      if (this.isTyping && name !== undefined && typed !== value)
        this.set(name, typed === '' && type !== 'string' ? null : typed);
      this.isTyping = false;
    });
    field.addEventListener('keydown', ({ key, isComposing }) => {
      if (isComposing || (key !== 'Enter' && key !== 'Escape')) return;
      if (key === 'Escape') {
        this.isTyping = false;
        this.showValue();
      }
      this.element.parentElement?.focus();
    });
    return field;
  }
}

function labelOf({ kind, prompt, name, value, path, choice }: MenuRow): (HTMLElement | string)[] {
  const parts: (HTMLElement | string)[] = [element('span', 'prompt', prompt || (name ?? ''))];
  if (kind === 'choice' && value) parts.push(' ', element('span', 'chosen', value));
  if (prompt && name) parts.push(' ', element('span', 'name', name));
  if (path?.length && choice === undefined) parts.push(element('span', 'path', element('bdi', '', path.join(' › '))));
  return parts;
}

function marksOf({ state = 'settable', isAssigned, isIgnored }: MenuRow): HTMLElement[] {
  const mark = (className: string, text: string, tooltip: string): HTMLElement =>
    Object.assign(element('span', `mark ${className}`, text), { title: tooltip });
  const ofState = STATE_MARKS[state];
  const marks = ofState ? [mark('', ofState[0], ofState[1])] : [];
  if (isIgnored) marks.push(mark('warning', 'ignored', 'This application asks for another value'));
  else if (isAssigned) marks.push(mark('own', 'set', 'Set by this application'));
  return marks;
}
