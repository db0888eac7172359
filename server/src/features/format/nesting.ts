/** Follows the braces and the `#if` lines of a file that is being formatted. */
import { LIMITS } from '../../text/limits';
import { conditionalOf, Unreadable, type Piece } from './pieces';

interface Block {
  readonly brace: Piece;
  readonly parent: Block | undefined;
  readonly depth: number;
}

interface Conditional {
  readonly directive: Piece;
  readonly before: Block | undefined;
  /** This is where each finished branch ended up. */
  readonly after: (Block | undefined)[];
}

/** Returns how many nodes are open after each piece. Every branch of an `#if` starts from where the `#if` stood. */
export function depthsAfter(pieces: readonly Piece[]): number[] {
  const conditionals: Conditional[] = [];
  let block = undefined as Block | undefined;
  const depths = pieces.map((piece) => {
    const conditional = conditionalOf(piece);
    if (piece.text === '{') {
      block = { brace: piece, parent: block, depth: (block?.depth ?? 0) + 1 };
      if (block.depth > LIMITS.nesting) throw new Unreadable('Nodes are nested too deeply.', piece.start);
    } else if (piece.text === '}') {
      if (!block) throw new Unreadable('This "}" closes nothing.', piece.start);
      block = block.parent;
    } else if (conditional === 'if') {
      conditionals.push({ directive: piece, before: block, after: [] });
    } else if (conditional) {
      const open = conditional === 'endif' ? conditionals.pop() : conditionals.at(-1);
      if (!open) throw new Unreadable('This line has no #if before it.', piece.start);
      const { before, after } = open;
      after.push(block);
      const uneven = after.findIndex((each) => each?.depth !== before?.depth);
      block = conditional === 'else' || uneven < 0 ? before : after[uneven];
    }
    return block?.depth ?? 0;
  });
  const unclosed = conditionals.at(-1);
  if (unclosed) throw new Unreadable('This #if has no #endif.', unclosed.directive.start);
  if (block) throw new Unreadable('This "{" is never closed.', block.brace.start);
  return depths;
}
