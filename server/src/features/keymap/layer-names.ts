// Finds the `#define`s that name a keymap's layers, among others that only happen to be small numbers.
import { layerName, type Keymap } from '../../hardware/keymap/keymap';
import type { Macro } from '../../preprocessor/macro';

interface Numbered {
  readonly name: string;
  readonly number: number;
}

/** A macro counts if it is used as a layer or named like its layer, or stands in a series with one that is. */
export function layerMacros(keymap: Keymap, macros: readonly Macro[]): Numbered[] {
  const { layers } = keymap;
  const used = new Set(keymap.numberUses().flatMap(({ kind, cell }) => (kind === 'layer' ? cell.span.macro : [])));
  const isLayer = ({ name, number }: Numbered): boolean => {
    const layer = layers[number];
    return !!layer && (used.has(name) || [layer.name, layerName(layer)].some((each) => areAlike(each, name)));
  };
  return seriesIn(macros).flatMap((series) => {
    const fits = series.every(({ number }) => number < layers.length);
    const coversAll = series.length === layers.length && series.length > 1;
    return fits && (coversAll || series.some(isLayer)) ? series : series.filter(isLayer);
  });
}

/** Runs of definitions that count up by one. */
function seriesIn(macros: readonly Macro[]): Numbered[][] {
  const all: Numbered[][] = [];
  let previous = NaN;
  for (const { name, replacement, definition } of macros) {
    const number = definition.parameters ? NaN : Number(/^\(?(\d+)\)?$/.exec(replacement)?.[1]);
    if (number !== previous + 1) all.push([]);
    if (!Number.isNaN(number)) all.at(-1)?.push({ name, number });
    previous = number;
  }
  return all;
}

function areAlike(layer: string, macro: string): boolean {
  const [a = '', b = ''] = [layer, macro].map((name) => name.toLowerCase().replace(/layer|^l_|_l$|[\W_]/g, ''));
  return a !== '' && (a === b || (Math.min(a.length, b.length) >= 3 && (a.startsWith(b) || b.startsWith(a))));
}
