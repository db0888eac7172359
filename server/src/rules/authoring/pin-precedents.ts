/** Reads which pins similar boards give to a peripheral, and how they set those pins up. */
import type { Snapshot } from '../../build/snapshot';
import { decoded, type PinOption } from '../../hardware/pins/pin-options';
import type { PinControl } from '../../hardware/pins/pinctrl';
import { precedentsFor, type Precedent } from './precedents';
import { cellsIn } from './sketch';

export interface PinPrecedent extends PinOption {
  /** These are the other properties of its group, such as `bias-pull-up`. */
  readonly settings: ReadonlyMap<string, string>;
  readonly precedent: Precedent;
  readonly weight: number;
}

/** Only the default state counts. A pin that this chip lacks is left out. */
export function pinPrecedentsOf(
  snapshot: Snapshot,
  control: PinControl,
  precedents: readonly Precedent[],
): PinPrecedent[] {
  const { property, hasReadyStates } = control.vendor;
  const entries = precedents.flatMap((precedent) =>
    cellsIn(precedent.sketch.properties.get('pinctrl-0')).flatMap((reference) => {
      if (hasReadyStates) return { text: reference, settings: new Map<string, string>(), precedent };
      const groups = precedentsFor(snapshot).labelled(reference.slice(1), precedent)?.children ?? [];
      return groups.flatMap(({ properties }) => {
        const settings = new Map([...properties].filter(([name]) => name !== property));
        return cellsIn(properties.get(property)).map((text) => ({ text, settings, precedent }));
      });
    }),
  );
  const options = new Map(
    decoded(snapshot, control, [...new Set(entries.map(({ text }) => text))]).map((each) => [each.text, each]),
  );
  return entries.flatMap((entry) => {
    const option = options.get(entry.text);
    return option ? { ...option, ...entry, weight: entry.precedent.weight } : [];
  });
}

/** `USART2_TX` and `USART3_TX` are the same line of two instances, and `PWM_OUT1` is like `PWM_OUT0`. */
export function lineOfSignal(signal: string): string {
  return signal.replace(/\d+/g, '');
}
