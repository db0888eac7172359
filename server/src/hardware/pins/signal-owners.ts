/** Tells from the name of a pin's signal which peripheral it belongs to. */
import type { Node } from '../../devicetree/node';
import type { Tree } from '../../devicetree/tree';

/** Where the vendors' pin macros and the labels of their SoC files have different words for one peripheral. */
const LABEL_STEMS: ReadonlyMap<string, string> = new Map([
  ['TIM', 'timers'],
  ['SPIM', 'spi'],
  ['FC', 'flexcomm'],
]);

/** Espressif's header for the ESP32 gives this name to the card detect of its second slot. */
const MISNAMED = ['SDHC0_CD'];

/** Returns the node that is labelled as the signal's first word: `i2c1` for `I2C1_SCL`. */
export function ownerOf(tree: Tree, signal: string): Node | undefined {
  const [, stem, number] = /^([A-Z][A-Z\d]*?[A-Z])(\d+)_/.exec(signal) ?? [];
  if (stem === undefined || MISNAMED.includes(signal)) return undefined;
  return tree.withLabel(`${stem.toLowerCase()}${number}`) ?? tree.withLabel(`${LABEL_STEMS.get(stem)}${number}`);
}

/**
 * The first words of the `NRF_PSEL` functions that each Nordic peripheral takes, the usual one first. The pinctrl driver
 * (`pinctrl_nrf.c`) picks the register by the function alone, and writes it into whichever peripheral it is given.
 */
const NORDIC_FUNCTIONS: readonly (readonly [RegExp, readonly string[]])[] = [
  [/^nordic,nrf-uarte?$/, ['UART']],
  [/^nordic,nrf-spim?$/, ['SPIM']],
  [/^nordic,nrf-spis$/, ['SPIS']],
  [/^nordic,nrf-twim?$/, ['TWIM', 'TWIS']],
  [/^nordic,nrf-twis$/, ['TWIS', 'TWIM']],
  [/^nordic,nrf-i2s$/, ['I2S']],
  [/^nordic,nrf-pdm$/, ['PDM']],
  [/^nordic,nrf-pwm$/, ['PWM']],
  [/^nordic,nrf-qdec$/, ['QDEC']],
  [/^nordic,nrf-qspi$/, ['QSPI']],
];

export function functionsOf({ compatibles: [first = ''] }: Node): readonly string[] | undefined {
  return NORDIC_FUNCTIONS.find(([pattern]) => pattern.test(first))?.[1];
}

export function isKnownFunction(word: string): boolean {
  return NORDIC_FUNCTIONS.some(([, words]) => words.includes(word));
}
