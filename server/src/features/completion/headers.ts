/** Lists the macros of a file, and finds the headers that go with a binding but are not included yet. */
import path from 'node:path';
import type { Node } from '../../devicetree/node';
import { memo } from '../../text/memo';
import type { Source } from '../../text/source';
import type { View } from '../view';
import { wordsOf } from './topic';

export interface Define {
  readonly name: string;
  readonly source: Source;
  readonly start: number;
  readonly words: readonly string[];
  readonly takesArguments: boolean;
  /** Another macro of its file is made from it. */
  readonly isIngredient: boolean;
  /** It joins several flags, which a header does for the usual combinations. */
  readonly isCombination: boolean;
}

/** Zephyr's 30,000 internal macros are passed over, and so are include guards. */
const DEFINE = /^[ \t]*#[ \t]*define[ \t]+(?!Z_|_|\w+_H_*\s)(\w+)(\()?((?:.*\\\r?\n)*.*)/dgm;

const known = new WeakMap<Source, Define[]>();

/** Those in branches that are not taken are among them. */
export function definesIn(source: Source): readonly Define[] {
  return memo(known, source, () => {
    const matches = [...source.text.matchAll(DEFINE)];
    const ingredients = new Set(matches.flatMap(([, , , body = '']) => body.match(/[A-Z]\w+/g) ?? []));
    // A table of pins has the same few words thousands of times.
    const words = new Map<string, string>();
    return matches.map(({ 1: name = '', 2: parenthesis, 3: body = '', indices }) => ({
      name,
      source,
      start: indices?.[1]?.[0] ?? 0,
      words: wordsOf(name).map((word) => memo(words, word, () => word)),
      takesArguments: parenthesis !== undefined,
      isIngredient: ingredients.has(name),
      isCombination: /^\s*\(\w+ \| \w+[\w |]*\)/.test(body),
    }));
  });
}

/** `name` is as it is written between `<` and `>`. */
export function headerNamed({ snapshot: { files, plan } }: View, name: string): Source | undefined {
  const file = plan.includePaths.map((folder) => path.join(folder, name)).find((each) => files.isFile(each));
  return file === undefined ? undefined : files.read(file);
}

/** Returns a path below `dt-bindings` as this tree includes it. Zephyr has had its own prefix since 3.1. */
export function inBindingHeaders({ snapshot: { files, plan } }: View, below: string): string {
  const isPrefixed = plan.includePaths.some((folder) => files.isFolder(path.join(folder, 'zephyr', 'dt-bindings')));
  return `${isPrefixed ? 'zephyr/' : ''}dt-bindings/${below}`;
}

function headersIn(view: View, subsystem: string): string[] {
  const { files, plan } = view.snapshot;
  const below = inBindingHeaders(view, subsystem);
  const names = plan.includePaths.flatMap((folder) => files.list(path.join(folder, below)).map(({ name }) => name));
  return [...new Set(names)].flatMap((name) => (name.endsWith('.h') ? `${below}/${name}` : []));
}

/** Returns the subsystem's own header, and those that are named after the device, as `stm32_dma.h` is after `st,stm32-dma`. */
export function headersOf(view: View, device: Node, subsystem: string): string[] {
  const own = device.compatibles.flatMap(wordsOf);
  const wordsIn = (header: string): string[] =>
    wordsOf(path.basename(header, '.h')).filter((each) => each !== subsystem);
  const all = headersIn(view, subsystem);
  const general = all.filter((header) => wordsIn(header).length === 0);
  const named = all.filter((header) => !general.includes(header));
  const isWhollyNamed = (header: string): boolean =>
    wordsIn(header).every((word) => own.some((each) => each.startsWith(word)));
  const whole = named.filter(isWhollyNamed);
  const partly = named.filter((header) => wordsIn(header).at(-1) === own.at(-1));
  // Where several are partly named, each is for another chip.
  return [...general, ...(whole.length > 0 ? whole : partly.length === 1 ? partly : [])];
}

const MOST_SEARCHED = 30;

/** Looks only in the folder that the macro's first word names, since searching every header takes too long. */
export function headerDefining(view: View, macro: string): string | undefined {
  const headers = headersIn(view, wordsOf(macro)[0] ?? '');
  return (headers.length > MOST_SEARCHED ? [] : headers).find((header) => {
    const source = headerNamed(view, header);
    return source && definesIn(source).some(({ name }) => name === macro);
  });
}
