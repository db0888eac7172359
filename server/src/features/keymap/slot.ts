// Where the cursor is in a list of ZMK's key bindings.
import { parametersOf } from '../../hardware/keymap/behaviours';
import { keymapOf } from '../../hardware/keymap/keymap';
import { SPACE_OF_LIST, type Parameter } from '../../hardware/keymap/zmk';
import { Expansion } from '../../preprocessor/expander';
import { spell } from '../../preprocessor/lexer';
import { Source } from '../../text/source';
import { placeAt, type CellPlace } from '../cursor/place';
import type { View } from '../view';

interface Slot {
  readonly behaviour: string;
  /** They are undefined when the behaviour is not known. */
  readonly parameters: readonly Parameter[] | undefined;
  /** This is past the last parameter when the binding is complete. */
  readonly index: number;
}

export function listsBehaviours({ source, snapshot }: View, property: string): boolean {
  return SPACE_OF_LIST.has(property) && (source.path.endsWith('.keymap') || keymapOf(snapshot.tree) !== undefined);
}

/** Macros are expanded first, since one may stand for two parameters or for a whole binding. */
export function slotAt({ snapshot }: View, written: CellPlace): Slot | undefined {
  const last = written.tokens.findLastIndex(({ text }) => text === '&');
  const fromLastReference = written.tokens.slice(Math.max(0, last));
  const text = `bindings = <${spell(new Expansion(snapshot.macros, []).expandAll(fromLastReference))} `;
  const place = written.call ? undefined : placeAt(new Source('', text), text.length);
  const { provider, index } = place?.kind === 'cell' ? place.cell : written;
  return provider === undefined
    ? undefined
    : { behaviour: provider, parameters: parametersOf(snapshot.tree, provider), index };
}
