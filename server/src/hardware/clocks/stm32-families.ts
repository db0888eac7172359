/**
 * What differs between the clock trees of the STM32 families. The bindings say it only in prose, so this table follows
 * their descriptions in `dts/bindings/clock` and the reference manuals. A compatible that is not here is not computed.
 */

export interface PllKind {
  /** The property that divides the oscillator of the PLL down to the system clock. The oldest PLLs have none. */
  readonly systemDivider?: string;
  /** HSI passes a fixed divider by two instead of `prediv`. With `by-part`, `HALVING_PARTS` tells. */
  readonly halvesHsi?: 'always' | 'by-part';
  /** The value of `mul` that stands for 6.5. */
  readonly codeForSixAndAHalf?: number;
}

const BY_P: PllKind = { systemDivider: 'div-p' };
const BY_R: PllKind = { systemDivider: 'div-r' };
const AUXILIARY: PllKind = {};

export const PLLS: ReadonlyMap<string, PllKind> = new Map([
  ['st,stm32f0-pll-clock', { halvesHsi: 'by-part' }],
  ['st,stm32f1-pll-clock', { halvesHsi: 'always' }],
  ['st,stm32f100-pll-clock', { halvesHsi: 'always' }],
  ['st,stm32f105-pll-clock', { halvesHsi: 'always', codeForSixAndAHalf: 15 }],
  ['st,stm32f105-pll2-clock', AUXILIARY],
  ['st,stm32f2-pll-clock', BY_P],
  ['st,stm32f4-pll-clock', BY_P],
  ['st,stm32f4-plli2s-clock', AUXILIARY],
  ['st,stm32f411-plli2s-clock', AUXILIARY],
  ['st,stm32f7-pll-clock', BY_P],
  ['st,stm32fx-pllsai-clock', AUXILIARY],
  ['st,stm32g0-pll-clock', BY_R],
  ['st,stm32g4-pll-clock', BY_R],
  ['st,stm32h7-pll-clock', BY_P],
  ['st,stm32h7rs-pll-clock', BY_P],
  ['st,stm32l0-pll-clock', { systemDivider: 'div' }],
  ['st,stm32l4-pll-clock', BY_R],
  ['st,stm32l4-pllsai-clock', AUXILIARY],
  ['st,stm32u0-pll-clock', BY_R],
  ['st,stm32u5-pll-clock', BY_R],
  ['st,stm32wb-pll-clock', BY_R],
  ['st,stm32wba-pll-clock', BY_R],
]);

/** Whether an F0 or F3 halves HSI, by the compatible of its SoC. In the others that depends on the size of the flash. */
export const HALVING_PARTS: readonly (readonly [RegExp, boolean])[] = [
  [/^st,stm32f0[479]\d$/, false],
  [/^st,stm32f(031|05\d|334|373)$/, true],
];

export const CONTROLLER = /^st,stm32(|f0|f1|f3|f4|h5|h7|h7rs|u5|wb|wba|wl)-rcc$/;

/** The H5 borrows the U5's bindings, but runs on the P output of its PLL. Its SoC node tells the two apart. */
export const SOC_THAT_RUNS_ON_P = 'st,stm32h5';

/** On these, `hsi-div` divides only what goes straight to the system clock, and not what a PLL or a peripheral gets. */
export const HSI_DIVIDED_FOR_SYSTEM = ['st,stm32g0-hsi-clock', 'st,stm32c0-hsi-clock'];

/** A controller has one of these between the system clock and the core. */
export const CORE_PRESCALERS = ['ahb-prescaler', 'cpu1-prescaler', 'd1cpre', 'dcpre'];

/** The H7 has a further prescaler between its Cortex-M7 and the buses, on which its Cortex-M4 runs. */
export const BUS_PRESCALER = 'hpre';

export const APB_PRESCALERS: ReadonlyMap<string, readonly string[]> = new Map([
  ['APB1', ['apb1-prescaler', 'd2ppre1', 'ppre1']],
  ['APB2', ['apb2-prescaler', 'd2ppre2', 'ppre2']],
  ['APB3', ['apb3-prescaler', 'd1ppre']],
  ['APB4', ['d3ppre', 'ppre4']],
  ['APB5', ['ppre5']],
  ['APB7', ['apb7-prescaler']],
]);

/** The labels of the sources whose `STM32_SRC_` name is not simply their label without `clk_`. */
export const SOURCE_LABELS: ReadonlyMap<string, string> = new Map([
  ['HSI16', 'clk_hsi'],
  ['HSI_KER', 'clk_hsi'],
  ['CSI_KER', 'clk_csi'],
  ['CK48', 'clk48'],
  ['CKPER', 'perck'],
  ['PLLCLK', 'pll'],
  ['PLL1', 'pll'],
]);
