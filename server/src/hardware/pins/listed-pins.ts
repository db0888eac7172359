/** Reads which pins a package has, and which of them serve the debugger, from the vendor's list of pin functions. */
import type { DraftNode } from '../../devicetree/draft';
import type { Node } from '../../devicetree/node';
import type { Tree } from '../../devicetree/tree';
import { lazy, memo } from '../../text/memo';
import type { Source } from '../../text/source';
import type { Pin } from './pin';
import { packagePinsOf, pinTableOf } from './pin-table';

/** The functions of each pin, by its plain name. */
type Functions = ReadonlyMap<string, readonly string[]>;

/** Atmel's macros start with the pin, as `PA30G_SWD_CLK` does. The others end with it, as `JTAG_TMS_PTA3` does. */
const PIN_MACRO = /^#define[ \t]+(?:(P[A-Z]\d+)[A-Z]*_(\w+)|(\w+?)_(PT?[A-Z]\d+|P(?:IO)?\d+_\d+|GPIO\d+))\s/gm;
const DEBUG_SIGNAL = /SWD_?D?IO|SWD?_?CLK|(?<=J|JTAG_|JTAG_MUX_)T(?:MS|CL?K|DI|DO|RST)/i;

const ofHeaders = new WeakMap<Source, Functions>();
const ofPadTables = new WeakMap<DraftNode, string[]>();

/** A header writes `PTA3`, `PIO0_1` or `PA5` where a data sheet may have `PA3`, `P0_1` or `PA05`. */
function plain(name: string): string {
  return name.replace(/^P(IO|T(?=[A-Z]))/, 'P').replace(/(?<=\D)0(?=\d)/, '');
}

function functionsIn(header: Source): Functions {
  return memo(ofHeaders, header, () => {
    const functions = new Map<string, string[]>();
    for (const [, first, after, before, last] of header.text.matchAll(PIN_MACRO))
      memo(functions, plain(first ?? last ?? ''), () => []).push(after ?? before ?? '');
    return functions;
  });
}

/** An STM32 has a table of nodes, an i.MX has one for its pads, and most other chips have a header of macros. */
export class ListedPins {
  private readonly header: Functions | undefined;
  private readonly debugEntries = lazy(() => pinTableOf(this.tree).filter(({ signal }) => DEBUG_SIGNAL.test(signal)));
  private readonly debugOptions = new Map<Node | undefined, string[]>();

  constructor(
    private readonly tree: Tree,
    sources: readonly Source[],
  ) {
    // An ESP32-C3's SoC file includes the header of the first ESP32, and its board then includes the right one.
    this.header = sources
      .filter(({ path }) => path.endsWith('-pinctrl.h'))
      .map(functionsIn)
      .findLast(({ size }) => size > 0);
  }

  /** Whether there is a list of the package's pins, and this one is not in it. */
  lacks({ name }: Pin): boolean {
    if (!/^(P[A-Z]*[\d_]+|GPIO\d+)$/.test(name)) return false;
    const table = packagePinsOf(this.tree);
    if (table) return !table.has(name);
    return this.header?.has(plain(name)) === false;
  }

  /** Returns the pin's part in SWD or JTAG, such as `SWDIO` or `TDI`. */
  debugSignalOf({ name, pad, port }: Pin): string | undefined {
    const functions = [
      ...this.debugEntries().flatMap(({ pin, signal }) => (pin === name ? signal : [])),
      ...(this.header?.get(plain(name)) ?? []),
      ...(pad === undefined
        ? []
        : memo(this.debugOptions, port, () => this.debugOptionsOf(port)).filter((option) =>
            option.includes(`_${pad}_`),
          )),
    ];
    const signals = functions.join(' ').match(new RegExp(DEBUG_SIGNAL, 'gi')) ?? [];
    const signal = signals.find((each) => each.startsWith('SW')) ?? signals[0];
    return signal?.startsWith('SW') ? (signal.endsWith('IO') ? 'SWDIO' : 'SWCLK') : signal?.replace('TCLK', 'TCK');
  }

  private debugOptionsOf(port: Node | undefined): string[] {
    const tables = port?.properties.get('pinmux')?.references.map((each) => this.tree.resolve(each)?.parent?.draft);
    return [...new Set(tables)].flatMap((table) =>
      table ? memo(ofPadTables, table, () => [...table.children.keys()].filter((key) => DEBUG_SIGNAL.test(key))) : [],
    );
  }
}
