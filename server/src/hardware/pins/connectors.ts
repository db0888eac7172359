/** Lists the pins of a board's connector, under the names that are printed beside them. */
import type { BoundTree } from '../../bindings/bound-tree';
import type { Node } from '../../devicetree/node';
import { followMaps } from '../../devicetree/specifiers';
import type { Cell } from '../../devicetree/statements';
import type { Pin } from './pin';
import { gpioPin } from './pin-name';

interface ConnectorPin {
  readonly number: number;
  /** As it is printed on the board. */
  readonly name: string;
  readonly pin: Pin;
}

const MIKRO_BUS = ['AN', 'RST', 'CS', 'SCK', 'MISO', 'MOSI', 'PWM', 'INT', 'RX', 'TX', 'SCL', 'SDA'];
const digital = (number: number): string => `D${number}`;
const nano = (number: number): string => (number < 14 ? digital(number) : `A${number - 14}`);

const LEGENDS = new Map<string, (number: number) => string | undefined>([
  ['arduino-header-r3', (number) => (number < 6 ? `A${number}` : digital(number - 6))],
  ['arduino-nano-header', nano],
  ['arduino-nano-header-r3', nano],
  ['arduino-mkr-header', digital],
  ['seeed,xiao-gpio', digital],
  ['mikro-bus', (number) => MIKRO_BUS[number]],
  ['raspberrypi,pico-header', (number) => `GP${number}`],
]);

/** A map that passes the pin's number through only divides a chip's pins among its ports. */
export function isConnector(node: Node): boolean {
  return node.properties.has('gpio-map') && !node.properties.get('gpio-map-pass-thru')?.numbers?.[0];
}

export function pinsOfConnector(bound: BoundTree, connector: Node): ConnectorPin[] {
  const cells = connector.properties.get('gpio-map')?.cells ?? [];
  const width = connector.cellCount('gpio') ?? 0;
  const keys = cells.map((cell, index) => (cell.reference && index >= width ? cells.slice(index - width, index) : []));
  const legend = connector.compatibles.map((each) => LEGENDS.get(each)).find(Boolean);
  const prefix = sharedPrefix(keys.flatMap(([first]) => macroName(first) ?? []));
  const pins = new Map<number, ConnectorPin>();
  for (const key of keys) {
    const [first] = key;
    if (!first) continue;
    const values = key.map(({ value }) => value);
    const crossing = { space: 'gpio', span: first.span, widthOf: (node: Node) => node.cellCount('gpio') };
    const target = followMaps(bound.tree, connector, values, crossing);
    const pin = 'kind' in target ? undefined : gpioPin(bound, target);
    const number = Number(first.value);
    const name = legend?.(number) ?? macroName(first)?.slice(prefix.length) ?? String(number);
    if (pin) pins.set(number, { number, name, pin });
  }
  return [...pins.values()].sort((a, b) => a.number - b.number);
}

/** Only a macro with no arguments names a pin. */
function macroName(cell: Cell | undefined): string | undefined {
  return cell && cell.span.macro?.length === cell.span.end - cell.span.start ? cell.span.macro : undefined;
}

/** `ST_MORPHO_`, of `ST_MORPHO_L_1` and `ST_MORPHO_R_2`. */
function sharedPrefix(names: readonly string[]): string {
  let prefix = names[0]?.replace(/[^_]*$/, '') ?? '';
  while (!names.every((name) => name.startsWith(prefix))) prefix = prefix.replace(/[^_]*_$/, '');
  return prefix;
}
