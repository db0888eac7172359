import { button, element } from '../elements';

/** A row of tabs, with the arrow keys that screen readers' users expect. */
export class Tabs<Name extends string> {
  readonly element = element('div', 'tabs');
  private readonly buttons: Map<Name, HTMLButtonElement>;

  constructor(names: readonly Name[], onChoose: (name: Name) => void) {
    this.buttons = new Map(
      names.map((name, index) => [name, button('', name, `${name} (${index + 1})`, () => onChoose(name))]),
    );
    const buttons = [...this.buttons.values()];
    for (const each of buttons) each.role = 'tab';
    this.element.role = 'tablist';
    this.element.append(...buttons);
    this.element.addEventListener('keydown', ({ key, target }) => {
      if (key !== 'ArrowLeft' && key !== 'ArrowRight') return;
      const next = buttons.at(
        (buttons.findIndex((each) => each === target) + (key === 'ArrowLeft' ? -1 : 1)) % buttons.length,
      );
      next?.focus();
      next?.click();
    });
  }

  show(current: Name): void {
    for (const [name, each] of this.buttons)
      Object.assign(each, { ariaSelected: `${name === current}`, tabIndex: name === current ? 0 : -1 });
  }
}
