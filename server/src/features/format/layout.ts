/** Gives every piece its place. */
import { lazy } from '../../text/memo';
import { TAB } from './columns';
import { alignTrailingComments } from './comments';
import { breaksBefore, canMove, Page, type Placed } from './page';
import type { Piece } from './pieces';
import { spaceInHead } from './spacing';
import { bracketsAround, type Statement } from './statements';
import { isDrawing, isGrid, isTable, nodeRows, standsAtValueOf } from './tables';
import { putHanging, putValue } from './values';

export function layOut(statements: readonly Statement[], lineEnding: string): Placed[] {
  return new Layout(statements, lineEnding).run();
}

class Layout {
  private readonly page: Page;
  private readonly rows: ReadonlySet<Statement>;
  /** For each statement, this has the first one from there on that is not a comment. */
  private readonly subjects: (Statement | undefined)[] = [];
  /** The last statement that was written, apart from comments that follow code on its line. */
  private previous: Statement | undefined;
  private previousCode: Statement | undefined;

  constructor(
    private readonly statements: readonly Statement[],
    lineEnding: string,
  ) {
    this.page = new Page(lineEnding);
    this.rows = nodeRows(statements);
    let subject: Statement | undefined;
    for (const each of statements.toReversed())
      this.subjects.push((subject = each.kind === 'comment' ? subject : each));
    this.subjects.reverse();
  }

  run(): Placed[] {
    const { page } = this;
    for (const [index, statement] of this.statements.entries()) {
      const { kind, first, pieces } = statement;
      if (kind === 'end') page.putOnLine(first, 0, index === 0 ? 0 : 1);
      else if (this.rows.has(statement) && !first.startsLine) page.putShifted(pieces, page.shift);
      else this.putStatement(statement, index);
      if (kind !== 'comment' || first.startsLine) this.previous = statement;
      if (kind !== 'comment') this.previousCode = statement;
    }
    alignTrailingComments(page.placed);
    return page.placed;
  }

  private putStatement(statement: Statement, index: number): void {
    const { page } = this;
    const { kind, first, pieces, depth } = statement;
    const subject = this.subjects[index] ?? statement;
    if (!first.startsLine && this.staysOnLine(statement, index)) {
      page.put(first, first.gap === '' && kind !== 'comment' ? '' : ' ');
    } else if (kind === 'comment' && isGrid(subject) && isDrawing(first)) {
      page.putVerbatim([first]);
    } else {
      const column = this.columnOf(statement, subject);
      // A first line that has to stay where it is must not send the later ones further on each run.
      if (first.startsLine) page.shift = canMove(first) ? column - first.column : 0;
      page.putOnLine(first, column, index === 0 ? 0 : this.breaksAbove(statement, subject));
    }

    const rest = pieces.slice(1);
    if (kind === 'branching' && isGrid(statement)) page.putVerbatim(rest);
    else if (this.rows.has(statement) || kind === 'branching') page.putShifted(rest, page.shift);
    else if (kind === 'property') this.putProperty(statement);
    else this.putHead(pieces, depth * TAB);
  }

  private staysOnLine({ kind, first }: Statement, index: number): boolean {
    const before = this.statements[index - 1];
    if (kind === 'comment' || kind === 'directive' || first.text === ';') return true;
    return before?.kind === 'comment'
      ? before.first.startsLine && kind !== 'close'
      : before?.kind === 'open' && kind === 'close';
  }

  private columnOf({ kind, first, depth }: Statement, subject: Statement): number {
    // Zephyr has preprocessor lines both at the margin and among the statements, and comments go with them.
    if (first.column === 0 && subject.kind === 'directive' && subject.first.column === 0) return 0;
    if (kind === 'comment') {
      const isCommentedOut = first.column === 0 && /^\/\/( ?\t| {2})/.test(first.text);
      const property = [subject, this.previousCode].find((each) => each && standsAtValueOf(each, first));
      if (isCommentedOut) return 0;
      if (property) return property.depth * TAB + first.column - property.first.column;
    }
    if (kind === 'directive' && !/^#\s*include/.test(first.text)) return first.column;
    return depth * TAB;
  }

  private breaksAbove(statement: Statement, subject: Statement): number {
    const { previous, rows } = this;
    if (statement.kind === 'close') return 1;
    if (breaksBefore(statement.first) > 1) return 2;
    if (subject.kind !== 'open' || !previous || (rows.has(previous) && rows.has(subject))) return 1;
    // Zephyr's files differ on an empty line after the properties, so an author's choice stands.
    const isSplitOff = !statement.first.startsLine && (previous.kind === 'property' || previous.kind === 'simple');
    return previous.kind === 'close' || isSplitOff ? 2 : 1;
  }

  private putProperty(statement: Statement): void {
    const { page } = this;
    const { pieces, depth } = statement;
    const brackets = bracketsAround(pieces);
    const equals = pieces.findIndex(({ text }, index) => text === '=' && brackets[index]?.length === 0);
    const isBelowName = pieces[equals]?.startsLine === true;
    this.putHead(pieces.slice(0, isBelowName ? equals : equals + 1), depth * TAB);
    const value = pieces.slice(isBelowName ? equals : equals + 1);
    if (isGrid(statement)) page.putVerbatim(value);
    else if (isBelowName) putHanging(page, value, depth * TAB);
    else putValue(page, value, depth * TAB);
  }

  /** Writes all but the first piece. A macro's arguments stay as they are, since it may make a name or a string of them. */
  private putHead(pieces: readonly Piece[], indent: number): void {
    const { page } = this;
    const brackets = bracketsAround(pieces);
    const keepsPlace = lazy(() => page.shift === 0 || isTable(pieces));
    for (const [index, piece] of pieces.entries()) {
      const previous = pieces[index - 1];
      if (!previous) continue;
      const isJoined = /^[{;]$/.test(piece.text) && previous.kind !== 'comment';
      const isArgument = Boolean(brackets[index]?.length);
      if (isArgument && keepsPlace()) page.putVerbatim([piece]);
      else if (isArgument) page.putShifted([piece], page.shift);
      else if (piece.startsLine && !isJoined) page.putOnLine(piece, indent, 1);
      else page.put(piece, spaceInHead(previous, piece));
    }
  }
}
