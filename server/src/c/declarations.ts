/** Finds the names that a C file or a header declares and defines, in any branch, from how Zephyr lays out its code. */
import type { FileHost } from '../text/file-host';
import { memo } from '../text/memo';

export interface Declarations {
  /** The headers that it includes from `zephyr/`. */
  readonly includes: readonly string[];
  /** Its macros, and the `CONFIG_` names that may be members of an enumeration. */
  readonly macros: ReadonlySet<string>;
  readonly functions: ReadonlyMap<string, readonly Declaration[]>;
}

export interface Declaration {
  /** `mention` is an argument of a macro outside any function, which may define a function of that name. */
  readonly kind: 'prototype' | 'system-call' | 'definition' | 'static' | 'mention';
  readonly offset: number;
  /** How many `#if`s stand around it. */
  readonly depth: number;
  /** The functions that a static one calls, where its body has no branch. */
  readonly calls?: readonly string[];
}

/** Matches a comment, a directive, a line that opens with a `CONFIG_` name, or a declaration from its first column on. */
const PIECE =
  /\/\*[^]*?(?:\*\/|$(?![^]))|^[ \t]*#[ \t]*(\w+)[ \t]*<?([\w/.-]*)|^[ \t]+(CONFIG_\w+)[ \t]*[=,]|^[A-Za-z_][^;{}#/=]{0,1000}[;{]?/gm;
/** It passes over attributes, and over the type before a pointer to a function. */
const CALLED = /\b(?!__)[A-Za-z_]\w*(?=\s*\((?!\s*\*))/g;

const known = new WeakMap<FileHost, { generation: number; byFile: Map<string, Declarations> }>();

/** It is meant for a vendor's files, so unsaved edits are not followed. The text is not kept. */
export function declarationsIn(files: FileHost, file: string): Declarations {
  let entry = known.get(files);
  if (entry?.generation !== files.generation)
    known.set(files, (entry = { generation: files.generation, byFile: new Map() }));
  return memo(entry.byFile, file, () => read(files.scan(file)));
}

function read(text: string): Declarations {
  const [includes, macros, functions] = [[] as string[], new Set<string>(), new Map<string, Declaration[]>()];
  let depth = 0;
  for (const { 0: piece, 1: directive, 2: word = '', 3: member, index: offset } of text.matchAll(PIECE)) {
    if (directive === 'include' && word.startsWith('zephyr/')) includes.push(copied(word));
    else if (directive === 'define' || member) macros.add(copied(member ?? word));
    else if (directive) depth += directive.startsWith('if') ? 1 : directive === 'endif' ? -1 : 0;
    else if (!piece.startsWith('/') && !piece.startsWith('typedef')) {
      const kind = kindOf(piece);
      const calls = kind === 'static' && piece.endsWith('{') ? straightCalls(text, offset + piece.length) : undefined;
      for (const name of piece.match(kind === 'mention' ? /\w+/g : CALLED) ?? [])
        memo(functions, copied(name), () => []).push({ kind, offset, depth, calls });
    }
  }
  return { includes, macros, functions };
}

function kindOf(piece: string): Declaration['kind'] {
  if (/^[A-Z][A-Z\d_]*\(/.test(piece)) return 'mention';
  if (/\bstatic\b/.test(piece)) return 'static';
  if (piece.includes('__syscall')) return 'system-call';
  return piece.endsWith(';') && !/alias/i.test(piece) ? 'prototype' : 'definition';
}

function straightCalls(text: string, start: number): string[] | undefined {
  const body = text.slice(start, text.indexOf('}', start));
  return /[#{?]|&&|\|\||\/[*/]|\b(if|[A-Z_]+)\s*\(/.test(body) ? undefined : body.match(CALLED)?.map(copied);
}

/** A slice of a long text would keep all of it in memory. */
const copied = (slice: string): string => ` ${slice}`.slice(1);
