/** Names and finds the pins of a chip whose ports are numbered banks. */
import type { Node } from '../../devicetree/node';
import { pinOfPort, type Pin } from './pin';
import type { Chip, Ports } from './vendor';

/** Ports that pinctrl counts from 0, as most vendors' do. */
export class Banks implements Ports {
  constructor(
    readonly compatibles: readonly string[],
    private readonly bankOf: (port: Node) => number | undefined,
    private readonly nameOf: (bank: number, number: number, port: Node | undefined) => string,
  ) {}

  pinOf(port: Node, number: number): Pin | undefined {
    const bank = this.bankOf(port);
    return bank === undefined ? undefined : pinOfPort(port, number, this.nameOf(bank, number, port));
  }

  /** Finds the pins of one chip by bank and number. */
  on({ ports }: Chip): (bank: number, number: number) => Pin {
    const byBank = new Map(ports.map((port) => [this.bankOf(port), port]));
    const knowsEveryPort = ports.length > 0 && !byBank.has(undefined);
    return (bank, number) => {
      const port = byBank.get(bank);
      const name = this.nameOf(bank, number, port ?? ports[0]);
      return port ? pinOfPort(port, number, name) : { key: name, name, port, number, isAbsent: knowsEveryPort };
    };
  }
}

/** From a label such as `gpiob`, `portb` or `gpio1`, which is how the pinctrl drivers find the ports too. */
export function bankInLabel(port: Node): number | undefined {
  for (const label of port.labels) {
    const [, letter, digits] = /^(?:gpio|port|pio)(?:([a-z])|(\d+))$/.exec(label) ?? [];
    if (letter) return letter.charCodeAt(0) - 'a'.charCodeAt(0);
    if (digits) return Number(digits);
  }
  return undefined;
}

export function letterOf(bank: number): string {
  return String.fromCharCode('A'.charCodeAt(0) + bank);
}

export function twoDigits(number: number): string {
  return String(number).padStart(2, '0');
}
