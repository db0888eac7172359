/** Lists the computed rates of a node of an STM32's clock tree, or of a peripheral that it feeds, in a hover. */
import type { Node } from '../../devicetree/node';
import { arithmeticOf, frequency } from '../../hardware/clocks/arithmetic';
import { stm32ClocksOf, type Rate, type Stm32Clocks } from '../../hardware/clocks/stm32-clocks';
import { code, escaped } from '../markdown';
import type { View } from '../view';

type NamedRate = readonly [name: string, rate: Rate | undefined];

/** With a `property`, only the rates in which that has a say are listed. */
export function describeRates({ snapshot }: View, node: Node, property?: string): string | undefined {
  const clocks = snapshot.isFitForKconfig ? stm32ClocksOf(snapshot.bound) : undefined;
  if (!clocks) return undefined;
  const own = ratesOf(clocks, node);
  const isShaped = (rate: Rate | undefined): boolean =>
    rate?.inputs.some((each) => each.node === node && each.property === property) === true;
  const isAboutAll = property === undefined || property === 'clocks' || property === 'clock-frequency';
  const downstream: NamedRate[] = node === clocks.controller || property === undefined ? [] : [['Core', clocks.core()]];
  const shown = [
    ...own.filter(([, rate]) => isAboutAll || isShaped(rate)),
    ...downstream.filter(([, rate]) => isShaped(rate)),
  ];
  return shown
    .flatMap(([name, rate]) => {
      if (!rate) return [];
      const isPlain = rate.oscillator.node === node && rate.hertz === rate.oscillator.hertz;
      return `- ${escaped(name)}: **${frequency(rate.hertz)}**${isPlain ? '' : ` = ${code(arithmeticOf(rate))}`}`;
    })
    .join('\n');
}

function ratesOf(clocks: Stm32Clocks, node: Node): NamedRate[] {
  if (node === clocks.controller) return [['SYSCLK', clocks.system()], ['Core', clocks.core()], ...clocks.buses()];
  const outputs = Array.from(clocks.outputsOf(node), ([divider, rate]): NamedRate => {
    return [divider === '' ? 'Rate' : `Output ${divider.slice(-1).toUpperCase()}`, rate];
  });
  const bus = clocks.busOf(node);
  return [
    ...outputs,
    ...(bus === undefined ? [] : [[`Bus clock ${bus}`, clocks.buses().get(bus)] as const]),
    ...clocks.selectionsOf(node).map((each): NamedRate => ['Selected clock', clocks.selected(each)]),
  ];
}
