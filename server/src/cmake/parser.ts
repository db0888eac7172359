/** Reads a CMake file into commands and the blocks that they form. Most arguments are split only when they are run. */
import { memo } from '../text/memo';
import type { Source, Span } from '../text/source';
import { CMAKE_LIMITS, Halt } from './halt';
import { withoutMarkers } from './unknown';

export interface Argument {
  readonly form: 'unquoted' | 'quoted' | 'bracket';
  /** Without its quotes or brackets, and with its escapes. */
  readonly text: string;
}

const HEAD = /([A-Za-z_]\w*)[ \t]*\(/y;
// Nearly every command, from the end of the one before it. A new process runs one pattern far faster than it runs code.
const PLAIN_COMMAND =
  /((?:[ \t\r]*(?:#(?!\[)[^\n]*)?\n){1,999}[ \t]*)([A-Za-z_]\w*)\([^()#"\\[]*(?:(?:"[^"\\]*(?:\\[^][^"\\]*)*"|#(?!\[)[^\n]*\n|\([^()#"\\[]*\))[^()#"\\[]*){0,50}\)/y;
const BRACKET = /#?\[(=*)\[/y;
const SPACE_OR_COMMENT = /[ \t\r\n]+|#(?!\[=*\[)[^\n]*/y;
const QUOTED = /"[^"\\]*(?:\\[^][^"\\]*)*"/y;
// The last choice is the old form in which quotes stand inside a word, as in -DNAME="a b".
const UNQUOTED = /(?:\$\(\w*\)|[^ \t\r\n()#"\\]|\\[^\n]|"(?:\$\(\w*\)|[^\r\n()#"\\]|\\[^\n])*")+/y;

const OPENERS = new Set(['if', 'foreach', 'while', 'function', 'macro', 'block']);

/** One command. One that opens a block holds the block. */
export class Statement {
  /** In lower case. */
  readonly name: string;
  body?: Statement[];
  /** The elseif() or else() that follows the body. */
  otherwise?: Statement;
  private knownArguments?: readonly Argument[];
  private knownSpan?: Span;

  constructor(
    private readonly reader: Reader,
    readonly spelling: string,
    private readonly start: number,
    private readonly argumentsStart: number,
    public end = argumentsStart,
  ) {
    this.name = spelling.toLowerCase();
  }

  get arguments(): readonly Argument[] {
    return (this.knownArguments ??= this.reader.argumentsAt(this.argumentsStart, this));
  }

  /** Its name and the rest of its first line. */
  get span(): Span {
    return (this.knownSpan ??= this.reader.spanOf(this.start, this.end));
  }
}

class Reader {
  private at = 0;

  constructor(
    private readonly source: Source,
    private readonly text: string,
    private readonly place?: Span,
  ) {}

  spanOf(start: number, end: number): Span {
    if (this.place) return this.place;
    const length = this.text.slice(start, end).search(/[\r\n]/);
    return this.source.span(start, length < 0 ? end : start + length);
  }

  statements(): Statement[] {
    const top: Statement[] = [];
    const open: { readonly opener: Statement; clause: Statement }[] = [];
    let body = top;
    for (let statement = this.next(); statement; statement = this.next()) {
      const { name } = statement;
      const block = open.at(-1);
      if (name === 'else' || name === 'elseif') {
        if (block?.opener.name !== 'if') this.fail(`has an ${name}() that belongs to no if()`, statement.span);
        if (block.clause.name === 'else') this.fail(`has an ${name}() after an else()`, statement.span);
        block.clause = block.clause.otherwise = statement;
        body = statement.body = [];
      } else if (name.startsWith('end') && OPENERS.has(name.slice(3))) {
        if (!block) this.fail(`has an ${name}() with no ${name.slice(3)}() before it`, statement.span);
        if (block.opener.name !== name.slice(3))
          this.fail(`has an ${name}() where end${block.opener.name}() is needed`, statement.span);
        open.pop();
        body = open.at(-1)?.clause.body ?? top;
      } else {
        body.push(statement);
        if (!OPENERS.has(name)) continue;
        open.push({ opener: statement, clause: statement });
        body = statement.body = [];
      }
    }
    const unclosed = open.at(-1)?.opener;
    if (unclosed) this.fail(`has no end${unclosed.name}() for this ${unclosed.name}()`, unclosed.span);
    return top;
  }

  argumentsAt(start: number, statement: Statement): Argument[] {
    const found: Argument[] = [];
    const { text } = this;
    this.at = start;
    for (let depth = 1; ;) {
      if (this.skip(SPACE_OR_COMMENT)) continue;
      const from = this.at;
      const first = text[from];
      if (first === undefined) this.fail('has a command whose parenthesis is never closed', this.lineAt(statement));
      const bracketed = first === '[' || first === '#' ? this.bracketed() : undefined;
      if (bracketed !== undefined) {
        if (first === '[') found.push({ form: 'bracket', text: bracketed });
      } else if (first === '(' || first === ')') {
        this.at++;
        depth += first === '(' ? 1 : -1;
        if (depth === 0) return found;
        found.push({ form: 'unquoted', text: first });
      } else if (first === '"') {
        if (!this.skip(QUOTED)) this.fail('has a quotation mark that is never closed');
        const quoted = text.slice(from + 1, this.at - 1).replaceAll('\r\n', '\n');
        found.push({ form: 'quoted', text: quoted.replace(/\\[^]/g, (escape) => (escape === '\\\n' ? '' : escape)) });
      } else {
        if (!this.skip(UNQUOTED)) this.fail('has a backslash at the end of a line, outside quotation marks');
        found.push({ form: 'unquoted', text: text.slice(from, this.at) });
      }
    }
  }

  private next(): Statement | undefined {
    const previousEnd = (PLAIN_COMMAND.lastIndex = this.at);
    const plain = PLAIN_COMMAND.exec(this.text);
    if (plain) {
      const spelling = plain[2] ?? '';
      const start = previousEnd + (plain[1]?.length ?? 0);
      this.at = PLAIN_COMMAND.lastIndex;
      return new Statement(this, spelling, start, start + spelling.length + 1, this.at);
    }
    while (this.skip(SPACE_OR_COMMENT) || (this.text[this.at] === '#' && this.bracketed() !== undefined));
    const start = this.at;
    if (start >= this.text.length) return undefined;
    HEAD.lastIndex = start;
    const spelling = HEAD.exec(this.text)?.[1];
    if (spelling === undefined) this.fail('has text that is not a command');
    if (previousEnd > 0 && this.text.lastIndexOf('\n', start) < previousEnd) this.fail('has two commands on one line');
    this.at = HEAD.lastIndex;
    const statement = new Statement(this, spelling, start, this.at);
    this.argumentsAt(this.at, statement);
    statement.end = this.at;
    return statement;
  }

  /** The text of a bracket argument or comment, if one starts here. */
  private bracketed(): string | undefined {
    BRACKET.lastIndex = this.at;
    const equals = BRACKET.exec(this.text)?.[1];
    if (equals === undefined) return undefined;
    const end = this.text.indexOf(`]${equals}]`, BRACKET.lastIndex);
    if (end < 0) this.fail('has a double bracket that is never closed');
    this.at = end + equals.length + 2;
    return this.text.slice(BRACKET.lastIndex, end).replaceAll('\r\n', '\n').replace(/^\n/, '');
  }

  private skip(pattern: RegExp): boolean {
    pattern.lastIndex = this.at;
    if (!pattern.test(this.text)) return false;
    this.at = pattern.lastIndex;
    return true;
  }

  private lineAt(statement: Statement): Span {
    statement.end = this.text.length;
    return statement.span;
  }

  private fail(message: string, span = this.spanOf(this.at, this.text.length)): never {
    throw new Halt('syntax', message, span);
  }
}

const parsed = new WeakMap<Source, readonly Statement[]>();

/** Throws a `Halt` for a broken file, of which CMake runs nothing. */
export function parse(source: Source): readonly Statement[] {
  return memo(parsed, source, () => {
    const most = CMAKE_LIMITS.fileCharacters;
    if (source.text.length > most) throw new Halt('limit', `has more than ${most} characters`, source.span(0, 0));
    return new Reader(source, withoutMarkers(source.text)).statements();
  });
}

/** For code that a script made. All its commands stand at `place`. */
export function parseText(text: string, place: Span): readonly Statement[] {
  return new Reader(place.source, text, place).statements();
}
