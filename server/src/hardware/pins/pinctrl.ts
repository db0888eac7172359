/** Turns the nodes of a pinctrl state into pin settings. */
import { nodesCompatibleWith } from '../../devicetree/compatibles';
import type { Node } from '../../devicetree/node';
import type { Tree } from '../../devicetree/tree';
import type { MacroTable } from '../../preprocessor/macro';
import { memo } from '../../text/memo';
import { portsOf } from './port-limits';
import type { Decoder, PinSetting, Vendor } from './vendor';
import { VENDORS } from './vendors/all';

interface Configuration {
  readonly vendor: Vendor;
  readonly settings: readonly PinSetting[];
}

/** A pin controller, with the way to read its groups. */
export interface PinControl {
  readonly controller: Node;
  readonly vendor: Vendor;
  readonly decode: Decoder;
}

/** Reads the nodes that `pinctrl-N` properties refer to, each with the decoder of its pin controller. */
export class Pinctrl {
  private readonly decoders = new Map<Node, PinControl | undefined>();

  constructor(
    private readonly tree: Tree,
    private readonly macros: MacroTable,
  ) {}

  /** Nothing when the encoding is not known. */
  read(configuration: Node): Configuration | undefined {
    const decoder = this.decoderBelow(configuration.parent);
    if (!decoder) return undefined;
    const settings: PinSetting[] = [];
    for (const group of [configuration, ...configuration.children]) {
      const own = [...group.properties.values()].some(({ isBroken }) => isBroken) ? undefined : decoder.decode(group);
      if (!own) return undefined;
      settings.push(...own);
    }
    return { vendor: decoder.vendor, settings };
  }

  decoderBelow(node: Node | undefined): PinControl | undefined {
    if (!node) return undefined;
    return memo(this.decoders, node, () => {
      const vendor = vendorOf(node);
      if (!vendor) return this.decoderBelow(node.parent);
      const decode = vendor.decoderFor({
        tree: this.tree,
        pinController: node,
        ports: portsOf(this.tree).filter((each) => hasCompatible(each, vendor.ports.compatibles)),
        constant: (name) => {
          const digits = /^\(?(0x[\da-f]+|\d+)[ul]*\)?$/i.exec(this.macros.get(name)?.replacement ?? '')?.[1];
          return digits === undefined ? undefined : Number(digits);
        },
      });
      return decode && { controller: node, vendor, decode };
    });
  }
}

/** Returns undefined for a chip whose vendor is not known. */
export function pinControlOf({ tree, macros }: { tree: Tree; macros: MacroTable }): PinControl | undefined {
  const controllers = VENDORS.flatMap(({ pinControllers }) => pinControllers).flatMap((each) =>
    nodesCompatibleWith(tree, each),
  );
  return new Pinctrl(tree, macros).decoderBelow(controllers[0]);
}

export function isInPinController(node: Node | undefined): boolean {
  return !!node && (vendorOf(node) !== undefined || isInPinController(node.parent));
}

function vendorOf(node: Node): Vendor | undefined {
  return node.compatibles.length > 0
    ? VENDORS.find(({ pinControllers }) => hasCompatible(node, pinControllers))
    : undefined;
}

function hasCompatible(node: Node, compatibles: readonly string[]): boolean {
  return node.compatibles.some((each) => compatibles.includes(each));
}
