/** Tells where the cursor stands in a binding. */
import type { Source, Span } from '../../text/source';
import { wordAround } from '../cursor/word';

/** This is where a line stands in a binding. It goes by indentation alone, since half-typed YAML seldom parses. */
export interface BindingPlace {
  /** These are the keys above it, from the top or from the nearest `child-binding`. */
  readonly path: readonly string[];
  /** This is how many `child-binding`s it is inside. */
  readonly depth: number;
  /** This is the key whose value the offset is in. There is none on a key, or on an item of a list. */
  readonly valueOf: string | undefined;
  /** The line starts with a dash. */
  readonly isItem: boolean;
  /** This is the name around the offset, without quotes. */
  readonly word: Span;
  readonly isKey: boolean;
  /** These are the other keys at its level. */
  readonly siblings: readonly string[];
}

interface Line {
  readonly number: number;
  /** This is the column of the line's key, which a dash pushes to the right. */
  readonly column: number;
  readonly isItem: boolean;
  readonly key: string | undefined;
  readonly value: string;
}

const LINE = /^( *)(- +|-$)?(?:(?:"([^"]*)"|'([^']*)'|([^\s"'#[{][^\s:]*)) *:(?= |$))?(.*)/;
const WORD_CHARACTER = /[\w,.#+-]/;

function readLine(text: string, number: number): Line {
  const [, indent = '', dash = '', doubled, single, plain, value = ''] = LINE.exec(text) ?? [];
  return {
    number,
    column: indent.length + dash.length,
    isItem: dash !== '',
    key: doubled ?? single ?? plain,
    value: value.trim(),
  };
}

const isBlank = ({ key, isItem, value }: Line): boolean => key === undefined && !isItem && /^(#|$)/.test(value);

/** Returns undefined in a comment or in a block of text. */
export function placeAt(source: Source, offset: number): BindingPlace | undefined {
  const lines = source.text.split(/\r\n?|\n/).map(readLine);
  const before = source.text.slice(source.lineStart(offset), offset);
  const whole = lines[source.positionAt(offset).line];
  if (!whole || /(^|\s)#/.test(before)) return undefined;
  const own = { ...whole, column: before.trim() === '' && isBlank(whole) ? before.length : whole.column };
  const parents = parentsOf(own, lines);
  // Below a key that has its value on its own line stands only more of that value.
  if (parents.some(({ value }) => !/^(#|\[|$)/.test(value))) return undefined;
  const keys = parents.flatMap(({ key }) => key ?? []);
  let depth = 0;
  while (keys[depth] === 'child-binding') depth++;
  const valueOf = readLine(before, own.number).key;
  const continued = parents.at(-1)?.value.startsWith('[') ? keys.pop() : undefined;
  return {
    path: keys.slice(depth),
    depth,
    valueOf: valueOf ?? continued,
    isItem: own.isItem,
    word: wordAt(source, offset),
    isKey: valueOf === undefined && own.key !== undefined,
    siblings: siblingsOf(own, lines),
  };
}

function parentsOf(own: Line, lines: readonly Line[]): Line[] {
  const parents: Line[] = [];
  let { column } = own;
  for (const line of lines.slice(0, own.number).reverse()) {
    if (line.key === undefined || line.column >= column) continue;
    parents.unshift(line);
    column = line.column;
  }
  return parents;
}

function siblingsOf(own: Line, lines: readonly Line[]): string[] {
  const within = (others: readonly Line[]): Line[] => {
    const end = others.findIndex((line) => !isBlank(line) && line.column < own.column);
    return end < 0 ? [...others] : others.slice(0, end);
  };
  const around = [...within(lines.slice(0, own.number).reverse()), ...within(lines.slice(own.number + 1))];
  return around.flatMap(({ key, column }) => (column === own.column && key !== undefined ? key : []));
}

function wordAt(source: Source, offset: number): Span {
  const { start, end } = wordAround(source, offset, WORD_CHARACTER);
  // A comma is part of a name such as ti,ina219.yaml, but at its end it parts the items of a list.
  return source.span(start, end > offset && source.text[end - 1] === ',' ? end - 1 : end);
}
