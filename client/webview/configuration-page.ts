import type { Menu, MenuQuery } from '../../server/src/lsp/extensions';
import type { EditState, FromConfigurationPage, ToConfigurationPage } from '../src/page-messages';
import { Details } from './details';
import { button, element } from './elements';
import type { SetOption } from './row';
import { SearchBar } from './search-bar';
import { Tree } from './tree';

const host = acquireVsCodeApi<FromConfigurationPage>();
const set: SetOption = (name, value) => host.postMessage({ type: 'set', name, value });

const board = button('link', '', 'Select a board', () => host.postMessage({ type: 'pickBoard' }));
const fragment = button('link', '', 'Open the file', () => host.postMessage({ type: 'openFragment' }));
const target = element('span', '', 'Changes go to ', fragment);
const build = element('div', 'build', element('span', '', 'Board ', board), target);
const problem = element('div', 'problem');
const note = element('p', 'note faint', 'Reading Kconfig…');
const outcome = element('span', 'outcome');
const undo = button('action', 'Undo', 'Undo the last change', () => edit('undo'));
const redo = button('action', 'Redo', 'Make the change again', () => edit('redo'));
const save = button('action primary', 'Save', 'Save the changed files', () => edit('save'));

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

function edit(type: 'undo' | 'redo' | 'save'): void {
  showOutcome('', false);
  host.postMessage({ type });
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

function showOutcome(text: string, isRefusal: boolean): void {
  outcome.textContent = text;
  outcome.classList.toggle('refusal', isRefusal);
  if (isRefusal) tree.showValues();
}

function showEdits({ canUndo, canRedo, isUnsaved }: EditState): void {
  const focused = document.activeElement;
  undo.disabled = !canUndo;
  redo.disabled = !canRedo;
  save.disabled = !isUnsaved;
  if (focused instanceof HTMLButtonElement && focused.disabled) tree.element.focus();
}

function shortcutFor({
  key,
  ctrlKey,
  metaKey,
  shiftKey,
  altKey,
  target: focused,
}: KeyboardEvent): (() => void) | undefined {
  const isTyping = focused instanceof HTMLInputElement && focused.type === 'text';
  const chord = `${ctrlKey || metaKey ? 'Mod+' : ''}${altKey ? 'Alt+' : ''}${shiftKey && key !== '/' ? 'Shift+' : ''}${key.toLowerCase()}`;
  if (chord === 'Mod+f' || (chord === '/' && !isTyping)) return () => search.focus();
  if (chord === 'Mod+s')
    return () => {
      // Leaving a field sends its value.
      if (isTyping && tree.element.contains(focused)) tree.element.focus();
      edit('save');
    };
  if (isTyping) return undefined;
  if (chord === 'Mod+z') return () => edit('undo');
  return chord === 'Mod+y' || chord === 'Mod+Shift+z' ? () => edit('redo') : undefined;
}

document.addEventListener('keydown', (event) => {
  const shortcut = shortcutFor(event);
  if (!shortcut) return;
  event.preventDefault();
  // VS Code listens on the window, and would run its own command too.
  event.stopPropagation();
  shortcut();
});

window.addEventListener('message', ({ data: message }: MessageEvent<ToConfigurationPage>) => {
  if (message.type === 'menu') showMenu(message.menu, message.query);
  else if (message.type === 'story') details.showStory(message.name, message.story);
  else if (message.type === 'outcome') showOutcome(message.text, message.isRefusal);
  else showEdits(message.state);
});

problem.role = 'alert';
outcome.role = 'status';
build.hidden = problem.hidden = true;
showEdits({ canUndo: false, canRedo: false, isUnsaved: false });
document.body.append(
  element('header', 'top', search.element, build),
  problem,
  element('main', '', list, details.element),
  element('footer', '', outcome, undo, redo, save),
);
search.focus();
search.announce();
