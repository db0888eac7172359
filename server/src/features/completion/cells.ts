/** Decides what to offer between `<` and `>`. */
import type { Node } from '../../devicetree/node';
import { textOf, type Span } from '../../text/source';
import type { CellPlace } from '../cursor/place';
import type { View } from '../view';
import { macrosInCell, OTHER_MACRO } from './cell-macros';
import { joined, narrowed, NOTHING, plainItem, whole, type Completions } from './completion';
import { labelsFor, wantedIn } from './labels';
import { macrosFor } from './macros';
import { pinSetupAt, STATE_PROPERTY } from './pin-setup';
import { pinsIn } from './pins';
import { slotAt, type Slot } from './slot';
import { choices } from './values';

export function completeInCell(
  view: View,
  node: Node,
  property: string,
  place: CellPlace,
  word: Span,
  typed: string,
): Completions {
  const slot = slotAt(view, node, property, place, word);
  if (!isPlaceholder(view, slot)) return offeredIn(view, slot, place, typed);
  // An editor filters by the text before the cursor, which is the whole of a selected placeholder.
  const text = textOf(word);
  const { items } = offeredIn(view, slot, place, text.startsWith('&') ? '&' : '');
  // A 0 may also be the start of a number, so accepting the first row must leave it as it is.
  const kept = text === '0' && items.length > 0 ? [plainItem('value', text, word)] : [];
  const all = [...kept.map((each) => items.find(({ label }) => label === text) ?? each), ...items];
  return { items: [...new Set(all)].map((item) => ({ ...item, filterText: text })), isPartial: true };
}

/** Says whether the word is a blank that an accepted completion left behind. */
function isPlaceholder({ snapshot: { macros, tree } }: View, { word, cellName, call }: Slot): boolean {
  const text = textOf(word);
  const parameter = call && macros.get(call.macro)?.definition.parameters?.[call.argument];
  if (text === '&label') return !tree.withLabel('label');
  return text === '0' || ((text === cellName || text === parameter) && !macros.get(text));
}

function offeredIn(view: View, slot: Slot, { provider }: CellPlace, typed: string): Completions {
  const { node, property, spec, space, controller, index, call, word } = slot;
  // Where the controller is unknown, or a macro names it, nothing says how many cells it takes.
  const width = space === undefined ? 0 : (controller?.cellCount(space) ?? ((provider ?? index) ? Infinity : 0));
  const takesReferences = space !== undefined || spec?.type.startsWith('phandle') || STATE_PROPERTY.test(property);
  if (textOf(word).startsWith('&') || (takesReferences && !call && index >= width)) {
    const isLast = /^\s*(>|;|$)/.test(view.source.text.slice(word.end, view.source.lineEnd(word.end)));
    const labels = labelsFor(view, wantedIn(view, node, property, spec, word), word, typed, isLast ? 'cells' : 'none');
    return joined(labels, /^[A-Z]/.test(typed) ? macrosInCell(view, slot, typed) : NOTHING);
  }
  const setup = pinSetupAt(view, node, property, word);
  const legal = call ? [] : choices(spec, word, String).map((each) => ({ ...each, rank: 2 }));
  const values = whole([...legal, ...pinsIn(view, slot)]);
  const calls = narrowed(setup?.callsAt(slot) ?? [], typed);
  // A digit starts a number, and a macro that pops up then would be accepted by accident.
  if (/^\d/.test(typed)) return { ...joined(values, call ? calls : NOTHING), isPartial: true };
  if (/^(Z_|_)/.test(typed)) return macrosFor(view, word, typed);
  const macros = macrosInCell(view, slot, typed, setup);
  const isChoiceEnough =
    typed === '' && values.items.length > 0 && macros.items.every(({ rank }) => rank === OTHER_MACRO);
  return isChoiceEnough ? { ...values, isPartial: true } : joined(values, calls, macros);
}
