/** Computes the rates of an STM32's clock tree, from its oscillators to its core, buses and peripherals. */
import type { BoundTree } from '../../bindings/bound-tree';
import { nodesCompatibleWith } from '../../devicetree/compatibles';
import type { Node } from '../../devicetree/node';
import type { Property } from '../../devicetree/property';
import type { Cell } from '../../devicetree/statements';
import { signalIn } from '../pins/vendor';
import {
  APB_PRESCALERS,
  BUS_PRESCALER,
  CONTROLLER,
  CORE_PRESCALERS,
  HALVING_PARTS,
  HSI_DIVIDED_FOR_SYSTEM,
  PLLS,
  SOC_THAT_RUNS_ON_P,
  SOURCE_LABELS,
  type PllKind,
} from './stm32-families';

/** One multiplication or division on the way from an oscillator. */
export interface Step {
  readonly node: Node;
  readonly property: string;
  readonly factor: number;
  readonly divides: boolean;
}

export interface Rate {
  readonly hertz: number;
  readonly oscillator: { readonly node: Node; readonly hertz: number };
  readonly steps: readonly Step[];
  /** Every property that has a say in the rate, present or not, starting at the oscillator. */
  readonly inputs: readonly { readonly node: Node; readonly property: string }[];
}

/** The clock that a peripheral selects with a cell such as `STM32_SRC_PLL_Q`. */
export interface Selection {
  readonly cell: Cell;
  readonly source: Node;
  /** The divider of the PLL's output, such as `div-q`. */
  readonly output?: string;
}

/** `fracn` counts in these parts of `mul-n`. */
const FRACTIONS = 8192;
/** No chain of sources is longer than this, unless it is a loop. */
const MOST_SOURCES = 5;
const OUTPUTS = ['div-p', 'div-q', 'div-r', 'div-s', 'div-t'];
/** A newer release may add a divider. A node that has one which is not known here is not computed. */
const SCALES = /div|mul|frac/;
const KNOWN_SCALES = /^(div(-[mpqrst]|-div[qr])?|mul(-n)?|prediv|fracn|hsi-div|hse-div2|ahb5-div)$/;

/** Returns undefined for any other chip, and for an STM32 family whose tree is not known. */
export function stm32ClocksOf(bound: BoundTree): Stm32Clocks | undefined {
  const controller = bound.tree.withLabel('rcc');
  const isKnown = controller?.compatibles.some((each) => CONTROLLER.test(each)) === true;
  // A controller with no source is set up by another core or by a boot loader.
  return controller && isKnown && !bound.schemas && controller.properties.has('clocks')
    ? new Stm32Clocks(bound, controller)
    : undefined;
}

export class Stm32Clocks {
  constructor(
    private readonly bound: BoundTree,
    readonly controller: Node,
  ) {}

  /** The node that a PLL or the controller runs on. A second PLL with no `clocks` shares the input of the main one. */
  sourceOf(node: Node): Node | undefined {
    const { tree } = this.bound;
    if (node !== this.controller && !kindOf(node)) return undefined;
    const clocks = node.properties.get('clocks') ?? tree.withLabel('pll')?.properties.get('clocks');
    const [reference] = clocks?.isBroken === false ? clocks.references : [];
    return reference && tree.resolve(reference);
  }

  /** The node and all that it runs on, ending with the oscillator. */
  chainFrom(node: Node): Node[] {
    const chain = [node];
    for (let next = this.sourceOf(node); next && !chain.includes(next); next = this.sourceOf(next)) chain.push(next);
    return chain;
  }

  system(): Rate | undefined {
    const source = this.sourceOf(this.controller);
    if (!source || !isUnderstood(this.controller)) return undefined;
    const runsOnP = this.bound.tree.atPath('/soc')?.compatibles.includes(SOC_THAT_RUNS_ON_P) === true;
    const divider = kindOf(source)?.systemDivider;
    const rate = this.rateOf(source, divider && runsOnP ? 'div-p' : divider);
    const isHsi = source.compatibles.some((each) => HSI_DIVIDED_FOR_SYSTEM.includes(each));
    return noting(isHsi ? this.scaled(rate, source, 'hsi-div') : rate, this.controller, 'clocks');
  }

  /** The rate that the controller's `clock-frequency` is meant to state. */
  core(): Rate | undefined {
    const isSecondCore =
      this.controller.properties.has(BUS_PRESCALER) &&
      nodesCompatibleWith(this.bound.tree, 'arm,cortex-m7').length === 0;
    return isSecondCore ? this.ahb() : this.firstCore();
  }

  /** The rates of AHB and of each APB bus that has a prescaler, by name. */
  buses(): Map<string, Rate> {
    const ahb = this.ahb();
    const buses = new Map<string, Rate>(ahb && [['AHB', ahb]]);
    for (const [name, prescalers] of APB_PRESCALERS) {
      const prescaler = prescalers.find((each) => this.controller.properties.has(each));
      const rate = prescaler && this.scaled(ahb, this.controller, prescaler);
      if (rate) buses.set(name, rate);
    }
    return buses;
  }

  /** The rates that an oscillator or a PLL gives. The key is the output's divider, or empty for the only output. */
  outputsOf(node: Node): Map<string, Rate> {
    const kind = kindOf(node);
    const dividers = kind ? OUTPUTS.filter((each) => node.properties.has(each)) : [];
    const outputs = new Map<string, Rate>();
    for (const divider of dividers.length > 0 ? dividers : ['']) {
      const rate = this.rateOf(node, divider || kind?.systemDivider);
      if (rate) outputs.set(divider, rate);
    }
    return outputs;
  }

  selectionsOf(node: Node): Selection[] {
    const { tree } = this.bound;
    return this.cellsOf(node).flatMap((cell) => {
      const name = signalIn(cell, /\bSTM32_SRC_(\w+)/);
      const [, pll, letter] = /^(PLL\w*)_([PQRST])$/.exec(name) ?? [];
      const label = SOURCE_LABELS.get(pll ?? name) ?? (pll ?? `clk_${name}`).toLowerCase();
      const source = tree.withLabel(label);
      return source ? { cell, source, output: letter && `div-${letter.toLowerCase()}` } : [];
    });
  }

  /** The rate that a peripheral gets from its selection. A multiplexer passes on the rate of its own selection. */
  selected({ cell, source, output }: Selection, depth = 0): Rate | undefined {
    if (depth > MOST_SOURCES || signalIn(cell, /(STM32_CLOCK_DIV)/)) return undefined;
    const [behind] = this.selectionsOf(source);
    if (behind) return noting(this.selected(behind, depth + 1), source, 'clocks');
    return this.rateOf(source, output ?? kindOf(source)?.systemDivider);
  }

  /** The name of the bus whose gate the peripheral's first clock opens. */
  busOf(node: Node): string | undefined {
    const [first] = this.cellsOf(node);
    const name = first && signalIn(first, /STM32_CLOCK(?:_BUS_|\s*\(\s*)(AHB|APB\d)/);
    return name === '' ? undefined : name;
  }

  /** The first cell of each of the node's clocks that come from the controller. */
  private cellsOf(node: Node): Cell[] {
    const list = this.bound.specifierListsOf(node).find(({ property }) => property.name === 'clocks');
    if (!list || list.problem || list.slip) return [];
    return list.entries.flatMap((entry) => (entry?.provider === this.controller ? entry.cells.slice(0, 1) : []));
  }

  private firstCore(): Rate | undefined {
    const prescaler = CORE_PRESCALERS.find((each) => this.controller.properties.has(each));
    return prescaler === undefined ? undefined : this.scaled(this.system(), this.controller, prescaler);
  }

  private ahb(): Rate | undefined {
    return this.scaledIfSet(this.firstCore(), this.controller, BUS_PRESCALER);
  }

  private rateOf(node: Node, divider: string | undefined): Rate | undefined {
    const kind = kindOf(node);
    if (!node.isEnabled || !isUnderstood(node)) return undefined;
    if (!kind) return this.ofOscillator(node);
    const multiplied = this.ofPll(node, kind);
    return divider === undefined ? multiplied : this.scaled(multiplied, node, divider);
  }

  private ofOscillator(node: Node): Rate | undefined {
    if (node.properties.has('clocks') || node.cellCount('clock') !== 0) return undefined;
    const property = this.bound.specsOf(node).has('msi-range') ? 'msi-range' : 'clock-frequency';
    const value = this.numberOf(node, property);
    const hertz = property === 'msi-range' ? this.ofMsiRange(node, value) : value;
    if (!hertz) return undefined;
    const plain: Rate = { hertz, oscillator: { node, hertz }, steps: [], inputs: [{ node, property }] };
    const rate = halvedIfSet(plain, node, 'hse-div2');
    const isUndivided = node.compatibles.some((each) => HSI_DIVIDED_FOR_SYSTEM.includes(each));
    return isUndivided ? rate : this.scaledIfSet(rate, node, 'hsi-div');
  }

  /** The binding lists the ranges in comments such as `- 6 # range 6 around 4 MHz`, or in its description. */
  private ofMsiRange(node: Node, range: number | undefined): number | undefined {
    const text = this.bound.specsOf(node).get('msi-range')?.declaredAt?.source.text ?? '';
    const lines = text.matchAll(/(?:- (\d+) +# )?range (\d+),? around ([\d.]+) ([kKM])Hz/g);
    const [, , , amount, prefix] = [...lines].find(([, value, named]) => Number(value ?? named) === range) ?? [];
    return amount === undefined ? undefined : Number(amount) * (prefix === 'M' ? 1e6 : 1e3);
  }

  /** Returns the rate before the dividers of the outputs. */
  private ofPll(node: Node, kind: PllKind): Rate | undefined {
    const chain = this.chainFrom(node);
    const [, source] = chain;
    if (!source || chain.some((each) => this.sourceOf(each) === node)) return undefined;
    const input = noting(this.rateOf(source, undefined), node, 'clocks');
    if (node.properties.has('mul-n')) {
      const main = this.bound.specsOf(node).has('div-m') ? node : this.bound.tree.withLabel('pll');
      const whole = this.numberOf(node, 'mul-n');
      const fraction = node.properties.has('fracn') ? this.numberOf(node, 'fracn') : 0;
      if (!main || whole === undefined || fraction === undefined) return undefined;
      const divided = noting(this.scaled(input, main, 'div-m'), node, 'fracn');
      return stepped(divided, { node, property: 'mul-n', factor: whole + fraction / FRACTIONS, divides: false });
    }
    const isHalved = source.labels.includes('clk_hsi') && this.halvesHsi(kind);
    if (isHalved === undefined && this.numberOf(node, 'prediv') !== 2) return undefined;
    const divided = isHalved
      ? stepped(input, { node, property: 'clocks', factor: 2, divides: true })
      : this.scaledIfSet(halvedIfSet(input, node, 'xtpre'), node, 'prediv');
    const code = this.numberOf(node, 'mul');
    if (code === undefined) return undefined;
    const factor = code === kind.codeForSixAndAHalf ? 6.5 : code;
    return stepped(divided, { node, property: 'mul', factor, divides: false });
  }

  private halvesHsi({ halvesHsi }: PllKind): boolean | undefined {
    if (halvesHsi !== 'by-part') return halvesHsi === 'always';
    const parts = this.bound.tree.atPath('/soc')?.compatibles ?? [];
    return HALVING_PARTS.find(([pattern]) => parts.some((each) => pattern.test(each)))?.[1];
  }

  private scaled(rate: Rate | undefined, node: Node, property: string): Rate | undefined {
    const factor = this.numberOf(node, property);
    return factor === undefined ? undefined : stepped(rate, { node, property, factor, divides: true });
  }

  private scaledIfSet(rate: Rate | undefined, node: Node, property: string): Rate | undefined {
    const isSet = node.properties.has(property) || this.bound.specsOf(node).get(property)?.isRequired;
    return isSet ? this.scaled(rate, node, property) : rate;
  }

  /** A value that the binding refuses has a report of its own, and gives no rate. */
  private numberOf(node: Node, name: string): number | undefined {
    const spec = this.bound.specsOf(node).get(name);
    const value = node.properties.has(name) ? node.properties.get(name)?.number : spec?.default?.[0];
    const isAllowed = spec?.enum?.some((each) => Number(each) === Number(value)) ?? true;
    return value === undefined || !isAllowed ? undefined : Number(value);
  }
}

function kindOf({ compatibles: [first = ''] }: Node): PllKind | undefined {
  return PLLS.get(first);
}

function isUnderstood({ properties }: Node): boolean {
  const isStrange = ({ name, isBroken }: Property): boolean =>
    isBroken || (SCALES.test(name) && !KNOWN_SCALES.test(name));
  return ![...properties.values()].some(isStrange);
}

function noting(rate: Rate | undefined, node: Node, property: string): Rate | undefined {
  return rate && { ...rate, inputs: [...rate.inputs, { node, property }] };
}

function stepped(from: Rate | undefined, step: Step): Rate | undefined {
  const rate = noting(from, step.node, step.property);
  if (!rate || step.factor === 0) return undefined;
  const hertz = step.divides ? rate.hertz / step.factor : rate.hertz * step.factor;
  return { ...rate, hertz, steps: [...rate.steps, step] };
}

function halvedIfSet(rate: Rate | undefined, node: Node, property: string): Rate | undefined {
  return node.properties.has(property)
    ? stepped(rate, { node, property, factor: 2, divides: true })
    : noting(rate, node, property);
}
