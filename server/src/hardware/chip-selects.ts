import type { BoundTree } from '../bindings/bound-tree';
import type { Node } from '../devicetree/node';
import type { SpecifierList } from '../devicetree/specifiers';
import type { PinClaims } from './pins/claims';

/** A SPI device's `reg` is an index into this list. A hole in it stands for one of the controller's own lines. */
export function chipSelectsOf(bound: BoundTree, controller: Node): SpecifierList | undefined {
  const list = bound.specifierListsOf(controller).find(({ property }) => property.name === 'cs-gpios');
  return list?.fault ? undefined : list;
}

/** SPI1_NSS, LPSPI1_PCS2, SPIM_CSN, SPIM2_CSEL, SSEL3. */
const CHIP_SELECT_SIGNAL = /(?:^|[_-])(?:n?p?cs|n?ss)(?:n|el)?(\d*)(?:[_-]|$)/i;

const CLOCK_OR_DATA_SIGNAL = /(?:^|_)(?:s?clk|sck|miso|mosi|sdi|sdo|sin|sout|rx|tx)(?:_|$)/i;

export interface OwnChipSelects {
  /** Without a number where the controller has only one. */
  readonly lines: readonly { readonly number: bigint | undefined; readonly pin: string }[];
  /** Every pin of the controller is known to be a clock or data line. */
  readonly isSurelyNone: boolean;
}

/** The controller's own chip selects that its pinctrl brings out to a pin. */
export function ownChipSelectsOf(claims: PinClaims, controller: Node): OwnChipSelects {
  const pins = [...claims.byPin.values()].flat().filter(({ node, kind }) => node === controller && kind === 'pinctrl');
  const undecoded = claims.undecoded.has(controller) ? (controller.properties.get('pinctrl-0')?.references ?? []) : [];
  const named = [
    ...pins.map(({ signal, pin }) => ({ signal, pin: pin.name })),
    ...undecoded.map(({ target }) => ({ signal: target, pin: target })),
  ];
  return {
    lines: named.flatMap(({ signal, pin }) => {
      const digits = CHIP_SELECT_SIGNAL.exec(signal)?.[1];
      return digits === undefined ? [] : { number: digits === '' ? undefined : BigInt(digits), pin };
    }),
    isSurelyNone:
      undecoded.length === 0 && pins.length > 0 && pins.every(({ signal }) => CLOCK_OR_DATA_SIGNAL.test(signal)),
  };
}
