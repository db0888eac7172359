import type { Place, Story } from '../src/page-messages';
import { button, element } from './elements';

export interface StoryLinks {
  open(place: Place): void;
  follow(name: string): void;
}

/** The reasons as nested lists, then the help. The title is left to the page. */
export function storyElements(story: Story, links: StoryLinks): HTMLElement[] {
  if ('refusal' in story) return [element('p', 'faint', story.refusal)];
  const reasons = element('ul', 'reasons');
  const lists = [reasons];
  for (const { text, depth, location } of story.lines) {
    lists.length = Math.min(lists.length, depth + 1);
    const nested = element('ul', '');
    const place = location ? [' ', placeLink(location, links)] : [];
    lists.at(-1)?.append(element('li', '', ...withSymbolLinks(text, links), ...place, nested));
    lists.push(nested);
  }
  return [reasons, ...helpElements(story.help)];
}

/** Help is wrapped for a terminal. Prose is left to wrap anew, while lists and tables keep their lines. */
export function helpElements(help = ''): HTMLElement[] {
  return help
    .split(/\n\s*\n/)
    .filter((paragraph) => paragraph.trim() !== '')
    .map((paragraph) => element('p', /^(\s|[-*] |\d+[.):] )/m.test(paragraph) ? 'help laid-out' : 'help', paragraph));
}

function withSymbolLinks(text: string, links: StoryLinks): (Node | string)[] {
  return text
    .split(/\b((?:SB_)?CONFIG_\w+)/)
    .map((part, index) => (index % 2 === 0 ? part : button('link symbol', part, '', () => links.follow(part))));
}

function placeLink(place: Place, links: StoryLinks): HTMLElement {
  const file = decodeURIComponent(place.uri.replace(/^file:\/\//, ''));
  const label = `${file.slice(file.lastIndexOf('/') + 1)}:${place.range.start.line + 1}`;
  return button('link place', label, file, () => links.open(place));
}
