/** Finds which pad of an i.MX chip a pin setting or a GPIO is on. */
import type { DraftNode } from '../../../devicetree/draft';
import type { Node } from '../../../devicetree/node';
import type { Property } from '../../../devicetree/property';
import type { Tree } from '../../../devicetree/tree';
import { lazy, memo } from '../../../text/memo';
import { reservedPinsOf } from '../port-limits';

/** What a node says that stands for one function of a pad. */
interface PadOption {
  /** The pad's mux and configuration registers, which all its options have. */
  readonly key: string | undefined;
  readonly name: string;
  /** Known from the option that makes the pad a GPIO. */
  readonly pad: () => string | undefined;
}

/** A port's pads, by pin number, and what they were read from. */
interface PadList {
  readonly pads: readonly (PadOption | undefined)[];
  readonly reserved: Property | undefined;
  /** The nodes that hold the options. Nothing stands for a reference that led nowhere. */
  readonly tables: readonly (DraftNode | undefined)[];
}

/** `IOMUXC_GPIO_AD_B0_09_GPIO1_IO09`: the pad, then its function. */
const PAD_AS_GPIO = /^(.+?)_+GPIO(?:_?MUX)?\d*_IO/;
const PREFIX = /^(?:IOMUXC\d?(?:_LPSR|_SNVS)?|MX\w+?_PAD)_/;

// There are hundreds of pads. Both are kept by `pinmux`, which outlives the edits to an overlay.
const options = new WeakMap<Property, PadOption>();
const lists = new WeakMap<Property, PadList>();

export function optionAt(node: Node | undefined): PadOption | undefined {
  const pinmux = node?.properties.get('pinmux');
  return node && pinmux && memo(options, pinmux, () => readOption(node.name, pinmux));
}

function readOption(nodeName: string, { cells }: Property): PadOption {
  const isPad = cells?.length === 5 && (cells[0]?.value !== 0n || cells[4]?.value !== 0n);
  const name = nodeName.replace(PREFIX, '');
  const key = isPad ? `pad ${cells[0]?.value} ${cells[4]?.value}` : undefined;
  return { key, name, pad: lazy(() => PAD_AS_GPIO.exec(name)?.[1]) };
}

/** A port's `pinmux` lists its pads in order, and for a reserved pin has nothing, or a node of zeros. */
export function padsOf(port: Node, tree: Tree): PadList['pads'] {
  const pinmux = port.properties.get('pinmux');
  if (!pinmux) return [];
  const reserved = port.properties.get('gpio-reserved-ranges');
  const known = lists.get(pinmux);
  const isUnchanged = (table: DraftNode | undefined): boolean => !!table && tree.at(table.address)?.draft === table;
  if (known && known.reserved === reserved && known.tables.every(isUnchanged)) return known.pads;

  const gaps = reservedPinsOf(port);
  const nodes = pinmux.references.map((reference) => tree.resolve(reference));
  const pads: (PadOption | undefined)[] = [];
  for (const option of nodes.map(optionAt)) {
    while (option?.key !== undefined && gaps.has(pads.length)) pads.push(undefined);
    pads.push(option);
  }
  lists.set(pinmux, { pads, reserved, tables: [...new Set(nodes.map((node) => node?.parent?.draft))] });
  return pads;
}
