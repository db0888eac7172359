import type { FromStoryPage, Story } from '../src/page-messages';
import { element } from './elements';
import { storyElements, type StoryLinks } from './story';

const host = acquireVsCodeApi<FromStoryPage>();
const links: StoryLinks = {
  open: (place) => host.postMessage({ type: 'open', place }),
  follow: (name) => host.postMessage({ type: 'explain', name }),
};

window.addEventListener('message', ({ data: story }: MessageEvent<Story>) => {
  const heading = 'title' in story ? [element('h1', '', story.title)] : [];
  document.body.replaceChildren(element('main', '', ...heading, ...storyElements(story, links)));
  window.scrollTo(0, 0);
});
host.postMessage({ type: 'ready' });
