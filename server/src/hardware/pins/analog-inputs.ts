/** Finds the pins that the channels of an ADC take without any pinctrl. */
import type { Node } from '../../devicetree/node';
import { withProperty } from '../../devicetree/sieve';
import type { Tree } from '../../devicetree/tree';
import { isActive } from '../activity';
import { analogPinsOf } from './chip-facts';
import type { Claim } from './claims';
import type { Pin } from './pin';
import { pinTableOf } from './pin-table';
import { signalIn } from './vendor';

const converters = withProperty('#io-channel-cells');

export function analogClaimsOf(tree: Tree, pinNamed: (name: string) => Pin | undefined): Claim[] {
  return converters
    .nodesIn(tree)
    .flatMap((converter) => converter.children.filter(isActive).map((channel) => ({ converter, channel })))
    .flatMap(({ converter, channel }) => {
      // A Nordic channel chooses its inputs. Elsewhere a channel's number is its input.
      const isNordic = converter.compatibles.includes('nordic,nrf-saadc');
      return (isNordic ? ['zephyr,input-positive', 'zephyr,input-negative'] : ['reg']).flatMap((name) => {
        const property = channel.properties.get(name);
        const cell = property?.cells?.[0];
        const input = cell && (isNordic ? signalIn(cell, /_AIN(\d+)$/) : String(cell.value));
        const pin = input ? pinNamed(pinOfInput(tree, converter, input)) : undefined;
        if (!property || !cell || !pin) return [];
        return {
          node: converter,
          kind: 'analog',
          property,
          pin,
          signal: channel.name,
          mode: 'analog',
          span: cell.span,
        };
      });
    });
}

function pinOfInput(tree: Tree, converter: Node, input: string): string {
  const signals = ['IN', 'INP'].map((word) => `${converter.displayName.toUpperCase()}_${word}${input}`);
  const entry = pinTableOf(tree).find(({ signal }) => signals.includes(signal));
  return entry?.pin ?? analogPinsOf(converter)[Number(input)] ?? '';
}
