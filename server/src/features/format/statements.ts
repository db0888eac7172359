/** Groups the formatter's pieces into statements. */
import { LIMITS } from '../../text/limits';
import { depthsAfter } from './nesting';
import { conditionalOf, endOf, Unreadable, type Piece } from './pieces';

/** This is what would get a line of its own. */
export interface Statement {
  /**
   * `open` is a node up to its `{`, and `close` its `};`. `simple` has no value: a flag, a deletion, `/include/`.
   * `macro` is a call or a name that writes statements. `branching` has preprocessor lines in its midst.
   */
  readonly kind: 'open' | 'close' | 'property' | 'simple' | 'macro' | 'branching' | 'comment' | 'directive' | 'end';
  readonly first: Piece;
  readonly pieces: readonly Piece[];
  readonly depth: number;
}

const CLOSERS = new Map(Object.entries({ '(': ')', '<': '>', '[': ']' }));

/** Reads a file's own text, with no macro expanded and no branch left out. Throws `Unreadable`. */
export function statementsOf(pieces: readonly Piece[]): Statement[] {
  const depths = depthsAfter(pieces);
  const statements: Statement[] = [];
  for (let from = 0, first; (first = pieces[from]);) {
    const { kind, to } = new StatementReader(pieces, from, first).read();
    const depth = Math.min(depths[from - 1] ?? 0, depths[from] ?? 0);
    statements.push({ kind, first, pieces: pieces.slice(from, to), depth });
    from = to;
  }
  return statements;
}

/** The brackets that are open at each piece of a statement, the outermost first. A closing one is still inside. */
export function bracketsAround(pieces: readonly Piece[]): (readonly Piece[])[] {
  let open: readonly Piece[] = [];
  return pieces.map((piece) => {
    const around = open;
    open = bracketsAfter(piece, open);
    return around;
  });
}

function bracketsAfter(piece: Piece, open: readonly Piece[]): readonly Piece[] {
  if (piece.kind !== 'symbol') return open;
  const innermost = open.at(-1)?.text;
  if (piece.text === '(' || (innermost === undefined && CLOSERS.has(piece.text))) return [...open, piece];
  return piece.text === CLOSERS.get(innermost ?? '') ? open.slice(0, -1) : open;
}

/** A macro ends in a parenthesis, or has a capital in its name. Another name that has no `;` has more likely lost it. */
function mayBeMacro({ kind, text }: Piece): boolean {
  return text === ')' || (kind === 'word' && /[A-Z]/.test(text));
}

interface Extent {
  readonly kind: Statement['kind'];
  readonly to: number;
}

class StatementReader {
  private open: readonly Piece[] = [];
  private hasValue = false;

  constructor(
    private readonly pieces: readonly Piece[],
    private readonly from: number,
    private readonly first: Piece,
  ) {}

  read(): Extent {
    const { pieces, from, first } = this;
    if (first.kind === 'comment' || first.kind === 'directive' || first.kind === 'end')
      return { kind: first.kind, to: from + 1 };
    if (first.text === '/include/' && pieces[from + 1]?.kind === 'string') return { kind: 'simple', to: from + 2 };

    let last = from;
    for (let index = from, piece; (piece = pieces[index]); index++) {
      if (piece.kind === 'comment') continue;
      const previous = pieces[last] ?? first;
      if (index > from && this.endsMacro(previous, piece, last + 1 < index)) return { kind: 'macro', to: last + 1 };
      if (piece.kind === 'directive') return { kind: 'branching', to: this.endOfBranches(index) };
      const mistake = this.mistakeAt(piece, previous);
      if (mistake && (!piece.isFrozen || piece.kind === 'end') && !previous.isFrozen) throw mistake;
      if (mistake || piece.kind === 'end') return { kind: 'macro', to: Math.max(last, from) + 1 };
      const kind = this.kindEndedBy(piece);
      if (kind) return { kind, to: index + 1 };
      this.hasValue ||= piece.text === '=' && this.open.length === 0;
      this.open = bracketsAfter(piece, this.open);
      last = index;
    }
    return { kind: 'macro', to: last + 1 };
  }

  /** A macro that writes whole statements needs no `;`, so its line is all that ends it. */
  private endsMacro(previous: Piece, next: Piece, hasCommentBetween: boolean): boolean {
    if (this.hasValue || this.open.length > 0 || !mayBeMacro(previous)) return false;
    if (next.kind === 'end' || next.text === '}') return true;
    const isApart = (next.startsLine && !next.gap.includes('\\')) || hasCommentBetween;
    return isApart && !/^[={;:(]$/.test(next.text) && this.first.kind !== 'keyword';
  }

  private kindEndedBy({ text }: Piece): Statement['kind'] | undefined {
    if (this.open.length > 0) return undefined;
    if (text === '{') return 'open';
    if (text !== ';') return undefined;
    return this.first.text === '}' ? 'close' : this.hasValue ? 'property' : 'simple';
  }

  private mistakeAt(piece: Piece, previous: Piece): Unreadable | undefined {
    const { text, kind, start } = piece;
    const bracket = this.open.at(-1);
    const unclosed = (): Unreadable => new Unreadable(`This "${bracket?.text}" is never closed.`, bracket?.start ?? 0);
    const unended = (): Unreadable => new Unreadable('Expected ";".', endOf(previous));
    if (text === '"' || text === "'") return new Unreadable('This quote is never closed.', start);
    if (kind === 'end') return bracket ? unclosed() : unended();
    if (this.open.length > LIMITS.nesting) return new Unreadable('Parentheses are nested too deeply.', start);
    // A macro's arguments may hold anything.
    if (bracket?.text === '(') return this.open[0]?.text !== '(' && /^[;{}]$/.test(text) ? unclosed() : undefined;
    if (bracket && /^[;{}=<[]$/.test(text)) return unclosed();
    if (piece === this.first && text === '}') return undefined;
    if (this.first.text === '}' ? text !== ';' : text === '}' || (this.hasValue && /^[={]$/.test(text)))
      return unended();
    if (this.follows(piece, previous)) return undefined;
    if (piece.startsLine && piece !== this.first && !bracket) return unended();
    const shown = kind === 'string' ? 'a string' : /^[ -~]+$/.test(text) ? `"${text}"` : 'this character';
    return new Unreadable(`Did not expect ${shown}.`, start);
  }

  /** Says whether a piece can stand there, given that a macro may stand for anything. */
  private follows(piece: Piece, previous: Piece): boolean {
    const { text, kind, gap } = piece;
    const bracket = this.open.at(-1)?.text;
    if (bracket) return kind !== 'symbol' || text === CLOSERS.get(bracket) || /^[(&:-]$/.test(text);
    if (this.hasValue) {
      if (/^[,;]$/.test(text)) return !/^[=,]$/.test(previous.text);
      if (/^[>\]"]/.test(previous.text)) return kind === 'word' && (!piece.startsLine || mayBeMacro(piece));
      return kind !== 'symbol' || /^[<[(&:]$/.test(text);
    }
    if (kind === 'string' || (kind === 'symbol' && !/^[,.+*#?@&/:({;=-]$/.test(text))) return false;
    if (piece === this.first) return !/^[={]$/.test(text);
    const isNameBesideName = gap !== '' && previous.kind === 'word' && (kind === 'word' || /^[#&]$/.test(text));
    return !isNameBesideName || this.first.kind === 'keyword' || mayBeMacro(previous) || mayBeMacro(piece);
  }

  /** Each branch may end the statement for itself, so it goes on until all that began in it are over. */
  private endOfBranches(from: number): number {
    let [nesting, parentheses, isEnded] = [0, this.open.filter(({ text }) => text === '(').length, false];
    for (let index = from, piece; (piece = this.pieces[index]); index++) {
      const conditional = conditionalOf(piece);
      if (piece.kind === 'end' && !piece.isFrozen) throw new Unreadable('This statement never ends.', this.first.start);
      if (piece.kind === 'end') return index;
      if (conditional) nesting = Math.max(0, nesting + (conditional === 'if' ? 1 : conditional === 'endif' ? -1 : 0));
      else if (piece.kind !== 'comment' && piece.kind !== 'directive') {
        parentheses += piece.text === '(' ? 1 : piece.text === ')' ? -1 : 0;
        isEnded = parentheses <= 0 && /^[;{]$/.test(piece.text);
      }
      if (isEnded && nesting === 0) return index + 1;
    }
    return this.pieces.length;
  }
}
