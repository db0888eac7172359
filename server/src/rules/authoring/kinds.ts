/** Tells what a peripheral is for, from its binding, and which of its signals it cannot do without. */
import path from 'node:path';
import type { Binding } from '../../bindings/binding';
import type { Node } from '../../devicetree/node';

/** Returns a word such as `uart`, `i2c`, `spi`, `can`, `pwm` or `adc`. Failing a better sign, it is the binding's folder. */
export function deviceKindOf(binding: Binding | undefined): string | undefined {
  if (!binding?.file) return undefined;
  const { buses, properties, cellNames, child, file } = binding;
  if (buses[0] !== undefined) return buses[0];
  if (properties.has('sample-point')) return 'can';
  if (cellNames.has('pwm')) return 'pwm';
  if (child?.properties.has('zephyr,gain')) return 'adc';
  return cellNames.get('io-channel')?.[0] === 'output' ? 'dac' : path.basename(path.dirname(file));
}

/** One way to wire a peripheral. */
export interface Wiring {
  /** Each line has the endings or words that its signal may have, the surest first. */
  readonly lines: readonly (readonly RegExp[])[];
  /** What tells the peripheral of this wiring. */
  readonly properties?: Readonly<Record<string, string>>;
}

const named = (...alternatives: string[]): RegExp[] => alternatives.map((each) => new RegExp(`_(?:${each})(?:_|$)`));

/** The vendors' words for each line, since no binding says which lines a bus has. NXP's MCX only numbers them. */
const LINES = new Map([
  ['uart', [named('TXD?', 'P1'), named('RXD?', 'P0')]],
  ['i2c', [named('SCL', 'TWCK', 'P1'), named('SDA', 'TWD', 'P0')]],
  [
    'spi',
    [
      named('SCK|SCLK|SPCK', 'CLK', 'P1'),
      named('MOSI', 'SDO|SOUT', 'TXD?', 'P0'),
      named('MISO', 'SDI|SIN', 'RXD?', 'P2'),
    ],
  ],
  ['can', [named('TXD?'), named('RXD?')]],
]);

const pads = (...numbers: number[]): RegExp[][] => numbers.map((number) => named(`PAD${number}`));

/** An Atmel SERCOM has four pads, and properties that route its lines to them. These are from the SAM D21's data sheet. */
const SERCOM_WIRINGS = new Map<string, Wiring[]>([
  ['uart', [1, 3, 2].map((rx) => ({ lines: pads(0, rx), properties: { txpo: '<0>', rxpo: `<${rx}>` } }))],
  ['i2c', [{ lines: pads(1, 0) }]],
  [
    'spi',
    [
      ...[3, 2].map((miso) => ({ lines: pads(1, 0, miso), properties: { dopo: '<0>', dipo: `<${miso}>` } })),
      { lines: pads(1, 3, 0), properties: { dopo: '<2>', dipo: '<0>' } },
    ],
  ],
]);

/** Returns undefined for a kind whose lines must be learnt from other boards. */
export function wiringsOf(kind: string | undefined, node: Node): Wiring[] | undefined {
  if (node.compatibles[0]?.startsWith('atmel,sam0-')) return SERCOM_WIRINGS.get(kind ?? '');
  const lines = LINES.get(kind ?? '');
  const flowControl = node.properties.has('hw-flow-control') ? [named('RTS'), named('CTS')] : [];
  return lines && [{ lines: [...lines, ...flowControl] }];
}
