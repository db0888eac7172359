/** Tells from the name of a pin's signal which peripheral it belongs to. */
import type { Node } from '../../devicetree/node';
import type { Tree } from '../../devicetree/tree';
import { memo } from '../../text/memo';

/** Where the vendors' pin macros and the labels of their SoC files have different words for one peripheral. */
const LABEL_STEMS: ReadonlyMap<string, string> = new Map([
  ['TIM', 'timers'],
  ['SPIM', 'spi'],
  ['FC', 'flexcomm'],
  ['ETH', 'mac'],
]);

/** Espressif's header for the ESP32 gives this name to the card detect of its second slot. */
const MISNAMED = ['SDHC0_CD'];

/** Returns the node that is labelled as the signal's first word: `i2c1` for `I2C1_SCL`. */
export function ownerOf(tree: Tree, signal: string): Node | undefined {
  const [, stem, number] = /^([A-Z][A-Z\d]*?[A-Z])(\d+)_/.exec(signal) ?? [];
  if (stem === undefined || MISNAMED.includes(signal)) return undefined;
  return tree.withLabel(`${stem.toLowerCase()}${number}`) ?? tree.withLabel(`${LABEL_STEMS.get(stem)}${number}`);
}

/** `usart2` is the stem `usart` and the number 2. A name with no number is that of the only instance, or of the first. */
function partsOf(name: string): { stem: string; number: number | undefined } {
  const [, stem = '', digits] = /^(.*?)(\d+)?$/.exec(name.toLowerCase()) ?? [];
  return { stem, number: digits === undefined ? undefined : Number(digits) };
}

/** A face of a block has no address, as a timer's PWM output has, or is labelled after the block, as `flexcomm2_lpspi2` is. */
function isFace({ properties, labels, parent }: Node): boolean {
  return !properties.has('reg') || labels.some((label) => label.startsWith(`${parent?.labels[0]}_`));
}

/** A face goes by the name of its block too. `sai2_b` is a half of `sai2`. */
function namesOf(node: Node): string[] {
  const block = isFace(node) ? node.parent : undefined;
  return [...node.labels, ...(block?.labels ?? [])].map((label) =>
    label.replace(/(?<=\d)_[a-z]$/, '').replaceAll('_', ''),
  );
}

/** The names differ in small ways: `TWI0` is `twihs0`, `CAN1` is `flexcan1`, and `PWMC0` is `pwm0`. */
function resembles(word: string, label: string): boolean {
  const [a, b] = [partsOf(word), partsOf(label)];
  const isSameNumber =
    a.number === undefined || b.number === undefined ? (a.number ?? b.number ?? 0) < 2 : a.number === b.number;
  const isLonger = a.stem.length > 2 && (b.stem.startsWith(a.stem) || b.stem.endsWith(a.stem));
  const isSameStem = a.stem === b.stem || isLonger || (b.stem.length > 2 && a.stem.startsWith(b.stem));
  return isSameNumber && (isSameStem || LABEL_STEMS.get(a.stem.toUpperCase()) === b.stem);
}

/** Gives a quick test for whether the name of a pin setting can be about this node at all. */
export function mayOwn(node: Node): (name: string) => boolean {
  const [names, verdicts] = [namesOf(node), new Map<string, boolean>()];
  const isNamed = (word: string): boolean => memo(verdicts, word, () => names.some((each) => resembles(word, each)));
  return (name) => name.split(/[&_]/).some(isNamed);
}

/** Whether a signal is this node's. One that is named after another node is not, however alike the names are. */
export function owns(tree: Tree, node: Node, signal: string): boolean {
  const [word = ''] = signal.split('_');
  const named = ownerOf(tree, signal) ?? tree.withLabel(word.toLowerCase());
  if (named === node || named === node.parent) return named === node || isFace(node);
  // A board may label a timer's output `pwm1`, and that is not what a signal called PWM1 means.
  return !named?.properties.has('reg') && namesOf(node).some((each) => resembles(word, each));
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
  [/^nordic,nrf-can$/, ['CAN']],
];

export function functionsOf({ compatibles: [first = ''] }: Node): readonly string[] | undefined {
  return NORDIC_FUNCTIONS.find(([pattern]) => pattern.test(first))?.[1];
}

export function isKnownFunction(word: string): boolean {
  return NORDIC_FUNCTIONS.some(([, words]) => words.includes(word));
}
