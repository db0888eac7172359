/** Makes sure that formatting has not changed what a file means. */
import { Lexer, type Token } from '../../preprocessor/lexer';
import { Source } from '../../text/source';

const DIRECTIVE =
  /^(if|(el)?ifn?def|elif|else|endif|define|undef|include(_next)?|import|pragma|error|warning|line|ident|sccs|(un)?assert|\d+)$/;
const SEPARATOR = /^[{};=:/]$/;

/**
 * Where `formatted` would first mean something else than `source`, if anywhere. It asks the preprocessor's own lexer,
 * so that a fault in the formatter's reading cannot hide a fault in its writing.
 */
export function firstChangeOfMeaning(source: Source, formatted: string): number | undefined {
  const [before, after] = [new Lexer(source), new Lexer(new Source(source.path, formatted))];
  const place = new Place();
  for (let old: Token | undefined, fresh: Token | undefined; ;) {
    const [previous, previousFresh] = [old, fresh];
    [old, fresh] = [before.next(), after.next()];
    const between = (text: string, from: Token | undefined, to: Token | undefined): string =>
      text.slice(from?.end ?? 0, to?.start).replace(/\s+/g, '');
    if (old?.text !== fresh?.text || between(source.text, previous, old) !== between(formatted, previousFresh, fresh))
      return old?.start ?? source.text.length;
    if (!old || !fresh) return undefined;

    if (previous?.text === '#' && old.gap !== '\n' && DIRECTIVE.test(old.text)) {
      if ((previous.gap === '\n') !== (previousFresh?.gap === '\n')) return previous.start;
      place.isInDirective ||= previous.gap === '\n';
    }
    if (old.gap !== fresh.gap && !place.allowsChange(previous, old, fresh)) return old.start;
    place.pass(old);
  }
}

/** This is as much of the context as decides whether a space matters. */
class Place {
  isInDirective = false;
  private isInValue = false;
  private isInCells = false;
  private parentheses = 0;

  allowsChange(previous: Token | undefined, old: Token, fresh: Token): boolean {
    if (this.isInDirective) return false;
    if (!previous || (old.gap !== '' && fresh.gap !== '')) return true;
    if (previous.text === '&' && this.parentheses === 0) return false;
    if (this.parentheses > 0) return this.isInCells;
    return this.isInValue || SEPARATOR.test(previous.text) || SEPARATOR.test(old.text);
  }

  pass({ text, gap }: Token): void {
    if (gap === '\n') this.isInDirective = false;
    if (this.isInDirective) return;
    this.parentheses = Math.max(0, this.parentheses + (text === '(' ? 1 : text === ')' ? -1 : 0));
    if (this.parentheses > 0) return;
    if (text === '=' || text === ';') this.isInValue = text === '=';
    if (/^[<>[\];]$/.test(text)) this.isInCells = text === '<' || text === '[';
  }
}
