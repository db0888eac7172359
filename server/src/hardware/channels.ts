/**
 * How the channels of PWM and ADC controllers reach their pins, and what the converters can do. No file of a workspace
 * states this as data, so these tables follow the drivers in Zephyr's `drivers/pwm` and `drivers/adc`.
 */
import type { Node } from '../devicetree/node';
import type { Tree } from '../devicetree/tree';
import { signalIn } from './pins/vendor';

export interface PwmOutputs {
  /** Finds the output in a signal's name. The first group is what `outputOf` returns. */
  readonly pattern: RegExp;
  readonly firstChannel: number;
  /** The channels past this one have no pins, or do not exist. */
  readonly lastChannel?: number;
  outputOf(channel: number, flags: number): string;
  /** The controller sets up only the channels that have a child node. */
  readonly needsNodes?: boolean;
}

const STM32_COMPLEMENTARY = 0x100;
const NUMBERED: PwmOutputs = { pattern: /^[A-Z]+\d*_(CH\d+)$/, firstChannel: 0, outputOf: (channel) => `CH${channel}` };

const PWM_OUTPUTS: ReadonlyMap<string, PwmOutputs> = new Map([
  [
    'nordic,nrf-pwm',
    { pattern: /^(PWM_OUT\d)$/, firstChannel: 0, lastChannel: 3, outputOf: (channel) => `PWM_OUT${channel}` },
  ],
  [
    'st,stm32-pwm',
    {
      pattern: /^TIM\d+_(CH\dN?|BKIN|ETR)/,
      firstChannel: 1,
      outputOf: (channel, flags) => `CH${channel}${flags & STM32_COMPLEMENTARY ? 'N' : ''}`,
    },
  ],
  [
    'raspberrypi,pico-pwm',
    {
      pattern: /^(PWM_\d+[AB])$/,
      firstChannel: 0,
      outputOf: (channel) => `PWM_${channel >> 1}${channel % 2 ? 'B' : 'A'}`,
    },
  ],
  ['espressif,esp32-ledc', { ...NUMBERED, needsNodes: true }],
  ['nxp,ftm-pwm', NUMBERED],
  ['nxp,kinetis-ftm-pwm', NUMBERED],
  ['nxp,kinetis-tpm', NUMBERED],
]);

export function pwmOutputsOf({ compatibles }: Node): PwmOutputs | undefined {
  return compatibles.map((each) => PWM_OUTPUTS.get(each)).find(Boolean);
}

interface Converter {
  readonly resolutions: readonly number[];
  readonly channelCount?: number;
}

const CONVERTERS: ReadonlyMap<string, Converter> = new Map([
  ['nordic,nrf-saadc', { resolutions: [8, 10, 12, 14], channelCount: 8 }],
  ['nordic,nrf-adc', { resolutions: [8, 9, 10] }],
  ['raspberrypi,pico-adc', { resolutions: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12] }],
  ['atmel,sam-afec', { resolutions: [12] }],
  ['atmel,sam0-adc', { resolutions: [8, 10, 12] }],
  ['nxp,mcux-12b1msps-sar', { resolutions: [8, 10, 12] }],
  ['nxp,lpc-lpadc', { resolutions: [12, 13, 16] }],
]);

function converterOf({ compatibles }: Node): Converter | undefined {
  return compatibles.map((each) => CONVERTERS.get(each)).find(Boolean);
}

/** An STM32's converter lists its own, in cells such as `STM32_ADC_RES(12, 0x00)`. */
export function resolutionsOf(controller: Node): readonly number[] | undefined {
  const cells = controller.properties.get('resolutions')?.cells;
  const listed = cells?.map((cell) => Number(signalIn(cell, /_RES\s*\(\s*(\d+)/)));
  if (!listed) return converterOf(controller)?.resolutions;
  return listed.length > 0 && listed.every(Boolean) ? listed.sort((a, b) => a - b) : undefined;
}

export function channelCountOf(controller: Node): number | undefined {
  return converterOf(controller)?.channelCount;
}

/** The pins of the F families and the L1 are digital inputs after a reset, and the L47x and L48x have a switch to close. */
const DIGITAL_AFTER_RESET = /^st,stm32(f|l1|l4[78])/;

/** Whether an STM32's pin reaches the converter without any setting. */
export function startsAnalog(tree: Tree): boolean {
  const parts = tree.atPath('/soc')?.compatibles ?? [];
  return parts.some((each) => each.startsWith('st,stm32')) && !parts.some((each) => DIGITAL_AFTER_RESET.test(each));
}
