/** Describes the cell that is being typed: whose it is, and what it stands for. */
import type { PropertySpec } from '../../bindings/binding';
import type { Node } from '../../devicetree/node';
import type { Span } from '../../text/source';
import type { CellPlace } from '../cursor/place';
import { specFor } from '../property-docs';
import type { View } from '../view';
import { listSpaceOf } from './labels';

export interface Slot {
  readonly node: Node;
  readonly property: string;
  readonly spec: PropertySpec | undefined;
  readonly word: Span;
  /** It counts from the controller's reference, or else from the `<`. */
  readonly index: number;
  /** This is how many references come before the controller's. */
  readonly entry: number;
  readonly call: CellPlace['call'];
  /** These three are for a cell of a specifier: `gpio`, the controller, and a name such as `flags`. */
  readonly space?: string;
  readonly controller?: Node;
  readonly cellName?: string;
}

export function slotAt(view: View, node: Node, property: string, place: CellPlace, word: Span): Slot {
  const { tree, bound } = view.snapshot;
  const { provider, call } = place;
  // A hog leaves out its controller, which is its parent.
  const isHog = property === 'gpios' && node.properties.has('gpio-hog');
  const spec = specFor(view, node, property);
  const space = isHog ? 'gpio' : listSpaceOf(view, property, spec);
  const controller = isHog ? node.parent : provider === undefined ? undefined : tree.withLabel(provider);
  const index = isHog ? place.index % (controller?.cellCount('gpio') || 1) : place.index;
  const cellName = controller && space !== undefined ? bound.cellNamesOf(controller, space)?.[index] : undefined;
  const entry = place.tokens.filter(({ text }) => text === '&').length - 1;
  return { entry, node, property, spec, word, index, call, space, controller, cellName };
}
