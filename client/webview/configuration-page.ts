import type { Menu, MenuQuery } from '../../server/src/lsp/extensions';
import type { FromConfigurationPage, ToConfigurationPage } from '../src/page-messages';
import { Details } from './details';
import { EditBar } from './edit-bar';
import { button, element } from './elements';
import type { SetOption } from './row';
import { SearchBar } from './search-bar';
import { onShortcut } from './shortcuts';
import { Tree } from './tree';

const host = acquireVsCodeApi<FromConfigurationPage>();
const set: SetOption = (name, value) => host.postMessage({ type: 'set', name, value });

const board = button('link', '', 'Select a board', () => host.postMessage({ type: 'pickBoard' }));
const fragment = button('link', '', 'Open the file', () => host.postMessage({ type: 'openFragment' }));
const target = element('span', '', 'Changes go to ', fragment);
const build = element('div', 'build', element('span', '', 'Board ', board), target);
const problem = element('div', 'problem');
const note = element('p', 'note faint', 'Reading Kconfig…');
const edits = new EditBar(
  (type) => host.postMessage({ type }),
  () => tree.element.focus(),
);

const search = new SearchBar(
  (query) => host.postMessage({ type: 'query', query }),
  () => tree.enter(),
);
const details = new Details(set, { open: (place) => host.postMessage({ type: 'open', place }), follow }, (name) =>
  host.postMessage({ type: 'explain', name }),
);
const tree = new Tree(set, (row) => details.show(row));
const list = element('div', 'list', tree.element, note);

const WHOLE_TREE = keyOf({});
let shownQuery = WHOLE_TREE;
/** Where the whole tree was left for a search. */
let treeScroll = 0;
/** A symbol that was clicked in a story, to select once its search is answered. */
let followed: string | undefined;

function keyOf({ search: words = '', isAssignedOnly = false }: MenuQuery): string {
  return `${isAssignedOnly} ${words}`;
}

function follow(name: string): void {
  followed = name;
  search.searchFor(name);
  tree.element.focus();
}

function showMenu(menu: Menu, query: MenuQuery): void {
  const key = keyOf(query);
  if (key !== keyOf(search.query)) return;
  build.hidden = false;
  board.textContent = menu.board ?? 'Select a board';
  fragment.textContent = menu.fragment ?? '';
  target.hidden = menu.fragment === undefined;
  problem.hidden = menu.problem === undefined;
  // Writing the same text again would have it read out again.
  if (problem.textContent !== (menu.problem ?? '')) problem.textContent = menu.problem ?? '';
  note.textContent = noteOn(menu, query);

  if (shownQuery === WHOLE_TREE) treeScroll = list.scrollTop;
  tree.show(menu.rows);
  if (key !== shownQuery) list.scrollTop = key === WHOLE_TREE ? treeScroll : 0;
  shownQuery = key;
  if (followed !== undefined) tree.selectNamed(followed);
  followed = undefined;
}

function noteOn({ rows, omitted }: Menu, query: MenuQuery): string {
  if (omitted > 0) return `${omitted} more. Add a word to narrow the search.`;
  if (rows.length > 0) return '';
  if (query.search) return 'No option matches.';
  return query.isAssignedOnly ? 'This application sets no options.' : '';
}

onShortcut((chord, focused) => {
  const isTyping = focused instanceof HTMLInputElement && focused.type === 'text';
  if (chord === 'Mod+f' || (chord === '/' && !isTyping)) return () => search.focus();
  if (chord === 'Mod+s')
    return () => {
      // Leaving a field sends its value.
      if (isTyping && tree.element.contains(focused)) tree.element.focus();
      edits.run('save');
    };
  return isTyping ? undefined : edits.shortcutFor(chord);
});

window.addEventListener('message', ({ data: message }: MessageEvent<ToConfigurationPage>) => {
  if (message.type === 'menu') showMenu(message.menu, message.query);
  else if (message.type === 'story') details.showStory(message.name, message.story);
  else edits.show(message);
  if (message.type === 'outcome' && message.isRefusal) tree.showValues();
});

problem.role = 'alert';
build.hidden = problem.hidden = true;
document.body.append(
  element('header', 'top', search.element, build),
  problem,
  element('main', '', list, details.element),
  edits.element,
);
search.focus();
search.announce();
