import type { Refusal, Topology } from '../../../server/src/lsp/extensions';
import type { FromTopologyPage, TopologyPageState, ToTopologyPage } from '../../src/page-messages';
import { EditBar } from '../edit-bar';
import { button, element } from '../elements';
import { onShortcut } from '../shortcuts';
import { problemIcon } from './shapes';
import { isSameBuild, Viewer } from './viewer';

/** There Ctrl+Z belongs to what is being typed. */
function isInText(): boolean {
  return document.activeElement?.matches('input:not([type=checkbox])') === true;
}

/** The page inside VS Code, where it follows the editor and can make edits. */
export function startPreview(): void {
  const api = acquireVsCodeApi<FromTopologyPage, TopologyPageState>();
  const remember = (state: TopologyPageState): void => api.setState({ ...api.getState(), ...state });
  const viewer = new Viewer({ send: (message) => api.postMessage(message), remember }, api.getState() ?? {});
  const edits = new EditBar(
    (type) => api.postMessage({ type }),
    () => viewer.focus(),
  );
  const notice = element('div', 'notice');
  const empty = element('div', 'empty faint', 'Reading the devicetree…');
  let good: Topology | undefined;
  let shown = '';

  function showAnswer(answer: Topology | Refusal): void {
    viewer.header.hidden = viewer.main.hidden = 'refusal' in answer;
    empty.hidden = !('refusal' in answer);
    if ('refusal' in answer) {
      const pick = button('action primary', 'Select a board', '', () => api.postMessage({ type: 'pickBoard' }));
      return empty.replaceChildren(element('p', '', answer.refusal), pick);
    }
    const isKept = answer.broken !== undefined && good !== undefined && isSameBuild(good, answer);
    showNotice(answer.broken, isKept ? 'Showing the last good picture.' : 'This picture may be incomplete.');
    if (answer.broken === undefined) good = answer;
    const next = (isKept && good) || answer;
    const text = JSON.stringify(next);
    if (text !== shown) viewer.show(next);
    shown = text;
  }

  function showNotice(broken: string | undefined, consequence: string): void {
    notice.hidden = broken === undefined;
    // Writing the same text again would have it read out again.
    if (broken === undefined || notice.textContent === `${consequence} ${broken}`) return;
    notice.replaceChildren(problemIcon('warning'), element('span', '', element('b', '', consequence), ` ${broken}`));
  }

  window.addEventListener('message', ({ data: message }: MessageEvent<ToTopologyPage>) => {
    if (message.type === 'topology') {
      remember({ uri: message.uri });
      showAnswer(message.answer);
    } else if (message.type === 'settings') {
      viewer.form?.show(message.path, message.answer);
    } else if (message.type === 'failure') {
      if (empty.hidden) showNotice(message.text, 'Showing the last good picture.');
      else empty.replaceChildren(message.text);
    } else if (message.type === 'cursor') {
      // Broken text may put the cursor in a node that the kept picture knows by another path.
      if (notice.hidden) viewer.showCursor(message.path ?? undefined);
    } else {
      edits.show(message);
      if (message.type === 'outcome') edits.element.hidden = false;
      if (message.type === 'outcome') viewer.form?.showOutcome(message.text, message.isRefusal);
    }
  });
  onShortcut((chord) => {
    if (chord === 'Mod+s')
      return () => {
        // Leaving a field enters what was typed there.
        if (viewer.form?.isTyping) viewer.focus();
        edits.run('save');
      };
    return viewer.shortcutFor(chord) ?? (isInText() ? undefined : edits.shortcutFor(chord));
  });

  notice.role = 'status';
  viewer.header.hidden = viewer.main.hidden = notice.hidden = edits.element.hidden = true;
  viewer.stage.append(notice);
  document.body.append(viewer.header, viewer.main, empty, edits.element);
  api.postMessage({ type: 'ready' });
}
