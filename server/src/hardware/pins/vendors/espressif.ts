/** Decodes the pin settings of ESP32 chips. */
import { bankInLabel, Banks } from '../banks';
import { eachCell, signalIn, type Vendor } from '../vendor';

const ports = new Banks(['espressif,esp32-gpio'], bankInLabel, (bank, number) => `GPIO${bank * 32 + number}`);

/** `ESP32_PINMUX(pin, input, output)`, behind macros such as `UART0_TX_GPIO1`. */
export const espressif: Vendor = {
  pinControllers: ['espressif,esp32-pinctrl'],
  ports,
  property: 'pinmux',
  decoderFor(chip) {
    const [shift, mask] = [chip.constant('ESP32_PIN_NUM_SHIFT'), chip.constant('ESP32_PIN_NUM_MASK')];
    if (shift === undefined || mask === undefined) return undefined;
    const pinAt = ports.on(chip);
    return eachCell('pinmux', (value, cell) => {
      const index = (value >>> shift) & mask;
      return { pin: pinAt(index >> 5, index & 31), signal: signalIn(cell, /^(\w+)_GPIO\d+$/), mode: 'function' };
    });
  },
};
