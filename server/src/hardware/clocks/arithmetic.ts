/** Writes a clock's rate, and the arithmetic that leads to it, for messages and hovers. */
import { metric } from '../units';
import type { Rate } from './stm32-clocks';

/** Six digits are kept, so that a third of 100 MHz reads as 33.3333 MHz. */
export function frequency(hertz: number): string {
  return metric(BigInt(Math.round(Number(hertz.toPrecision(6)))), 'Hz');
}

/** Returns text such as `clk_hse 8 MHz / div-m 8 × mul-n 336 / div-p 4`. A step that changes nothing is left out. */
export function arithmeticOf({ oscillator, steps }: Rate): string {
  const terms = steps
    .filter(({ factor }) => factor !== 1)
    .map(({ property, factor, divides }) => {
      const name = property === 'clocks' ? '' : `${property} `;
      return `${divides ? '/' : '×'} ${name}${Number(factor.toFixed(4))}`;
    });
  return [oscillator.node.displayName, frequency(oscillator.hertz), ...terms].join(' ');
}
