import type { Topology } from '../../../server/src/lsp/extensions';
import { element } from '../elements';
import { onShortcut } from '../shortcuts';
import { problemIcon } from './shapes';
import { Viewer } from './viewer';

/** The page as `dtk topology --format html` writes it, with its data inside it. */
export function startExported(topology: Topology): void {
  const viewer = new Viewer(undefined, {});
  document.body.classList.add('exported');
  document.body.append(viewer.header, viewer.main);
  if (topology.broken !== undefined)
    viewer.stage.append(
      element('div', 'notice', problemIcon('warning'), `This picture may be incomplete. ${topology.broken}`),
    );
  onShortcut((chord) => viewer.shortcutFor(chord));
  viewer.show(topology);
}
