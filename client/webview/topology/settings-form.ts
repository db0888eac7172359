/** Shows the selected node's pins and properties in the details, with a control for each. */
import type { NodeSettings, PinSlotRow, PropertyRow, Refusal } from '../../../server/src/lsp/extensions';
import type { FromTopologyPage } from '../../src/page-messages';
import { button, element } from '../elements';

interface ValueChoice {
  readonly label: string;
  readonly value: string;
}

const plain = (value: string): ValueChoice => ({ label: value, value });

export class SettingsForm {
  readonly element = element('div', 'settings');
  private path: string | undefined;
  private settings: NodeSettings | undefined;
  /** This unset property was asked for, and has a row until it is given a value. */
  private added: string | undefined;
  /** This control's edit has been asked for. It keeps what was typed until the edit is made, and shows why it was not. */
  private pending: { readonly name: string; readonly typed?: string; readonly refusal?: string } | undefined;
  /** The controls were drawn from this. */
  private drawn = '';

  constructor(private readonly send: (message: FromTopologyPage) => void) {}

  get isTyping(): boolean {
    return this.element.contains(document.activeElement) && !(document.activeElement instanceof HTMLButtonElement);
  }

  turnTo(path: string | undefined): void {
    if (path === this.path) return;
    this.path = path;
    this.settings = undefined;
    this.discard();
    this.send({ type: 'select', path });
  }

  /** While the text is broken, the controls stay, and an edit is refused with the reason. */
  show(path: string, answer: NodeSettings | Refusal): void {
    if (path !== this.path || 'refusal' in answer) return;
    this.settings = answer;
    if (JSON.stringify(answer) !== this.drawn) this.draw();
  }

  showOutcome(text: string, isRefusal: boolean): void {
    const { pending } = this;
    if (!pending) return;
    const isOwn = isRefusal && pending.refusal === undefined;
    this.pending = isOwn ? { ...pending, refusal: text } : undefined;
    this.drawn = '';
    if (isRefusal) this.draw();
  }

  discard(): void {
    const field = this.typedField();
    if (field) field.value = field.defaultValue;
    this.added = this.pending = undefined;
    this.draw();
  }

  private typedField(): HTMLInputElement | undefined {
    return [...this.element.querySelectorAll('input')].find(
      (each) => each === document.activeElement && each.type === 'text' && each.value !== each.defaultValue,
    );
  }

  private controlNamed(name: string | null | undefined): HTMLElement | undefined {
    return [...this.element.querySelectorAll<HTMLElement>('[aria-label]')].find(({ ariaLabel }) => ariaLabel === name);
  }

  private draw(): void {
    const focused = this.element.contains(document.activeElement) ? document.activeElement?.ariaLabel : undefined;
    const [typing, { name, typed, refusal } = {}] = [this.typedField(), this.pending];
    // A field that is taken away while it has the focus would otherwise enter its text.
    for (const field of this.element.querySelectorAll('input')) field.onchange = null;
    this.element.replaceChildren(...(this.settings ? this.sections(this.settings) : []));
    this.drawn = JSON.stringify(this.settings ?? null);
    this.refill(name, typed);
    this.refill(typing?.ariaLabel, typing?.value);
    if (refusal !== undefined) {
      const [control, reason] = [this.controlNamed(name), element('p', 'refused', refusal)];
      control?.setAttribute('aria-invalid', 'true');
      control?.closest('.setting')?.append(reason);
    }
    if (focused) (this.controlNamed(focused) ?? this.element.closest('aside'))?.focus({ preventScroll: true });
  }

  private refill(name: string | null | undefined, text: string | undefined): void {
    const field = this.controlNamed(name);
    if (field instanceof HTMLInputElement && text !== undefined) field.value = text;
  }

  private sections({ signals, properties }: NodeSettings): HTMLElement[] {
    const isShown = ({ name, value, isRequired }: PropertyRow): boolean =>
      value !== undefined || isRequired || name === this.added;
    const unset = properties.filter((row) => !isShown(row));
    const spare = signals.filter(({ pin }) => pin === undefined);
    const section = (title: string, rows: readonly HTMLElement[]): HTMLElement[] =>
      rows.length > 0 ? [element('section', '', element('h3', '', title), ...rows)] : [];
    return [
      ...section('Pins', [
        ...signals.flatMap((row) => (row.pin === undefined ? [] : setting(row.signal, '', this.pinButton(row)))),
        ...adder(
          'Add a signal…',
          spare.map(({ signal, slot }) => ({ label: signal, value: slot })),
          (slot) => this.pickPin(slot),
        ),
      ]),
      ...section('Properties', [
        ...properties.filter(isShown).map((row) => this.rowOf(row)),
        ...adder(
          'Add a property…',
          unset.map(({ name }) => plain(name)),
          (name) => this.add(name),
        ),
      ]),
    ];
  }

  private add(name: string): void {
    const row = this.settings?.properties.find((each) => each.name === name);
    if (row?.control === 'flag') return this.set(name, true);
    if (row?.gpios) return this.pickPin(name);
    this.added = name;
    this.draw();
    this.controlNamed(name)?.focus();
  }

  private rowOf(row: PropertyRow): HTMLElement {
    const { name, description = '', removal, isUsers } = row;
    const made = setting(name, description, ...this.controlsOf(row));
    made.classList.toggle('own', isUsers);
    if (!removal || (removal === 'delete' && row.control === 'flag')) return made;
    const [sign, words, value] = removal === 'reset' ? ['↺', `Reset ${name}`, null] : ['×', `Remove ${name}`, false];
    made.append(
      named(
        words,
        button('remove', sign, words, () => this.set(name, value)),
      ),
    );
    return made;
  }

  private controlsOf({ name, control, value, default: usual, choices = [], gpios = [] }: PropertyRow): HTMLElement[] {
    const set = (next: string | boolean): void => this.set(name, next);
    if (control === 'gpio') return gpios.flatMap((gpio) => [this.pinButton(gpio), ...this.flagsMenu(gpio)]);
    if (control === 'choice') {
      const unset =
        value === undefined ? [{ label: usual === undefined ? 'Choose…' : `${usual} by default`, value: '' }] : [];
      return [named(name, menu([...unset, ...choices.map(plain)], value, set))];
    }
    const field = named(name, element('input', `for-${control}`));
    if (control === 'flag') Object.assign(field, { type: 'checkbox', checked: value !== undefined });
    else
      Object.assign(field, {
        type: 'text',
        defaultValue: value ?? '',
        placeholder: usual ?? '',
        spellcheck: false,
        title: value ?? '',
      });
    field.onchange = () => set(control === 'flag' ? field.checked : field.value);
    // Text that a refusal left in the field counts as unchanged, and Enter must still send it.
    field.onkeydown = ({ key }) => {
      if (key !== 'Enter' || control === 'flag' || field.value === value) return;
      field.onchange = null;
      field.defaultValue = field.value;
      set(field.value);
    };
    return [field];
  }

  private pinButton({ slot, signal, pin, headers }: PinSlotRow): HTMLElement {
    const made = button('pin', '', [`Choose the pin of ${signal}`, ...headers].join('\n'), () => this.pickPin(slot));
    made.append(element('span', pin ? 'code' : '', pin ?? 'Choose a pin…'), element('span', 'faint', headers[0] ?? ''));
    return named(`Pin of ${signal}`, made);
  }

  private flagsMenu({ slot, signal, flags }: PinSlotRow): HTMLElement[] {
    const { path } = this;
    if (!flags || path === undefined) return [];
    const name = `Flags of ${signal}`;
    const made = menu([...new Set([...flags.choices, flags.present])].map(plain), flags.present, (to) => {
      this.pending = { name };
      this.send({ type: 'setFlags', path, slot, to });
    });
    return [named(name, made)];
  }

  private pickPin(slot: string): void {
    if (this.path !== undefined) this.send({ type: 'pickPin', path: this.path, slot });
  }

  private set(name: string, value: string | boolean | null): void {
    if (this.path === undefined) return;
    if (typeof value !== 'string' && name === this.added) this.added = undefined;
    this.pending = { name, typed: typeof value === 'string' ? value : undefined };
    this.send({ type: 'setProperty', path: this.path, name, value });
  }
}

function named<Control extends HTMLElement>(name: string, control: Control): Control {
  control.ariaLabel = name;
  return control;
}

function setting(name: string, description: string, ...controls: HTMLElement[]): HTMLElement {
  const label = element('span', 'name', name);
  label.title = [name, description].filter(Boolean).join('\n\n');
  return element('div', 'setting', label, element('div', 'controls', ...controls));
}

function menu(
  choices: readonly ValueChoice[],
  present: string | undefined,
  onChoose: (value: string) => void,
): HTMLSelectElement {
  const made = element(
    'select',
    '',
    ...choices.map(({ label, value }) => new Option(label, value, false, value === present)),
  );
  made.addEventListener('change', () => onChoose(made.value));
  return made;
}

/** A menu that acts on what is chosen, and then shows its title again. */
function adder(title: string, choices: readonly ValueChoice[], onChoose: (value: string) => void): HTMLElement[] {
  const made = menu([{ label: title, value: '' }, ...choices], '', (value) => {
    made.value = '';
    onChoose(value);
  });
  made.className = 'adder';
  return choices.length > 0 ? [named(title, made)] : [];
}
