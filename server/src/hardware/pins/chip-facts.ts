/**
 * What only a chip's data sheet says about its pins. These tables follow the pin assignment chapters of Nordic's product
 * specifications and of ST's, Atmel's and Espressif's data sheets.
 */
import type { Node } from '../../devicetree/node';
import type { Tree } from '../../devicetree/tree';
import { stemOf } from '../../text/paths';
import type { Pin } from './pin';

export interface FixedUse {
  readonly chips: RegExp;
  readonly pins: readonly string[];
  readonly purpose: string;
  readonly isDebug?: boolean;
  /** A board may leave the part out, which shows when it leads the pin to a connector. */
  readonly isOptional?: boolean;
  readonly holds?: (tree: Tree) => boolean;
}

const run = (first: number, last: number, stem = 'GPIO'): string[] =>
  Array.from({ length: last - first + 1 }, (_, index) => `${stem}${first + index}`);
const isOn = (label: string) => (tree: Tree) => tree.withLabel(label)?.isEnabled === true;
const hasPsram = (megabytes: bigint) => (tree: Tree) =>
  (tree.withLabel('psram0')?.properties.get('size')?.number ?? 0n) >= megabytes << 20n;

const SLOW_CRYSTAL = 'the 32 kHz crystal';
const usbJtag = { purpose: 'USB and JTAG', isDebug: true };

const FIXED_USES: readonly FixedUse[] = [
  { chips: /^nrf51/, pins: ['P0.26', 'P0.27'], purpose: SLOW_CRYSTAL, isOptional: true },
  { chips: /^nrf5[23]/, pins: ['P0.00', 'P0.01'], purpose: SLOW_CRYSTAL, isOptional: true },
  { chips: /^nrf54l_?(05|10|15)/, pins: ['P1.00', 'P1.01'], purpose: SLOW_CRYSTAL, isOptional: true },
  { chips: /^stm32(?!wb0|mp)/, pins: ['PC14', 'PC15'], purpose: SLOW_CRYSTAL, holds: isOn('clk_lse') },
  { chips: /^stm32(f[03]|g[04]|u0)/, pins: ['PF0', 'PF1'], purpose: 'the main clock', holds: isOn('clk_hse') },
  { chips: /^stm32(f[247]|[hl]\d|u[35])/, pins: ['PH0', 'PH1'], purpose: 'the main clock', holds: isOn('clk_hse') },
  { chips: /^stm32[cgu]0/, pins: ['PF2'], purpose: 'reset' },
  { chips: /^stm32g4/, pins: ['PG10'], purpose: 'reset' },
  { chips: /^sam[cdl]\d/, pins: ['PA00', 'PA01'], purpose: SLOW_CRYSTAL, isOptional: true },
  { chips: /^sam3x/, pins: run(28, 31, 'PB'), purpose: 'JTAG', isDebug: true },
  { chips: /^esp32_/, pins: run(6, 11), purpose: 'the flash' },
  { chips: /^esp32s[23]/, pins: run(26, 32), purpose: 'the flash' },
  { chips: /^esp32s3/, pins: run(33, 37), purpose: 'the octal PSRAM', holds: hasPsram(8n) },
  { chips: /^esp32c[23]/, pins: run(11, 17), purpose: 'the flash', isOptional: true },
  { chips: /^esp32c3/, pins: run(18, 19), ...usbJtag },
  { chips: /^esp32c6/, pins: run(12, 13), ...usbJtag },
  { chips: /^esp32h2/, pins: run(26, 27), ...usbJtag },
  { chips: /^esp32s3/, pins: run(19, 20), ...usbJtag },
];

const INPUTS_ONLY: readonly (readonly [RegExp, readonly string[]])[] = [
  [/^esp32_/, run(34, 39)],
  [/^esp32s2/, ['GPIO46']],
];

/** A chip reads these at reset, so what is wired to them may keep it from booting. */
const STRAPS: readonly (readonly [RegExp, readonly string[]])[] = [
  [/^esp32_/, ['GPIO0', 'GPIO2', 'GPIO5', 'GPIO12', 'GPIO15']],
  [/^esp32s[23]/, ['GPIO0', 'GPIO3', 'GPIO45', 'GPIO46']],
  [/^esp32[ch]/, ['GPIO2', 'GPIO8', 'GPIO9']],
];

const named = (stem: string, ...numbers: number[]): string[] => numbers.map((number) => `${stem}${number}`);
const nordic = (port: number, ...numbers: number[]): string[] =>
  numbers.map((number) => `P${port}.${String(number).padStart(2, '0')}`);

/** For each converter of a chip, the pins of its inputs in order. */
const ANALOG_INPUTS: readonly (readonly [RegExp, ...(readonly string[])[]])[] = [
  [/^nrf52/, nordic(0, 2, 3, 4, 5, 28, 29, 30, 31)],
  [/^nrf53/, nordic(0, 4, 5, 6, 7, 25, 26, 27, 28)],
  [/^nrf54l_?(05|10|15)/, nordic(1, 4, 5, 6, 7, 11, 12, 13, 14)],
  [/^nrf91/, run(13, 20, 'P0.')],
  [/^esp32_/, [...run(36, 39), ...run(32, 35)], named('GPIO', 4, 0, 2, 15, 13, 12, 14, 27, 25, 26)],
  [/^esp32s[23]/, run(1, 10), run(11, 20)],
  [/^esp32c[23]/, run(0, 4), ['GPIO5']],
  [/^esp32c6/, run(0, 6)],
  [/^esp32h2/, run(1, 5)],
];

/** No property names the chip, but the file that defines one of its peripherals does. */
export function chipOf(peripheral: Node | undefined): string {
  return stemOf(peripheral?.nameSpans.at(-1)?.source.path ?? '');
}

export function fixedUseOf(tree: Tree, { name, port, pad }: Pin): Omit<FixedUse, 'chips' | 'pins'> | undefined {
  // An i.MX's boot ROM connects the SDRAM, so no pinctrl tells of its pads.
  if (pad?.includes('_EMC_') && isOn('sdram0')(tree)) return { purpose: 'the SDRAM', isOptional: true };
  return FIXED_USES.find(
    ({ chips, pins, holds }) => pins.includes(name) && chips.test(chipOf(port)) && holds?.(tree) !== false,
  );
}

export function isStrap({ name, port }: Pin): boolean {
  return STRAPS.some(([chips, pins]) => pins.includes(name) && chips.test(chipOf(port)));
}

export function isInputOnly({ name, port }: Pin): boolean {
  return INPUTS_ONLY.some(([chips, pins]) => pins.includes(name) && chips.test(chipOf(port)));
}

/** Returns the names of the pins of a converter's inputs, by the inputs' numbers. */
export function analogPinsOf(converter: Node): readonly string[] {
  const [, ...units] = ANALOG_INPUTS.find(([chips]) => chips.test(chipOf(converter))) ?? [];
  return units[Number(converter.properties.get('unit')?.number ?? 1) - 1] ?? [];
}
