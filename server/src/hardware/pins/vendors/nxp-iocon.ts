/** Decodes the pin settings of NXP's LPC chips and their relatives. */
import type { Node } from '../../../devicetree/node';
import { bankInLabel, Banks } from '../banks';
import { eachCell, signalIn, type Vendor } from '../vendor';

const LPC11 = 'nxp,lpc11u6x-pinctrl';
/** The first port of each of the RT700's three IOPCTL blocks. The other chips have one block. */
const FIRST_BANKS = [0, 8, 4];

/** The RT700 has the GPIO block of Kinetis, with itself in the place of a PORT block. */
function bankOf(port: Node): number | undefined {
  const block = port.properties.get('nxp,kinetis-port')?.references[0];
  return block && !port.labels.includes(block.target) ? undefined : bankInLabel(port);
}

const ports = new Banks(
  ['nxp,lpc-gpio-port', 'nxp,lpc-gpio', 'nxp,lpc11u6x-gpio', 'nxp,kinetis-gpio'],
  bankOf,
  (bank, number) => `PIO${bank}_${number}`,
);

/** The LPC11U6x packs its ports closer, and skips a register after PIO2_1. */
function onLpc11(register: number): [number, number] {
  if (register < 24) return [0, register];
  if (register < 60) return [1, register - 24];
  return [2, register < 62 ? register - 60 : register - 61];
}

/** IOCON of LPC, and IOPCTL of i.MX RT500, RT600 and RT700: a cell has the index of the pin's register. */
export const nxpIocon: Vendor = {
  pinControllers: ['nxp,lpc-iocon-pinctrl', 'nxp,rt-iocon-pinctrl', LPC11],
  ports,
  property: 'pinmux',
  decoderFor(chip) {
    const pinAt = ports.on(chip);
    const isLpc11 = chip.pinController.compatibles.includes(LPC11);
    return eachCell('pinmux', (value, cell) => {
      const register = value >>> 20;
      const firstBank = FIRST_BANKS[(value >>> 15) & 7];
      if (firstBank === undefined) return undefined;
      // The power management chip's I2C has pads of its own, whose registers come after the ports'.
      if (cell.span.macro?.startsWith('PMIC_I2C_')) return 'none';
      const pin = isLpc11 ? pinAt(...onLpc11(register)) : pinAt(firstBank + (register >> 5), register & 31);
      const signal = signalIn(cell, /^(\w+)_PIO\d+_\d+$/);
      const isAnalog = /^(ADC|DAC|A?CMP|OPAMP)\d*_(?!OUT)/.test(signal);
      const isGpio = isLpc11 ? signal.startsWith('PIO') : (value & 15) === 0;
      // A core's tree leaves out the ports of the other cores, whose pins it can still select.
      return { pin: { ...pin, isAbsent: false }, signal, mode: isAnalog ? 'analog' : isGpio ? 'gpio' : 'function' };
    });
  },
};
