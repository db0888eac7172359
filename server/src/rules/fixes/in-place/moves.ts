/** Offers free pins to a signal whose pin another node has. */
import { availabilityOf } from '../../../hardware/pins/availability';
import type { Claim } from '../../../hardware/pins/claims';
import type { Fix } from '../../../text/edit';
import type { Span } from '../../../text/source';
import { costOf, describePin, distance, isFreeFor } from '../../authoring/free-pins';
import type { Context } from '../../context';
import { EditContext } from '../../edit-context';
import { gpioSlotsOf } from './gpio-slots';
import type { PinTarget } from './pin-slot';
import { offer } from './rewrite';
import { signalSlotsOf } from './signal-slots';

const MOST_MOVES = 3;

export function movesOf({ snapshot }: Context, { node, pin, signal, kind }: Claim, home: Span): Fix[] {
  const context = new EditContext(snapshot, home.source.path);
  const slots = kind === 'pinctrl' ? signalSlotsOf(context, node) : gpioSlotsOf(context, node);
  const slot = slots.find((each) => each.pin?.key === pin.key && each.signal === signal);
  const isUsable = (target: PinTarget): boolean =>
    availabilityOf(snapshot).canBeOutput(target.pin) &&
    [target, ...(target.along ?? [])].every((each) => isFreeFor(snapshot, each.pin));
  const cost = (target: PinTarget): number => costOf(snapshot, target.pin) + distance(target.pin, pin);
  const targets = (slot?.targets() ?? []).filter(isUsable).sort((a, b) => cost(a) - cost(b));
  return targets.slice(0, MOST_MOVES).flatMap((target) => {
    const fix = offer(
      context,
      `Move ${signal} of ${node.displayName} to ${describePin(snapshot, target.pin)}`,
      target.edits(),
    );
    return 'refusal' in fix ? [] : fix;
  });
}
