/** Says what a decoder of one vendor's pin settings must offer. */
import type { Node } from '../../devicetree/node';
import type { Cell } from '../../devicetree/statements';
import type { Tree } from '../../devicetree/tree';
import type { Span } from '../../text/source';
import type { Pin } from './pin';

/** One entry of a pinctrl group: a pin, and what it is switched to. */
export interface PinSetting {
  readonly pin: Pin;
  /** Empty where nothing names it. */
  readonly signal: string;
  /** `gpio` leaves the pin to its GPIO controller. */
  readonly mode: 'function' | 'gpio' | 'analog';
  /** The data sheet's word for the function, such as `AF7`, where the signal's name is not read from the value. */
  readonly selector?: string;
  readonly span: Span;
}

/** What a decoder may ask of the build. */
export interface Chip {
  readonly tree: Tree;
  readonly pinController: Node;
  /** The GPIO controllers with the vendor's compatibles. */
  readonly ports: readonly Node[];
  /** A macro that is a plain number. The headers say where the fields are, which differs between releases. */
  constant(name: string): number | undefined;
}

/** Reads one node of a pinctrl state. It gives nothing for an encoding that it does not know. */
export type Decoder = (group: Node) => PinSetting[] | undefined;

/** How a vendor's GPIO controllers name their pins. */
export interface Ports {
  readonly compatibles: readonly string[];
  pinOf(port: Node, number: number, tree: Tree): Pin | undefined;
}

export interface Vendor {
  readonly pinControllers: readonly string[];
  readonly ports: Ports;
  /** The property of a group that lists its pins. */
  readonly property: string;
  /** The vendor's table has a whole state for each pin, so `pinctrl-0` lists those and no group is written. */
  readonly hasReadyStates?: boolean;
  /** A signal's name does not say which peripheral it is of, since any can have any pin. */
  readonly hasAnonymousSignals?: boolean;
  decoderFor(chip: Chip): Decoder | undefined;
}

/** Decodes a property that has one cell for each pin. `none` is a cell that selects no pin. */
export function eachCell(
  property: string,
  decode: (value: number, cell: Cell, group: Node) => Omit<PinSetting, 'span'> | 'none' | undefined,
): Decoder {
  return (group) => {
    const settings: PinSetting[] = [];
    for (const cell of group.properties.get(property)?.cells ?? []) {
      const setting = cell.reference ? undefined : decode(Number(cell.value), cell, group);
      if (!setting) return undefined;
      if (setting !== 'none') settings.push({ ...setting, span: cell.span });
    }
    return settings;
  };
}

/** The pattern's first group, in the macro call that wrote the cell. */
export function signalIn({ span }: Cell, pattern: RegExp): string {
  return pattern.exec(span.source.text.slice(span.start, span.end))?.[1] ?? '';
}
