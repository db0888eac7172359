/** Says what a pin is. */
import type { Node } from '../../devicetree/node';

/** One pin of a chip, however it was reached. */
export interface Pin {
  /** Equal for one pin, even where two GPIO controllers can drive it. */
  readonly key: string;
  /** As the data sheet has it, where the vendor is known. */
  readonly name: string;
  /** The GPIO controller that has it. */
  readonly port: Node | undefined;
  readonly number: number;
  /** Where the pad has a name of its own. */
  readonly pad?: string;
  /** It was asked for on a port that the chip does not have. */
  readonly isAbsent?: boolean;
}

export function pinOfPort(port: Node, number: number, name = `${port.displayName} ${number}`): Pin {
  return { key: `${port.path} ${number}`, name, port, number };
}
