/** Tells what is being typed at the cursor in a devicetree file. */
import { Lexer, type Token } from '../../preprocessor/lexer';
import type { Source, Span } from '../../text/source';

/** This is where the cursor is in a value's cells: after which `&label`, and how many cells after it. */
export interface CellPlace {
  readonly provider: string | undefined;
  readonly index: number;
  /** The macro in whose parentheses the cursor is, and which argument it is at. */
  readonly call?: { readonly macro: string; readonly argument: number };
  /** These are the value's tokens before this cell. */
  readonly tokens: readonly Token[];
}

/** This is what is being typed. `word` is the text that a completion replaces. */
type Place = { readonly word: Span } & (
  | { readonly kind: 'include'; readonly isQuoted: boolean }
  | { readonly kind: 'macro' }
  | { readonly kind: 'path'; readonly parent: string }
  | { readonly kind: 'statement' | 'delete-node' | 'delete-property' }
  | { readonly kind: 'string' | 'value'; readonly property: string }
  | { readonly kind: 'cell'; readonly property: string; readonly cell: CellPlace }
);

export const DIRECTIVE =
  /^[ \t]*#[ \t]*(?:include|define|undef|if|ifdef|ifndef|elif|else|endif|pragma|error|warning)(?![\w-])/;

/** It reads only the tokens before the cursor, since what follows is often not there yet. A comment gives undefined. */
export function placeAt(source: Source, offset: number): Place | undefined {
  const before = source.text.slice(source.lineStart(offset), offset);
  const around = (characters: string): Span => {
    const typed = new RegExp(`[${characters}]*$`).exec(before.slice(-200))?.[0] ?? '';
    const rest = new RegExp(`^[${characters}]*`).exec(source.text.slice(offset, source.lineEnd(offset)))?.[0] ?? '';
    return source.span(offset - typed.length, offset + rest.length);
  };
  const statement = new StatementSoFar();
  const last = statement.readUpTo(source, offset);
  if (isInComment(source.text.slice(Math.min(last?.end ?? 0, offset), offset))) return undefined;

  const include = /^\s*(?:#\s*include|\/include\/)\s*([<"])[^>"]*$/.exec(before);
  if (include) return { kind: 'include', isQuoted: include[1] === '"', word: around('^/<>"\\s') };
  if (/^\s*#\s*(if|ifdef|ifndef|elif|undef|define\s+\w+\S*)\s/.test(before))
    return { kind: 'macro', word: around('\\w') };
  if (DIRECTIVE.test(before) && /\w\s/.test(before)) return undefined;

  const parent = /&\{((?:[^\s{}]*\/)?)[^\s{}/]*$/.exec(before)?.[1];
  if (parent !== undefined) return { kind: 'path', parent, word: around('\\w,.+@-') };

  const isQuoted =
    last && (last.kind === 'unclosed-quote' ? offset <= last.end : last.kind === 'string' && offset < last.end);
  const word = around('\\w&');
  if (!last || last.end < source.lineStart(offset)) statement.startLine();
  const { property } = statement;
  if (isQuoted) {
    const end = last.kind === 'string' ? last.end - 1 : around('\\w,.+-').end;
    return property === undefined ? undefined : { kind: 'string', property, word: source.span(last.start + 1, end) };
  }
  if (property !== undefined && statement.isInCells)
    return { kind: 'cell', property, word, cell: statement.cellBefore(word.start) };
  if (property !== undefined)
    return statement.expectsValueAt(word.start) ? { kind: 'value', property, word } : undefined;
  const deletion = /\/(delete-node|delete-property)\/\s*\S*$/.exec(before)?.[1];
  if (deletion) return { kind: deletion === 'delete-node' ? deletion : 'delete-property', word: around('\\w,.+#@&-') };
  return { kind: 'statement', word: around('\\w,.+#@&/-') };
}

/** `gap` holds no tokens, so it is white space and comments. */
function isInComment(gap: string): boolean {
  return gap.replace(/\/\*[^]*?\*\/|\/\/.*\r?\n|\\\r?\n/g, '').trim() !== '';
}

/** The tokens of the statement that the cursor is in. */
class StatementSoFar {
  property: string | undefined;
  isInCells = false;
  private tokens: Token[] = [];
  private parentheses = 0;

  /** Returns the last token that starts before the offset. */
  readUpTo(source: Source, offset: number): Token | undefined {
    const lexer = new Lexer(source);
    let last: Token | undefined;
    let isInDirective = false;
    for (let token; (token = lexer.next()) && token.start < offset; last = token) {
      if (token.gap === '\n') {
        isInDirective = token.text === '#' && DIRECTIVE.test(source.text.slice(token.start, token.start + 40));
        this.startLine();
      }
      if (!isInDirective) this.add(token);
    }
    return last;
  }

  /** A new line starts a new statement, unless the last one plainly goes on. Its `;` may just be missing. */
  startLine(): void {
    const last = this.tokens.at(-1)?.text;
    if (this.property === undefined || !(this.isInCells || last === undefined || last === ',')) this.reset();
  }

  expectsValueAt(offset: number): boolean {
    return (this.tokens.findLast((token) => token.end <= offset)?.text ?? ',') === ',';
  }

  cellBefore(offset: number): CellPlace {
    let provider: string | undefined;
    let cells = 0;
    let depth = 0;
    let previous: Token | undefined;
    const calls: ({ macro: string; argument: number } | undefined)[] = [];
    const tokens = this.tokens.filter(({ end }) => end <= offset);
    for (const token of tokens) {
      const isCall = token.text === '(' && previous?.kind === 'name' && !token.gap;
      if (depth === 0 && token.text === '<') [provider, cells] = [undefined, 0];
      else if (depth === 0 && previous?.text === '&') [provider, cells] = [token.text, 0];
      else if (depth === 0 && !isCall && (token.kind !== 'symbol' || token.text === '(')) cells++;
      const innermost = calls.at(-1);
      if (token.text === '(') depth = calls.push(isCall ? { macro: previous?.text ?? '', argument: 0 } : undefined);
      else if (token.text === ')') depth = calls.length = Math.max(0, depth - 1);
      else if (token.text === ',' && innermost) innermost.argument++;
      previous = token;
    }
    // Inside parentheses, the cell that they open is the one being typed.
    return { provider, index: depth > 0 ? cells - 1 : cells, call: calls.at(-1), tokens };
  }

  private add(token: Token): void {
    const { text } = token;
    const isPathBrace =
      this.tokens.at(-1)?.text === '&' || (text === '}' && this.tokens.some((each) => each.text === '{'));
    if (text === ';' || ((text === '{' || text === '}') && !isPathBrace)) return this.reset();
    if (text === '=') {
      const nameStart = this.tokens.findLastIndex(
        (each, index) => each.gap !== '' || this.tokens[index - 1]?.text === ':',
      );
      const name = this.tokens
        .slice(Math.max(nameStart, 0))
        .map((each) => each.text)
        .join('');
      this.reset();
      this.property = name;
      return;
    }
    if (text === '(') this.parentheses++;
    else if (text === ')') this.parentheses = Math.max(0, this.parentheses - 1);
    else if (this.parentheses === 0 && (text === '<' || text === '>')) this.isInCells = text === '<';
    this.tokens.push(token);
  }

  private reset(): void {
    [this.tokens, this.property, this.isInCells, this.parentheses] = [[], undefined, false, 0];
  }
}
