/** Decodes the pin settings of Nordic chips. */
import type { Node } from '../../../devicetree/node';
import { bankInLabel, Banks, twoDigits } from '../banks';
import { eachCell, signalIn, type Vendor } from '../vendor';

export function nordicBankOf(port: Node): number | undefined {
  const bank = port.properties.get('port')?.number;
  return bank === undefined ? bankInLabel(port) : Number(bank);
}

const ports = new Banks(['nordic,nrf-gpio'], nordicBankOf, (bank, number) => `P${bank}.${twoDigits(number)}`);

/** `NRF_PSEL(function, port, pin)`. The pin's field has grown over the releases, and all ones in it is no pin. */
export const nordic: Vendor = {
  pinControllers: ['nordic,nrf-pinctrl'],
  ports,
  property: 'psels',
  hasAnonymousSignals: true,
  decoderFor(chip) {
    const [shift, mask] = [chip.constant('NRF_PIN_POS'), chip.constant('NRF_PIN_MSK')];
    if (shift === undefined || mask === undefined) return undefined;
    const pinAt = ports.on(chip);
    return eachCell('psels', (value, cell) => {
      const index = (value >>> shift) & mask;
      if (index === mask) return 'none';
      return { pin: pinAt(index >> 5, index & 31), signal: signalIn(cell, /^NRF_PSEL\s*\(\s*(\w+)/), mode: 'function' };
    });
  },
};
