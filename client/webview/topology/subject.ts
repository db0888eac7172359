import { fileName } from '../../../drawing/wording';
import type { Place, Topology, TopologyNode } from '../../../server/src/lsp/extensions';
import type { FromTopologyPage } from '../../src/page-messages';
import { button } from '../elements';
import type { Search } from './search';

/** What each part of the page is drawn from. */
export interface Subject {
  readonly topology: Topology;
  readonly nodes: ReadonlyMap<string, TopologyNode>;
  readonly search: Search;
  readonly showsDisabled: boolean;
  /** Selects a node, and shows the place in the editor: the node's own, unless another is given. */
  readonly choose: (path: string | undefined, place?: Place) => void;
  /** Asks the editor for an edit. An exported page cannot. */
  readonly send: ((message: FromTopologyPage) => void) | undefined;
}

/** Only an application can be given a device, and a CAN bus has none in the devicetree. */
export function addDeviceButton({ send, nodes, topology }: Subject, path: string): HTMLButtonElement | undefined {
  const bus = topology.buses.find(({ controller }) => controller === path);
  if (!bus || bus.type === 'can' || topology.application === undefined) return undefined;
  const tooltip = `Add a device on ${nodes.get(path)?.name ?? path}`;
  return send && button('action', 'Add a device…', tooltip, () => send({ type: 'addDevice', path }));
}

export function placeButton({ choose }: Subject, place: Place): HTMLButtonElement {
  return button('link', `${fileName(place.file)}:${place.line}`, place.file, () => choose(undefined, place));
}

export function nodeButton({ nodes, choose }: Subject, path: string, place?: Place): HTMLButtonElement {
  const made = button('link', nodes.get(path)?.name ?? path, path, () => choose(path, place));
  made.dataset.path = path;
  return made;
}
