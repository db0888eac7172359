/** Decodes the pin settings of Raspberry Pi's chips. */
import { Banks } from '../banks';
import { eachCell, signalIn, type Vendor } from '../vendor';

const SOFTWARE_IO = 5;

/** Older releases have one port, which is the GPIO block itself. */
const ports = new Banks(
  ['raspberrypi,pico-gpio-port', 'raspberrypi,pico-gpio'],
  (port) => (port.compatibles.includes('raspberrypi,pico-gpio') ? 0 : Number(port.properties.get('reg')?.number ?? 0)),
  (bank, number) => `GPIO${bank * 32 + number}`,
);

/** The RP2040 and RP2350, with macros such as `UART0_TX_P0`. The pin's field moved when the RP2350 came. */
export const raspberryPi: Vendor = {
  pinControllers: ['raspberrypi,pico-pinctrl'],
  ports,
  property: 'pinmux',
  decoderFor(chip) {
    const [shift, mask] = [chip.constant('RP2_PIN_NUM_POS'), chip.constant('RP2_PIN_NUM_MASK')];
    if (shift === undefined || mask === undefined) return undefined;
    const pinAt = ports.on(chip);
    return eachCell('pinmux', (value, cell) => {
      const index = (value >>> shift) & mask;
      const signal = signalIn(cell, /^(\w+)_P\d+$/);
      const mode = signal.startsWith('ADC') ? 'analog' : (value & 15) === SOFTWARE_IO ? 'gpio' : 'function';
      return { pin: pinAt(index >> 5, index & 31), signal, mode };
    });
  },
};
