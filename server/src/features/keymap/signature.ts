// Signature help in a key binding, which names what the behaviour takes where its binding says only `param1`.
import type { Signature } from '../cells/signature';
import type { CellPlace } from '../cursor/place';
import type { View } from '../view';
import { slotAt } from './slot';

/** It goes away once the binding is complete, since it would hide the row of keys above. */
export function bindingSignature(view: View, cell: CellPlace): Signature | undefined {
  const slot = slotAt(view, cell);
  if (!slot?.parameters?.[slot.index]) return undefined;
  const parameters = slot.parameters.map(({ name }) => name);
  return { opening: `&${slot.behaviour} `, parameters, separator: ' ', closing: '', active: slot.index };
}
