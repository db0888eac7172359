import { unescape } from '../../preprocessor/literals';
import { insertAfter, insertBefore, remove, sureFix } from '../../text/edit';
import type { Span } from '../../text/source';
import type { Cell, ValuePart, Word } from '../statements';
import { CellReader, LABEL } from './cells';
import { Abandoned, IN_QUOTES, type Scanner } from './scanner';

/** A part of an `/incbin/` file, or nothing when it is missing. */
export type ReadBinary = (name: string, span: Span, offset: number, size: number) => Uint8Array | undefined;

/** A string may run over several lines, but one that takes in the end of a statement has lost its quote. */
const STRING = new RegExp(String.raw`"${IN_QUOTES}"|"(?![^"]*;[ \t]*\r?\n)[^"]*(?<!\\)"(?=\s*[,;])`, 'y');
const UNCLOSED_STRING = /"[^\r\n]*?(?<![ \t])(?=[ \t]*(?:;|\/\/|\/\*|\r|\n|$))/y;
const UNOPENED_STRING = /[^\s"<[&;][^"\n;=]*"(?=[ \t]*(?:[,;\r\n]|$))/y;
const WRONG_QUOTES = /['‘’“”][^\n;]*?['‘’“”"]/y;
const BARE_CELLS = /(?:[\d(-]|&\w+[ \t]+[\w(&])[^\n;<"]*(?:<<[^\n;<"]*){0,1000}(?<!\s)(?=[ \t]*;)/y;
const BARE_WORD = /[A-Za-z_][\w,.+@-]*(?<!,)/y;
const TRAILING_LABEL = /[A-Za-z_]\w*(?=:(?:\s*\w+:){0,16}\s*[,;])/y;
const PART_START = /[<"[]|\/bits\/|&\w+(?=\s*[,;])/y;
const BYTE = /[\da-fA-F]{2}/y;

/** Reads one property's value, from after the `=` through the `;`. */
export class ValueReader {
  readonly parts: ValuePart[] = [];
  private readonly cells: CellReader;

  constructor(
    private readonly scanner: Scanner,
    private readonly property: Word,
    private readonly readBinary: ReadBinary,
  ) {
    this.cells = new CellReader(scanner, property);
  }

  get labels(): readonly Word[] {
    return this.cells.labels;
  }

  get isBroken(): boolean {
    return this.cells.isBroken;
  }

  read(): void {
    const { scanner } = this;
    do {
      scanner.countCell();
      const isPlain = scanner.next === '<' || scanner.next === '"';
      if (!isPlain && scanner.isPastStatement && !scanner.sees(/\w+\s*;/y)) scanner.abandon('a value');
      if (!isPlain) this.cells.readLabels(LABEL);
      this.parts.push(this.part());
      if (scanner.next !== ';') this.cells.readLabels(TRAILING_LABEL);
    } while (this.continues());
  }

  private continues(): boolean {
    const { scanner } = this;
    if (scanner.accept(';')) return false;
    if (scanner.accept(',')) {
      if (scanner.next === '<' || scanner.next === '"') return true;
      const comma = scanner.lastSpan;
      if (scanner.accept(';'))
        scanner.report('No value follows this comma.', comma, sureFix('Remove ","', remove(comma)));
      else if (scanner.isPastStatement && !scanner.peek(/[A-Z_\d]+\s*;/y)) {
        scanner.report(
          'A property ends with ";", not ",".',
          comma,
          sureFix('Change to ";"', { span: comma, text: ';' }),
        );
      } else return true;
      return false;
    }
    if (scanner.peek(PART_START)) {
      reportMissing(scanner, ',', 'between the values');
      this.cells.isBroken = true;
      return true;
    }
    if (!scanner.isOnNewLine && !scanner.isPastStatement && !scanner.isAtStatement) scanner.abandon('";" or ","');
    reportMissing(scanner, ';', `after the value of ${this.property.text}`);
    return false;
  }

  private part(): ValuePart {
    const { scanner } = this;
    const start = scanner.offset;
    const bits = scanner.next === '/' && scanner.accept('/bits/') ? this.bits() : 32;
    if (scanner.accept('<'))
      return { kind: 'cells', bits, cells: this.cells.cells(bits), span: scanner.spanFrom(start) };
    const string = scanner.word(STRING);
    if (string) return stringPart(string.text.slice(1, -1), string.span);
    if (scanner.accept('[')) return { kind: 'cells', bits: 8, cells: this.bytes(), span: scanner.spanFrom(start) };
    if (scanner.accept('/incbin/'))
      return { kind: 'cells', bits: 8, cells: this.binary(), span: scanner.spanFrom(start) };
    const reference = scanner.peek(BARE_CELLS) ? undefined : scanner.reference();
    return reference ? { kind: 'path', reference, span: reference.span } : this.misquoted();
  }

  private bits(): number {
    const bits = this.scanner.word(/(?:8|16|32|64)\b/y) ?? this.scanner.abandon('8, 16, 32 or 64');
    if (!this.scanner.at('<')) this.scanner.abandon('"<"');
    return Number(bits.text);
  }

  private bytes(): Cell[] {
    const { scanner } = this;
    const cells: Cell[] = [];
    // Once a letter has started no label, none starts in the rest of that word.
    let mayBeLabel = true;
    while (!scanner.accept(']')) {
      scanner.countCell();
      mayBeLabel ||= scanner.offset > scanner.previousEnd;
      if (mayBeLabel) this.cells.readLabels(LABEL);
      mayBeLabel &&= scanner.next <= '9';
      if (scanner.at(']')) continue;
      const byte = scanner.word(BYTE) ?? scanner.abandon('two hex digits without 0x, or "]"');
      cells.push({ value: BigInt(`0x${byte.text}`), span: byte.span });
    }
    return cells;
  }

  private binary(): Cell[] {
    const { scanner } = this;
    const expect = (text: string): boolean => scanner.accept(text) || scanner.abandon(`"${text}"`);
    expect('(');
    const name = scanner.word(STRING) ?? scanner.abandon('the name of a file, in quotes');
    let [offset, size] = [0, Infinity];
    if (scanner.accept(',')) {
      offset = Number(this.cells.number());
      expect(',');
      size = Number(this.cells.number());
    }
    expect(')');
    const bytes = this.readBinary(name.text.slice(1, -1), name.span, offset, size);
    this.cells.isBroken ||= !bytes;
    // The bytes all have one place, so those of one value can be one cell.
    const cells: Cell[] = [];
    return Array.from(bytes ?? [], (byte) => (cells[byte] ??= { value: BigInt(byte), span: name.span }));
  }

  /** A value whose quotes or angle brackets are wrong or missing. Its text is kept, for completion and hover. */
  private misquoted(): ValuePart {
    const { scanner } = this;
    this.cells.isBroken = true;
    let word: Word | undefined;
    if ((word = scanner.word(UNCLOSED_STRING))) {
      scanner.report(
        'This string has no closing quote.',
        word.span,
        sureFix('Add the quote', insertAfter(word.span, '"')),
      );
      this.parts.push(stringPart(word.text.slice(1), word.span));
    } else if ((word = scanner.word(WRONG_QUOTES))) {
      const fix = sureFix('Use double quotes', { span: word.span, text: `"${word.text.slice(1, -1)}"` });
      scanner.report('A string needs straight double quotes.', word.span, fix);
    } else if ((word = scanner.word(UNOPENED_STRING))) {
      scanner.report(
        'This string has no opening quote.',
        word.span,
        sureFix('Add the quote', insertBefore(word.span, '"')),
      );
      this.parts.push(stringPart(word.text.slice(0, -1), word.span));
    } else if ((word = scanner.word(BARE_CELLS))) {
      const close = word.text.endsWith('>') ? [] : [insertAfter(word.span, '>')];
      const fix = sureFix('Add the angle brackets', insertBefore(word.span, '<'), ...close);
      const what = /^&\w+\s+&/.test(word.text) ? 'A list of references' : 'Numbers';
      scanner.report(`${what} must stand between "<" and ">".`, word.span, fix);
    } else {
      word = scanner.word(BARE_WORD) ?? scanner.abandon('a value: <cells>, a "string", [bytes] or a &reference');
      scanner.skipArguments();
      scanner.strayWords.push({ ...word, place: 'value', property: this.property });
    }
    throw new Abandoned();
  }
}

function stringPart(literal: string, span: Span): ValuePart {
  return { kind: 'string', text: unescape(literal), literal, span };
}

/** Reports punctuation that belongs right after what was last read. */
export function reportMissing(scanner: Scanner, text: string, where: string): void {
  const span = scanner.lastSpan;
  const name = `"${text.trim()}"`;
  scanner.report(`Missing ${name} ${where}.`, span, sureFix(`Add ${name}`, insertAfter(span, text)));
}
