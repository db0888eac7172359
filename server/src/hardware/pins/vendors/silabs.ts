/** Decodes the pin settings of Silicon Labs chips. */
import { bankInLabel, Banks, letterOf, twoDigits } from '../banks';
import { eachCell, signalIn, type Vendor } from '../vendor';

/** The data sheets of series 2 write PA05, and the older ones PA5. Zephyr's macros write PA5 for both. */
const ports = new Banks(
  ['silabs,gpio-port', 'silabs,gecko-gpio-port'],
  bankInLabel,
  (bank, number, port) =>
    `P${letterOf(bank)}${port?.compatibles.includes('silabs,gpio-port') ? twoDigits(number) : number}`,
);

/** The digital bus of series 2, with macros such as `USART0_TX_PA8`. */
export const silabsDbus: Vendor = {
  pinControllers: ['silabs,dbus-pinctrl'],
  ports,
  property: 'pins',
  decoderFor(chip) {
    const pinAt = ports.on(chip);
    return eachCell('pins', (value, cell) => ({
      pin: pinAt(value & 15, (value >>> 4) & 15),
      signal: signalIn(cell, /^(\w+)_P[A-Z]\d+$/),
      mode: 'function',
    }));
  },
};

/** `GECKO_PSEL(function, port, pin)`. Beside it stands `GECKO_LOC`, which has a route's number in the pin's field. */
export const silabsGecko: Vendor = {
  pinControllers: ['silabs,gecko-pinctrl'],
  ports,
  property: 'psels',
  hasAnonymousSignals: true,
  decoderFor(chip) {
    const pinAt = ports.on(chip);
    return eachCell('psels', (value, cell) => {
      if (cell.span.macro === 'GECKO_LOC') return 'none';
      const signal = signalIn(cell, /^GECKO_PSEL\s*\(\s*(\w+)/);
      return signal ? { pin: pinAt((value >>> 8) & 255, value & 255), signal, mode: 'function' } : undefined;
    });
  },
};
