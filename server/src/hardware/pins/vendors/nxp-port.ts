/** Decodes the pin settings of NXP's Kinetis and MCX chips. */
import type { Node } from '../../../devicetree/node';
import { bankInLabel, Banks, letterOf } from '../banks';
import { eachCell, signalIn, type Vendor } from '../vendor';

/** Kinetis and some MCX chips give their ports letters. The other MCX chips number them. */
function isNumbered(port: Node | undefined): boolean {
  return port?.labels.some((label) => /^gpio\d+$/.test(label)) === true;
}

const ports = new Banks(['nxp,kinetis-gpio'], bankInLabel, (bank, number, port) =>
  isNumbered(port) ? `P${bank}_${number}` : `PT${letterOf(bank)}${number}`,
);

/** The PORT block of Kinetis and MCX, with macros such as `UART0_TX_PTB17` and `FC4_P0_PIO1_8`. */
export const nxpPort: Vendor = {
  pinControllers: ['nxp,port-pinctrl', 'nxp,kinetis-pinctrl'],
  ports,
  property: 'pinmux',
  decoderFor(chip) {
    const pinAt = ports.on(chip);
    const gpioFunction = isNumbered(chip.ports[0]) ? 0 : 1;
    return eachCell('pinmux', (value, cell) => {
      const signal = signalIn(cell, /^(\w+)_(?:PT[A-Z]\d+|P(?:IO)?\d+_\d+)$/);
      const selected = (value >>> 8) & 15;
      const isAnalog = selected === 0 && (gpioFunction !== 0 || /^(ADC|DAC|CMP|OPAMP|VREF|TSI)/.test(signal));
      return {
        pin: pinAt(value >>> 28, (value >>> 22) & 63),
        signal,
        mode: isAnalog ? 'analog' : selected === gpioFunction ? 'gpio' : 'function',
      };
    });
  },
};
