import { LIMITS } from '../text/limits';
import type { Source } from '../text/source';
import type { ParsedYaml, Yaml, YamlEntry } from './yaml';
import { PastLimit } from './yaml-limits';
import { resolvePlain } from './yaml-scalars';

type YamlScalar = Extract<Yaml, { kind: 'scalar' }>;

// eslint-disable-next-line no-control-regex
const UNCOMMON_CHARACTER = /[\0-\x08\v\f\x0e-\x1f\u2028\u2029\ufeff]|\r(?!\n)/;
const PROLOGUE = /(?:(?: *(?:#.*)?\r?\n)*(?:%YAML 1\.2 *\r?\n(?: *(?:#.*)?\r?\n)*)?--- *\r?\n)?/y;
const LINE_REST = /(?:[ \t]+(?:#.*)?)?(?:\r?\n|$)/y;
const EMPTY_LINES = /(?: *(?:#.*)?\r?\n)*(?: *(?:#.*)?$)?/y;
const PLAIN = /(?:[^-?:,[\]{}#&*!|>'"%@` \t\r\n]|[-?:](?=[^ \t\r\n]))(?:[ \t]*(?:[^ \t\r\n:#]+|:(?=[^ \t\r\n]))|#)*/y;
const PLAIN_NEXT_LINE = /[ \t]*(?:\r?\n *)+(?![ \t#])(?:[ \t]*(?:[^ \t\r\n:#]+|:(?=[^ \t\r\n]))|#)+/y;
const PLAIN_IN_FLOW =
  /(?:[^-?:,[\]{}#&*!|>'"%@` \t\r\n]|-(?=[\w.]))(?: *(?:[^ \t\r\n:#,[\]{}]+|:(?=[^ \t\r\n,[\]{}]))|#)*/y;
const QUOTED = /'[^']*(?:''[^']*)*'|"[^"\\]*(?:\\(?:["\\nt]|\r?\n(?= *[^ \t\r\n]))[^"\\]*)*"/y;
const BLOCK_HEADER = /[|>][-+]?(?:[ \t]+(?:#.*)?)?\r?\n/y;
const LINE_BREAKS = /(?<![ \t])[ \t]*\r?\n(?:[ \t]*\r?\n)*[ \t]*/g;
const LONGEST_KEY = 1000;

const TAB = 9;
const NEWLINE = 10;
const RETURN = 13;
const SPACE = 32;
const DOUBLE_QUOTE = 34;
const HASH = 35;
const QUOTE = 39;
const COMMA = 44;
const DASH = 45;
const DOT = 46;
const COLON = 58;
const GREATER = 62;
const OPEN_LIST = 91;
const CLOSE_LIST = 93;
const OPEN_MAP = 123;
const BAR = 124;
const CLOSE_MAP = 125;

class Uncommon extends Error {}

/**
 * The YAML that bindings and manifests are written in, read many times faster than the library can while a process is
 * new. It gives what `readAnyYaml` gives, or nothing: for anchors, tags, rare spellings and every mistake.
 */
export function readCommonYaml(source: Source): ParsedYaml | undefined {
  if (UNCOMMON_CHARACTER.test(source.text)) return undefined;
  try {
    return { root: new Reader(source).document() };
  } catch (error) {
    if (error instanceof PastLimit) return error.resultFor(source);
    // A regular expression runs out of stack on millions of repeats.
    if (error instanceof Uncommon || error instanceof RangeError) return undefined;
    throw error;
  }
}

/** Each `parent` is the column of the key or dash that a value belongs to. Its lines must be indented further. */
class Reader {
  private readonly text: string;
  private at = 0;
  /** The column of the text that `nextLine` stopped at, or -1 at the document's end. */
  private indent = 0;
  /** Of the last value that was read. */
  private end = 0;
  private depth = 0;
  private count = 0;

  constructor(private readonly source: Source) {
    this.text = source.text;
  }

  document(): Yaml {
    this.skip(PROLOGUE);
    const hasPrologue = this.at > 0;
    this.skipEmptyLines();
    if (this.at === this.text.length && !hasPrologue) return this.scalar(0, 0, '', null);
    if (this.indent < 0) throw new Uncommon();
    const root = this.indented(-1, false);
    if (this.indent < 0 && this.text.startsWith('...', this.at)) {
      this.at += 3;
      this.nextLine();
    }
    if (this.at < this.text.length) throw new Uncommon();
    return root;
  }

  /** A value that starts its line or follows a dash, where a block collection may start too. */
  private indented(parent: number, mayBeScalar: boolean): Yaml {
    if (this.isAtDash()) return this.list();
    const first = this.text.charCodeAt(this.at);
    if (first === OPEN_LIST || first === OPEN_MAP || first === BAR || first === GREATER) {
      if (!mayBeScalar) throw new Uncommon();
      return this.inline(parent);
    }
    const scalar = this.word(PLAIN, parent);
    if (this.text.charCodeAt(this.at) === COLON) return this.map(scalar);
    if (!mayBeScalar) throw new Uncommon();
    return this.finished(scalar, parent);
  }

  /** A value after a key, on the same line. */
  private inline(parent: number): Yaml {
    const first = this.text.charCodeAt(this.at);
    if (first === BAR || first === GREATER) return this.blockScalar(parent);
    if (first !== OPEN_LIST && first !== OPEN_MAP) return this.finished(this.word(PLAIN, parent), parent);
    const collection = this.flow(parent, true);
    this.nextLine();
    return collection;
  }

  private map(firstKey: YamlScalar): Yaml {
    const { text, indent } = this;
    const entries = new Map<string, YamlEntry>();
    this.enter(firstKey.span.start);
    for (let key = firstKey; ; key = this.word(PLAIN, Infinity)) {
      if (text.charCodeAt(this.at) !== COLON || !this.isBlankAt(this.at + 1)) throw new Uncommon();
      entries.set(this.nameOf(key), { key: key.span, value: this.valueAfterMark(indent, true) });
      if (this.indent !== indent) break;
    }
    if (this.indent > indent) throw new Uncommon();
    this.depth--;
    return { kind: 'map', entries, span: this.source.span(firstKey.span.start, this.end) };
  }

  private list(): Yaml {
    const { at: start, indent } = this;
    const items: Yaml[] = [];
    this.enter(start);
    do items.push(this.valueAfterMark(indent, false));
    while (this.indent === indent && this.isAtDash());
    if (this.indent > indent) throw new Uncommon();
    this.depth--;
    return { kind: 'list', items, span: this.source.span(start, this.end) };
  }

  /** The mark is a key's colon or an item's dash. */
  private valueAfterMark(parent: number, isAfterKey: boolean): Yaml {
    const { text, at: mark } = this;
    const start = this.afterSpaces(mark + 1);
    const first = text.charCodeAt(start);
    if (first > SPACE && first !== HASH) {
      this.at = start;
      if (isAfterKey) return this.inline(parent);
      this.indent = parent + start - mark;
      return this.indented(parent, true);
    }
    if (first === TAB) throw new Uncommon();
    this.at = mark + 1;
    this.nextLine();
    if (this.indent === parent && isAfterKey && this.isAtDash()) return this.list();
    if (this.indent <= parent) return this.scalar(start, start, '', null);
    // Comments in between change how far the library takes a scalar to reach.
    return this.indented(parent, !text.slice(start, this.at).includes('#'));
  }

  /** A quoted scalar, or one line of a plain one. */
  private word(plain: RegExp, parent: number): YamlScalar {
    const { text, at: start } = this;
    const first = text.charCodeAt(start);
    if (first !== QUOTE && first !== DOUBLE_QUOTE) {
      this.skip(plain);
      const word = text.slice(start, this.at);
      return this.scalar(start, this.at, word, resolvePlain(word));
    }
    this.skip(QUOTED);
    let content = text.slice(start + 1, this.at - 1);
    if (content.includes('\n')) {
      if (text.charCodeAt(this.at) === COLON) throw new Uncommon();
      for (const [, spaces = ''] of content.matchAll(/\n( *)(?![ \r\n])/g)) {
        if (spaces.length <= parent) throw new Uncommon();
      }
    }
    if (first === DOUBLE_QUOTE && content.includes('\\')) content = unescaped(content);
    else if (content.includes('\n')) content = unwrapped(content);
    if (first === QUOTE) content = content.replaceAll("''", "'");
    return this.scalar(start, this.at, content, content);
  }

  /** Goes on to the next line, and takes in the later lines of a plain scalar. */
  private finished(firstLine: YamlScalar, parent: number): Yaml {
    this.nextLine();
    if (this.indent <= parent) return firstLine;
    const { start } = firstLine.span;
    const first = this.text.charCodeAt(start);
    if (first === QUOTE || first === DOUBLE_QUOTE) throw new Uncommon();
    while (this.indent > parent) {
      this.at = this.end;
      this.skip(PLAIN_NEXT_LINE);
      this.end = this.at;
      this.nextLine();
    }
    const text = unwrapped(this.text.slice(start, this.end));
    return { kind: 'scalar', value: text, text, span: this.source.span(start, this.end) };
  }

  private blockScalar(parent: number): Yaml {
    const { text, at: start } = this;
    const isFolded = text.charCodeAt(start) === GREATER;
    const chomping = text[start + 1];
    this.skip(BLOCK_HEADER);
    let content = '';
    let breaks = '';
    let margin = 0;
    let widestEmpty = 0;
    let couldFold = false;
    let end = this.at;
    while (this.at < text.length) {
      const newline = text.indexOf('\n', this.at);
      const next = newline < 0 ? text.length : newline + 1;
      const stop = newline < 0 ? next : newline - (text.charCodeAt(newline - 1) === RETURN ? 1 : 0);
      const spaces = this.afterSpaces(this.at) - this.at;
      if (this.at + spaces === stop && (margin === 0 || spaces <= margin)) {
        if (newline < 0) throw new Uncommon();
        widestEmpty = Math.max(widestEmpty, spaces);
        breaks += '\n';
      } else {
        if (margin === 0 && (spaces <= parent || spaces < widestEmpty)) throw new Uncommon();
        margin ||= spaces;
        if (spaces < margin) break;
        const canFold = isFolded && spaces === margin && text.charCodeAt(this.at + margin) !== TAB;
        content += (canFold && couldFold ? breaks.slice(1) || ' ' : breaks) + text.slice(this.at + margin, stop);
        couldFold = canFold;
        breaks = '\n';
        end = next;
      }
      this.at = next;
    }
    if (margin === 0) throw new Uncommon();
    if (chomping !== '-') content += chomping === '+' ? breaks : '\n';
    const scalar = this.scalar(start, chomping === '+' ? this.at : end, content, content);
    this.skipEmptyLines();
    return scalar;
  }

  private flow(parent: number, isOutermost: boolean): Yaml {
    const { text, at: start } = this;
    const first = text.charCodeAt(start);
    if (first !== OPEN_LIST && first !== OPEN_MAP) return this.word(PLAIN_IN_FLOW, parent);
    const entries = first === OPEN_MAP ? new Map<string, YamlEntry>() : undefined;
    const items: Yaml[] = [];
    const close = entries ? CLOSE_MAP : CLOSE_LIST;
    // The last bracket may stand below the key.
    const outdentable = isOutermost ? close : undefined;
    this.enter(start);
    this.at++;
    while (this.nextInFlow(parent, outdentable) !== close) {
      if (entries) {
        const key = this.word(PLAIN_IN_FLOW, Infinity);
        this.at = this.afterSpaces(this.at);
        if (!text.startsWith(': ', this.at)) throw new Uncommon();
        this.at = this.afterSpaces(this.at + 1);
        entries.set(this.nameOf(key), { key: key.span, value: this.flow(parent, false) });
      } else {
        items.push(this.flow(parent, false));
      }
      const next = this.nextInFlow(parent, outdentable);
      if (next === COMMA) this.at++;
      else if (next !== close) throw new Uncommon();
    }
    this.end = ++this.at;
    this.depth--;
    const span = this.source.span(start, this.end);
    return entries ? { kind: 'map', entries, span } : { kind: 'list', items, span };
  }

  /** Skips white space and comments, and gives the character after them. */
  private nextInFlow(parent: number, outdentable: number | undefined): number {
    const start = this.afterSpaces(this.at);
    const onLine = this.text.charCodeAt(start);
    if (onLine > SPACE && onLine !== HASH) {
      this.at = start;
      return onLine;
    }
    const lineEnd = this.text.indexOf('\n', start);
    this.nextLine();
    const next = this.text.charCodeAt(this.at);
    if (this.indent < parent || (this.indent === parent && next !== outdentable)) throw new Uncommon();
    // The library takes a comment in the first column for a part of the value before it.
    if (this.text.slice(lineEnd, this.at).includes('\n#')) throw new Uncommon();
    return next;
  }

  private nameOf({ text, value, span }: YamlScalar): string {
    if (value === null || text === '<<' || span.end - span.start > LONGEST_KEY) throw new Uncommon();
    return text;
  }

  private scalar(start: number, end: number, text: string, value: YamlScalar['value']): YamlScalar {
    if (++this.count > LIMITS.yamlValues) throw new PastLimit('yamlValues', start);
    this.end = end;
    return { kind: 'scalar', value, text, span: this.source.span(start, end) };
  }

  private enter(start: number): void {
    if (++this.count > LIMITS.yamlValues) throw new PastLimit('yamlValues', start);
    if (++this.depth >= LIMITS.nesting) throw new Uncommon();
  }

  /** Past the rest of this line, which may hold only a comment, to the next text. */
  private nextLine(): void {
    if (this.text.charCodeAt(this.at) === NEWLINE) this.at++;
    else this.skip(LINE_REST);
    this.skipEmptyLines();
  }

  private skipEmptyLines(): void {
    const { text } = this;
    this.skip(EMPTY_LINES);
    const start = this.afterSpaces(this.at);
    const first = text.charCodeAt(start);
    this.indent = start - this.at;
    this.at = start;
    if (start === text.length) this.indent = -1;
    else if (first === TAB) throw new Uncommon();
    else if (this.indent === 0 && (first === DOT || first === DASH) && this.isAtDocumentMark()) this.indent = -1;
  }

  private isAtDocumentMark(): boolean {
    return (
      (this.text.startsWith('...', this.at) || this.text.startsWith('---', this.at)) && this.isBlankAt(this.at + 3)
    );
  }

  private isAtDash(): boolean {
    return this.text.charCodeAt(this.at) === DASH && this.isBlankAt(this.at + 1);
  }

  private isBlankAt(offset: number): boolean {
    return offset >= this.text.length || this.text.charCodeAt(offset) <= SPACE;
  }

  private afterSpaces(offset: number): number {
    let end = offset;
    while (this.text.charCodeAt(end) === SPACE) end++;
    return end;
  }

  private skip(expected: RegExp): void {
    expected.lastIndex = this.at;
    if (!expected.test(this.text)) throw new Uncommon();
    this.at = expected.lastIndex;
  }
}

/** One line break becomes a space, and of several the first is dropped. */
function unwrapped(lines: string): string {
  return lines.replace(LINE_BREAKS, (breaks) => breaks.replace(/[^\n]/g, '').slice(1) || ' ');
}

/** A backslash before a line break joins the lines with nothing between them. */
function unescaped(content: string): string {
  return content.replace(/\\\r?\n *|\\(.)|[^\\]+/g, (piece, escaped: string | undefined) => {
    if (!piece.startsWith('\\')) return unwrapped(piece);
    if (escaped === 'n') return '\n';
    return escaped === 't' ? '\t' : (escaped ?? '');
  });
}
