/** Says what a node's GPIOs and its pinctrl signals have in common: each can be put on one of several pins. */
import type { Node } from '../../../devicetree/node';
import type { Pin } from '../../../hardware/pins/pin';
import type { Edit } from '../../../text/edit';

export interface PinSlot {
  readonly node: Node;
  readonly signal: string;
  readonly pin: Pin | undefined;
  readonly flags?: Flags;
  targets(): readonly PinTarget[];
}

/** A GPIO's flags in words, such as `active low, pull-up`, and the edits that give it each of the usual ones. */
export interface Flags {
  readonly present: string;
  readonly choices: ReadonlyMap<string, () => readonly (Edit | undefined)[]>;
}

export interface PinTarget {
  readonly pin: Pin;
  /** This tells it from the slot's other targets. */
  readonly text: string;
  /** These signals must move with it. */
  readonly along?: readonly { readonly signal: string; readonly pin: Pin }[];
  edits(): readonly (Edit | undefined)[];
}

/** One signal may be on several pins, so a slot is known by both. */
export function slotName({ signal, pin }: Pick<PinSlot, 'signal' | 'pin'>): string {
  return pin ? `${signal} ${pin.name}` : signal;
}
