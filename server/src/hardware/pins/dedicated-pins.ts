/** Finds the pins of a Nordic chip that its UICR can give to the NFC antenna or to reset. */
import type { BoundTree } from '../../bindings/bound-tree';
import { nodesCompatibleWith } from '../../devicetree/compatibles';
import type { Node } from '../../devicetree/node';
import { chipOf } from './chip-facts';

export interface Dedication {
  readonly purpose: 'NFC' | 'reset';
  readonly pins: readonly string[];
  readonly uicr: Node;
  /** The flag that decides. It frees the NFC pins, but takes the reset pin. */
  readonly flag: string;
  readonly isInForce: boolean;
}

const FLAGS = [
  { purpose: 'NFC', flag: 'nfct-pins-as-gpios' },
  { purpose: 'reset', flag: 'gpio-as-nreset' },
] as const;

/** The binding does not name these. They are from the pin assignments in the chips' data sheet. */
const UNSTATED = { NFC: 'pins in nRF54L15/54L_05_10_15: P1.02 and P1.03', reset: '' };

/** The binding of the UICR names the pins, in lines such as `nRESET pin in nRF52820/52833 series: P0.18`. */
export function dedicationsOf(bound: BoundTree): Dedication[] {
  const { tree } = bound;
  const [uicr] = nodesCompatibleWith(tree, 'nordic,nrf-uicr');
  if (!uicr) return [];
  const isThisChip = (name: string): boolean => chipOf(uicr).startsWith(`nrf${name.toLowerCase()}`);
  return FLAGS.flatMap(({ purpose, flag }) => {
    const spec = bound.specsOf(uicr).get(flag);
    if (!spec || (purpose === 'NFC' && nodesCompatibleWith(tree, 'nordic,nrf-nfct').length === 0)) return [];
    const lines = `${spec.description ?? ''}\n${UNSTATED[purpose]}`.matchAll(/pins? in nRF([\w/]+)[^:\n]*:(.*)/g);
    const pins = [...lines].find(([, names = '']) => names.split('/').some(isThisChip))?.[2]?.match(/P\d\.\d\d/g);
    return pins ? { purpose, pins, uicr, flag, isInForce: uicr.properties.has(flag) === (purpose === 'reset') } : [];
  });
}
