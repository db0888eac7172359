/** Decodes the pin settings of Atmel's SAM chips. */
import { bankInLabel, Banks, letterOf, twoDigits } from '../banks';
import { eachCell, signalIn, type Vendor } from '../vendor';

const GPIO = 0;
const WAKEUP = 5;

const ports = new Banks(
  ['atmel,sam-gpio', 'atmel,sam4l-gpio', 'atmel,sam0-gpio'],
  bankInLabel,
  (bank, number, port) =>
    `P${letterOf(bank)}${port?.compatibles.includes('atmel,sam-gpio') ? number : twoDigits(number)}`,
);

/** `SAM_PINMUX(port, pin, peripheral, function)` of SAM and SAM0, behind macros such as `PA10C_SERCOM0_PAD2`. */
export const atmel: Vendor = {
  pinControllers: ['atmel,sam-pinctrl', 'atmel,sam0-pinctrl'],
  ports,
  property: 'pinmux',
  decoderFor(chip) {
    const pinAt = ports.on(chip);
    return eachCell('pinmux', (value, cell) => {
      const signal = signalIn(cell, /^P[A-Z]\d+[A-Z]*_(\w+)$/);
      const kind = (value >>> 9) & 7;
      // The external interrupt controller serves those who use the pin as a GPIO.
      const isGpio = kind === GPIO || kind === WAKEUP || signal.startsWith('EIC_');
      const mode = isGpio ? 'gpio' : /^(ADC|AFEC?|DACC?|AC)\d?_/.test(signal) ? 'analog' : 'function';
      return { pin: pinAt(value & 15, (value >>> 4) & 31), signal, mode };
    });
  },
};
