/** Finds the line that selects each device on a SPI bus. */
import type { BoundTree } from '../bindings/bound-tree';
import type { Node } from '../devicetree/node';
import type { SpecifierList } from '../devicetree/specifiers';
import type { PinClaims } from './pins/claims';

/** A SPI device's `reg` is an index into this list. A hole in it stands for one of the controller's own lines. */
export function chipSelectsOf(bound: BoundTree, controller: Node): SpecifierList | undefined {
  const list = bound.specifierListsOf(controller).find(({ property }) => property.name === 'cs-gpios');
  return list?.problem ? undefined : list;
}

/** SPI1_NSS, LPSPI1_PCS2, SPIM_CSN, SPIM2_CSEL, SSEL3. */
const CHIP_SELECT_SIGNAL = /(?:^|[_-])(?:n?p?cs|n?ss)(?:n|el)?(\d*)(?:[_-]|$)/i;

const CLOCK_OR_DATA_SIGNAL = /(?:^|_)(?:s?clk|sck|miso|mosi|sdi|sdo|sin|sout|rxd?|txd?)(?:_|$)/i;

export const isChipSelect = (signal: string): boolean => CHIP_SELECT_SIGNAL.test(signal);
export const isClockOrData = (signal: string): boolean => CLOCK_OR_DATA_SIGNAL.test(signal);

export interface OwnChipSelects {
  /** Without a number where the controller has only one. */
  readonly lines: readonly { readonly number: bigint | undefined; readonly pin: string }[];
  /** The signal of each of the controller's pins is known, so it has no other lines. */
  readonly hasNoOtherLines: boolean;
}

/** The controller's own chip selects that its pinctrl brings out, without an only one that `cs-gpios` takes over. */
export function ownChipSelectsOf(claims: PinClaims, controller: Node): OwnChipSelects {
  const own = claims.of(controller);
  const asGpios = new Set(own.flatMap(({ kind, pin }) => (kind === 'gpio' ? pin.key : [])));
  const isTakenOver = (key: string, signal: string): boolean => asGpios.has(key) && lineNumberOf(signal) === undefined;
  const pins = own.filter(
    ({ kind, pin, mode, signal }) => kind === 'pinctrl' && mode !== 'gpio' && !isTakenOver(pin.key, signal),
  );
  const undecoded = claims.isUndecoded(controller) ? (controller.properties.get('pinctrl-0')?.references ?? []) : [];
  const named = [
    ...pins.map(({ signal, pin }) => ({ signal, pin: pin.name })),
    ...undecoded.map(({ target }) => ({ signal: target, pin: target })),
  ];
  const isKnown = (signal: string): boolean => isChipSelect(signal) || isClockOrData(signal);
  return {
    lines: named.flatMap(({ signal, pin }) => (isChipSelect(signal) ? { number: lineNumberOf(signal), pin } : [])),
    hasNoOtherLines: undecoded.length === 0 && pins.length > 0 && pins.every(({ signal }) => isKnown(signal)),
  };
}

/** Espressif's first line is CSEL, and its second CSEL1. */
function lineNumberOf(signal: string): bigint | undefined {
  const digits = CHIP_SELECT_SIGNAL.exec(signal)?.[1];
  return digits ? BigInt(digits) : signal.endsWith('CSEL') ? 0n : undefined;
}
