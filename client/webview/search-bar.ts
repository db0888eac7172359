import type { MenuQuery } from '../../server/src/lsp/extensions';
import { element } from './elements';

export class SearchBar {
  private readonly words = element('input', '');
  private readonly assignedOnly = element('input', '');
  readonly element = element(
    'div',
    'search',
    this.words,
    element('label', '', this.assignedOnly, 'Set by this application'),
  );

  constructor(
    private readonly onChange: (query: MenuQuery) => void,
    onLeave: () => void,
  ) {
    this.element.role = 'search';
    this.words.role = 'searchbox';
    this.words.placeholder = this.words.ariaLabel = 'Search options';
    this.words.spellcheck = false;
    this.assignedOnly.type = 'checkbox';
    this.assignedOnly.addEventListener('change', () => this.announce());
    this.words.addEventListener('input', () => this.announce());
    this.words.addEventListener('keydown', (event) => {
      if (event.isComposing) return;
      if (event.key === 'Escape') this.searchFor('');
      else if (event.key === 'ArrowDown' || event.key === 'Enter') {
        event.preventDefault();
        onLeave();
      }
    });
  }

  get query(): MenuQuery {
    return { search: this.words.value.trim() || undefined, isAssignedOnly: this.assignedOnly.checked };
  }

  focus(): void {
    this.words.focus();
    this.words.select();
  }

  searchFor(words: string): void {
    this.words.value = words;
    this.assignedOnly.checked = false;
    this.announce();
  }

  announce(): void {
    this.onChange(this.query);
  }
}
