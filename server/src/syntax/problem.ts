import type { Fix } from '../text/edit';
import type { Span } from '../text/source';

/** Text that the real tools cannot read. */
export interface SyntaxProblem {
  readonly message: string;
  readonly span: Span;
  readonly fix?: Fix;
  /** More than one statement was lost, so nothing may be concluded from what the tree lacks. */
  readonly losesStructure?: boolean;
  /** A brace too many or too few, which other mistakes cause too. */
  readonly isImbalance?: boolean;
  /** Another board, or another project's tools, might accept it. */
  readonly unless?: 'another-board' | 'not-zephyr';
}
