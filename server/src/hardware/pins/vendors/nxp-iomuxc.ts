/** Decodes the pin settings of NXP's i.MX chips. */
import type { Node } from '../../../devicetree/node';
import type { Tree } from '../../../devicetree/tree';
import { twoDigits } from '../banks';
import { pinOfPort, type Pin } from '../pin';
import type { Ports, PinSetting, Vendor } from '../vendor';
import { optionAt, padsOf } from './imx-pads';

function pinOn(port: Node, number: number, tree: Tree): Pin {
  const option = padsOf(port, tree)[number];
  const { key, name } = pinOfPort(port, number, `${port.displayName.toUpperCase()}_IO${twoDigits(number)}`);
  return { key: option?.key ?? key, name, port, number, pad: option?.pad() };
}

const ports: Ports = { compatibles: ['nxp,imx-gpio', 'nxp,imx-rgpio'], pinOf: pinOn };

/** The IOMUXC of i.MX RT10xx, RT11xx and the application processors. One pad may be on several ports. */
export const nxpIomuxc: Vendor = {
  pinControllers: [
    'nxp,mcux-rt-pinctrl',
    'nxp,mcux-rt11xx-pinctrl',
    'nxp,imx7d-pinctrl',
    'nxp,imx8m-pinctrl',
    'nxp,imx8mp-pinctrl',
    'nxp,imx93-pinctrl',
  ],
  ports,
  property: 'pinmux',
  decoderFor({ tree, ports }) {
    // Of the ports that have a pad, the first that is enabled names it.
    const gpios = new Map<string | undefined, { port: Node; number: number }>();
    for (const port of ports) {
      padsOf(port, tree).forEach((option, number) => {
        if (!gpios.get(option?.key)?.port.isEnabled) gpios.set(option?.key, { port, number });
      });
    }
    return (group) => {
      const settings: PinSetting[] = [];
      for (const { reference, span } of group.properties.get('pinmux')?.cells ?? []) {
        const { key, name = '' } = optionAt(reference && tree.resolve(reference)) ?? {};
        if (key === undefined) return undefined;
        const gpio = gpios.get(key);
        const pin = gpio ? pinOn(gpio.port, gpio.number, tree) : { key, name, port: undefined, number: 0 };
        const signal =
          pin.pad !== undefined && name.startsWith(`${pin.pad}_`) ? name.slice(pin.pad.length).replace(/^_+/, '') : '';
        const mode = signal.startsWith('GPIO') ? 'gpio' : /^(ADC|ACMP)\d_(IN|CH)/.test(signal) ? 'analog' : 'function';
        settings.push({ pin, signal, mode, span });
      }
      return settings;
    };
  },
};
