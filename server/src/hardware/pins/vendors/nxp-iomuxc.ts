import type { Node } from '../../../devicetree/node';
import type { Cell } from '../../../devicetree/statements';
import type { Tree } from '../../../devicetree/tree';
import { memo } from '../../../text/memo';
import { twoDigits } from '../banks';
import { pinOfPort, type Pin } from '../pin';
import { reservedPinsOf } from '../port-limits';
import type { Ports, Selection, Vendor } from '../vendor';

/** `IOMUXC_GPIO_AD_B0_09_GPIO1_IO09`: the pad, then its function. */
const PAD_AS_GPIO = /^(.+?)_+GPIO(?:_?MUX)?\d*_IO/;
const PREFIX = /^(?:IOMUXC\d?|MX\w+?_PAD)_/;

/** There are hundreds of pads, whose cells outlive the edits to an overlay. */
const keys = new WeakMap<readonly Cell[], string>();

/** Every function of a pad has a node, and all of those have the pad's mux and configuration registers. */
function keyOf(option: Node | undefined): string | undefined {
  const cells = option?.properties.get('pinmux')?.cells;
  if (cells?.length !== 5 || (cells[0]?.value === 0n && cells[4]?.value === 0n)) return undefined;
  return memo(keys, cells, () => `pad ${cells[0]?.value} ${cells[4]?.value}`);
}

/** A port's `pinmux` lists its pads in order, and for a reserved pin has nothing, or a node of zeros. */
function padsOf(port: Node, tree: Tree): (Node | undefined)[] {
  const reserved = reservedPinsOf(port);
  const pads: (Node | undefined)[] = [];
  for (const reference of port.properties.get('pinmux')?.references ?? []) {
    const option = tree.resolve(reference);
    while (reserved.has(pads.length) && keyOf(option) !== undefined) pads.push(undefined);
    pads.push(option);
  }
  return pads;
}

function pinOn(port: Node, number: number, option: Node | undefined): Pin {
  const pin = pinOfPort(port, number, `${port.displayName.toUpperCase()}_IO${twoDigits(number)}`);
  return { ...pin, key: keyOf(option) ?? pin.key, pad: PAD_AS_GPIO.exec(option?.name.replace(PREFIX, '') ?? '')?.[1] };
}

const ports: Ports = {
  compatibles: ['nxp,imx-gpio', 'nxp,imx-rgpio'],
  pinOf: (port, number, tree) => pinOn(port, number, padsOf(port, tree)[number]),
};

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
  decoderFor({ tree, ports }) {
    const gpios = new Map<string | undefined, Parameters<typeof pinOn>>();
    for (const port of ports) {
      for (const [number, option] of padsOf(port, tree).entries()) {
        const key = keyOf(option);
        if (!gpios.get(key)?.[0].isEnabled) gpios.set(key, [port, number, option]);
      }
    }
    return (group) => {
      const selections: Selection[] = [];
      for (const { reference, span } of group.properties.get('pinmux')?.cells ?? []) {
        const option = reference && tree.resolve(reference);
        const key = keyOf(option);
        if (!option || key === undefined) return undefined;
        const name = option.name.replace(PREFIX, '');
        const gpio = gpios.get(key);
        const pin = gpio ? pinOn(...gpio) : { key, name, port: undefined, number: 0 };
        const signal =
          pin.pad !== undefined && name.startsWith(`${pin.pad}_`) ? name.slice(pin.pad.length).replace(/^_+/, '') : '';
        const mode = signal.startsWith('GPIO') ? 'gpio' : /^(ADC|ACMP)\d_(IN|CH)/.test(signal) ? 'analog' : 'function';
        selections.push({ pin, signal, mode, span });
      }
      return selections;
    };
  },
};
