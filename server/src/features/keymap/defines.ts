// The macros that a keymap can use: those of one of ZMK's headers, included or not, and the keymap's own.
import path from 'node:path';
import { MODIFIER, STOCK_HEADER, type Parameter } from '../../hardware/keymap/zmk';
import type { Macro } from '../../preprocessor/macro';
import { initialState, preprocess } from '../../preprocessor/preprocess';
import { isWithin } from '../../text/paths';
import type { Source } from '../../text/source';
import { headerNamed } from '../completion/headers';
import type { View } from '../view';

/** Returns the header's macros in its order, followed by the modifier functions that it brings in. */
export function headerMacros(view: View, { header, names }: NonNullable<Parameter['words']>): Macro[] {
  const { files, plan } = view.snapshot;
  const source = headerNamed(view, header);
  if (!source) return [];
  const { state, sources } = preprocess(source, initialState([]), { files, includePaths: plan.includePaths });
  const definedIn = (each: Source): Macro[] => macrosIn(each, (name) => state.macros.get(name));
  const others = [...sources].filter(
    (each) => each !== source && path.dirname(each.path) === path.dirname(source.path),
  );
  return [
    ...definedIn(source).filter(({ name, replacement }) => names.test(name) && replacement !== ''),
    ...others.flatMap(definedIn).filter(({ name }) => MODIFIER.test(name)),
  ];
}

/** Returns the macros of the input that holds this file, in their order, without those of ZMK and Zephyr. */
export function ownMacros({ snapshot, source }: View): Macro[] {
  const { layers, macros, plan } = snapshot;
  const layer = layers.findLast(({ sources }) => sources.has(source));
  const stock = new Set(layer?.includes.filter(({ name }) => STOCK_HEADER.test(name)).map(({ file }) => file));
  return [...(layer?.sources ?? [])]
    .filter((each) => !stock.has(each.path) && !(plan.zephyr !== undefined && isWithin(each.path, plan.zephyr.base)))
    .flatMap((each) => macrosIn(each, (name) => macros.get(name)));
}

function macrosIn(source: Source, lookUp: (name: string) => Macro | undefined): Macro[] {
  const names = new Set(Array.from(source.text.matchAll(/^[ \t]*#[ \t]*define[ \t]+(\w+)/gm), ([, name = '']) => name));
  return [...names].flatMap((name) => lookUp(name) ?? []).filter(({ span }) => span.source === source);
}

/** The macros whose replacement starts with one of the words, or with another such macro. */
export function builtOn(words: readonly string[], macros: readonly Macro[]): Macro[] {
  const known = new Set(words);
  return macros.filter(({ name, replacement }) => {
    const isBuiltOn = known.has(/^[(\s]*(&|\w*)/.exec(replacement)?.[1] ?? '');
    if (isBuiltOn) known.add(name);
    return isBuiltOn;
  });
}

/** Returns the comment that heads the macro's paragraph. ZMK writes one above each key and its other names. */
export function commentOn({ span: { source, start } }: Macro): string | undefined {
  const paragraph =
    source.text
      .slice(Math.max(0, start - 1000), start)
      .split(/\n\s*\n/)
      .at(-1) ?? '';
  return [...paragraph.matchAll(/^\/\* (.*) \*\/\s*$/gm)].at(-1)?.[1];
}

export function isDeprecated({ span: { source, end } }: Macro): boolean {
  return /\/[/*].*deprecated/i.test(source.text.slice(end, source.lineEnd(end)));
}
