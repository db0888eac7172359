import type { SyntaxProblem } from '../syntax/problem';
import type { Source, Span } from '../text/source';
import { Lexer } from './lexer';

interface Conditional {
  readonly opening: Span;
  /** `waiting` for a true branch, `active` inside it, and `done` after it or inside a skipped region. */
  state: 'waiting' | 'active' | 'done';
  hasElse: boolean;
}

/** A file that the preprocessor is in the middle of: its place, and its `#if`s that are still open. */
export class OpenFile {
  readonly lexer: Lexer;
  /** The macro whose `#ifndef` encloses everything read so far. A second include of such a file can be skipped. */
  guard: string | undefined;
  /** Where the branch that is being skipped began. */
  inactiveFrom = 0;
  /** Up to here, the `#define` lines are known to make no long series. */
  seriesFrom = 0;
  private readonly conditionals: Conditional[] = [];
  private outermostItems: number;

  constructor(
    readonly source: Source,
    private readonly problems: SyntaxProblem[],
    from: number,
  ) {
    this.lexer = new Lexer(source, from);
    this.outermostItems = from > 0 ? 1 : 0;
  }

  get isActive(): boolean {
    const { conditionals } = this;
    return conditionals.length === 0 || conditionals[conditionals.length - 1]?.state === 'active';
  }

  /** To be called for each line that is not blank. */
  noteLine(): void {
    if (this.conditionals.length === 0 && this.outermostItems++ > 0) this.guard = undefined;
  }

  openConditional(opening: Span, holds: () => boolean, unlessDefined?: string): void {
    if (this.conditionals.length === 0 && this.outermostItems === 1) this.guard = unlessDefined;
    const state = !this.isActive ? 'done' : holds() ? 'active' : 'waiting';
    this.conditionals.push({ opening, state, hasElse: false });
  }

  /** `#elif`, or `#else` when there is no condition. */
  nextBranch(directive: Span, holds?: () => boolean): void {
    const conditional = this.conditionals.at(-1);
    if (!conditional) return this.report('There is no #if for this to continue.', directive);
    if (conditional.hasElse) this.report('This #if has already had its #else.', directive);
    if (this.conditionals.length === 1) this.guard = undefined;
    conditional.hasElse = !holds;
    if (conditional.state !== 'waiting') conditional.state = 'done';
    else if (holds?.() ?? true) conditional.state = 'active';
  }

  closeConditional(directive: Span): void {
    if (!this.conditionals.pop()) this.report('There is no #if for this #endif to close.', directive);
  }

  close(): void {
    const { unclosedComment } = this.lexer;
    const unclosed = this.conditionals.at(-1);
    if (unclosedComment) this.report('This comment has no closing "*/".', unclosedComment);
    else if (unclosed) this.report('This condition has no #endif.', unclosed.opening);
  }

  private report(message: string, span: Span): void {
    this.problems.push({ message, span, losesStructure: true });
  }
}
