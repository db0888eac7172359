import type { MenuRow } from '../../server/src/lsp/extensions';
import type { Story } from '../src/page-messages';
import { button, element } from './elements';
import type { SetOption } from './row';
import { helpElements, storyElements, type StoryLinks } from './story';

const HINT = 'Select an option to see its help, and why it has its value.';

/** The selected row's help and story, and what can be done to it beyond its control. */
export class Details {
  readonly element = element('section', 'details');
  private readonly heading = element('h2', '');
  private readonly body = element('div', '', element('p', 'faint', HINT));
  private readonly reset = this.action('Reset', "Remove this application's lines for it (Delete)", null);
  /** A checkbox has no way to ask for `m`. */
  private readonly tristate = ['n', 'm', 'y'].map((value) => this.action(value, `Set it to ${value}`, value));
  private row: MenuRow | undefined;
  private drawnStory = '';

  constructor(
    private readonly set: SetOption,
    private readonly links: StoryLinks,
    private readonly askForStory: (name: string) => void,
  ) {
    this.element.ariaLabel = 'Details';
    this.element.tabIndex = 0;
    this.element.append(element('header', '', this.heading, ...this.tristate, this.reset), this.body);
    this.show(undefined);
  }

  show(row: MenuRow | undefined): void {
    const isSame = row?.id === this.row?.id;
    this.row = row;
    const focused = document.activeElement;
    this.reset.hidden = !row?.isAssigned || row.name === undefined;
    for (const action of this.tristate) action.hidden = row?.name === undefined || row.type !== 'tristate';
    // A button that is hidden would drop the focus out of the page's order.
    if (focused === this.reset && this.reset.hidden) this.element.focus();
    if (isSame) return;
    this.heading.textContent = row?.name ?? row?.prompt ?? '';
    this.drawnStory = '';
    this.element.scrollTop = 0;
    if (row?.name === undefined) {
      this.body.replaceChildren(...(row?.help ? helpElements(row.help) : [element('p', 'faint', HINT)]));
    } else {
      this.body.replaceChildren();
      this.askForStory(row.name);
    }
  }

  showStory(name: string, story: Story): void {
    const drawn = JSON.stringify(story);
    if (name !== this.row?.name || drawn === this.drawnStory) return;
    this.drawnStory = drawn;
    this.heading.textContent = 'title' in story ? story.title : name;
    this.body.replaceChildren(...storyElements(story, this.links));
  }

  private action(text: string, tooltip: string, value: string | null): HTMLButtonElement {
    return button('action', text, tooltip, () => {
      if (this.row?.name !== undefined) this.set(this.row.name, value);
    });
  }
}
