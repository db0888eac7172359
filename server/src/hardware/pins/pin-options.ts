/** Lists the pins that each signal of a peripheral can be on, as this vendor's pinctrl writes them. */
import type { Snapshot } from '../../build/snapshot';
import { readLayer } from '../../devicetree/layer';
import type { Node } from '../../devicetree/node';
import { Tree } from '../../devicetree/tree';
import { namesDefinedIn } from '../../preprocessor/defined-names';
import { memo } from '../../text/memo';
import { Source } from '../../text/source';
import { pinControlOf, type PinControl } from './pinctrl';
import { pinCountOf, portsOf } from './port-limits';
import { functionsOf, mayOwn, owns } from './signal-owners';
import type { PinSetting } from './vendor';
import { nordicBankOf } from './vendors/nordic';

export interface PinOption extends Omit<PinSetting, 'span'> {
  /** Such as `&usart2_tx_pa2`, `NRF_PSEL(UART_TX, 0, 6)` or `UART0_TX_P0`. */
  readonly text: string;
}

const known = new WeakMap<Node, PinOption[]>();

/** Taken pins are among them. The list is empty where the vendor is unknown, or the board includes no table of its pins. */
export function pinOptionsOf(snapshot: Snapshot, peripheral: Node): PinOption[] {
  return memo(known, peripheral, () => {
    const control = pinControlOf(snapshot);
    if (!control) return [];
    if (control.vendor.hasAnonymousSignals) return decoded(snapshot, control, onEveryPin(snapshot, peripheral));
    const isWorthDecoding = mayOwn(peripheral);
    const candidates = [...macrosOfPins(snapshot), ...entriesOfTables(snapshot)].filter(isWorthDecoding);
    const verdicts = new Map<string, boolean>();
    return decoded(snapshot, control, candidates).filter(({ signal }) =>
      memo(verdicts, signal, () => owns(snapshot.tree, peripheral, signal)),
    );
  });
}

/** Decodes entries of pinctrl groups that stand in no file of this build. One that this chip lacks is left out. */
export function decoded(snapshot: Snapshot, { vendor, decode }: PinControl, texts: readonly string[]): PinOption[] {
  const { tree, layers, files } = snapshot;
  const [last] = layers.slice(-1);
  if (!last || texts.length === 0) return [];
  const groups = texts.map((text, index) => `g${index} { ${vendor.property} = <${text}>; };`);
  const source = new Source('', `/dts-v1/;\n/ {\n${groups.join('\n')}\n};\n`);
  const { root } = new Tree(
    readLayer(source, { preprocessor: last.preprocessor }, { files, includePaths: [] }, true).merged,
  );
  const byName = new Map(root.children.map((group) => [group.name, group]));
  return texts.flatMap((text, index) => {
    const group = vendor.hasReadyStates ? tree.withLabel(text.slice(1)) : byName.get(`g${index}`);
    const [setting] = (group && !group.properties.get(vendor.property)?.isBroken && decode(group)) || [];
    return setting && !setting.pin.isAbsent
      ? { pin: setting.pin, signal: setting.signal, mode: setting.mode, text }
      : [];
  });
}

const namesBySource = new WeakMap<Source, string[]>();

export function macrosOfPins({ sources, macros }: Snapshot): string[] {
  return sources
    .filter(({ path }) => /pinctrl[^]*\.h$/.test(path))
    .flatMap((source) => memo(namesBySource, source, () => namesDefinedIn(source)))
    .filter((name) => macros.get(name));
}

/** ST and NXP have a node for each thing that a pin can do, which is dropped unless something refers to it. */
function entriesOfTables({ tree }: Snapshot): string[] {
  const entries: string[] = [];
  for (const { draft } of tree.nodes)
    for (const { omitIfUnreferenced, properties, labels } of draft.children.values())
      if (omitIfUnreferenced && labels[0] && properties.has('pinmux')) entries.push(`&${labels[0].text}`);
  return entries;
}

/** On a Nordic chip, any of a peripheral's functions can be on any pin. */
function onEveryPin({ bound, tree, macros }: Snapshot, peripheral: Node): string[] {
  const [word] = functionsOf(peripheral) ?? [];
  const header = macros.get('NRF_PSEL')?.span.source;
  if (word === undefined || !header) return [];
  const functions = Array.from(
    header.text.matchAll(new RegExp(`define NRF_FUN_(${word}_\\w+)`, 'g')),
    ([, name]) => name,
  );
  const pins = portsOf(tree).flatMap((port) => {
    const bank = port.compatibles.includes('nordic,nrf-gpio') ? nordicBankOf(port) : undefined;
    const count = bank === undefined ? 0 : (pinCountOf(bound, port) ?? 32);
    return Array.from({ length: count }, (_, number) => `${bank}, ${number}`);
  });
  return functions.flatMap((name) => pins.map((pin) => `NRF_PSEL(${name}, ${pin})`));
}
