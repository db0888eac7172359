/** What ends a run, or one branch of it: a mistake in a script, a limit, or the host's wish. */
import type { Span } from '../text/source';

/** docs/reference/limits.md compares these limits with real files. */
export const CMAKE_LIMITS = {
  /** Commands, turns of loops, files looked at, and values set aside or joined under doubt. */
  steps: 500_000,
  /** Of calls, includes and blocks together. */
  depth: 250,
  /** Of parentheses in a condition, a sum or a regular expression. */
  nesting: 100,
  fileCharacters: 2_000_000,
  valueCharacters: 2_000_000,
  /** Of all text that is read and produced. */
  characters: 50_000_000,
  globMatches: 20_000,
  matchingSteps: 10_000_000,
} as const;

export class Halt extends Error {
  constructor(
    /** `left` is a path that has returned or left its loop under doubt, and so goes on elsewhere. */
    readonly kind: 'syntax' | 'error' | 'limit' | 'stop' | 'left',
    message = '',
    public span?: Span,
  ) {
    super(message);
  }

  /** Whether other branches may still be run. */
  get endsOnlyItsPath(): boolean {
    return this.kind !== 'limit' && this.kind !== 'stop';
  }
}

/** The words follow "FILE:LINE ". */
export function refuse(message: string): never {
  throw new Halt('error', message);
}

export function misuse(command: string): never {
  refuse(`calls ${command} with arguments that it does not take`);
}

export function pastLimit(message: string): never {
  throw new Halt('limit', message);
}

export function checkNesting(depth: number): void {
  if (depth > CMAKE_LIMITS.nesting) pastLimit(`nests parentheses more than ${CMAKE_LIMITS.nesting} levels deep`);
}

/** It is asked before a value is made, where making it could fill the memory. */
export function checkSize(characters: number): void {
  const most = CMAKE_LIMITS.valueCharacters;
  if (characters > most) pastLimit(`makes a value of more than ${most} characters`);
}

/** The work that one run has done. */
export class Budget {
  /** False outside a run, where the host reads the results. */
  isCounting = false;
  steps = 0;
  characters = 0;
  matchingSteps = 0;

  step(count = 1): void {
    if (this.isCounting && (this.steps += count) > CMAKE_LIMITS.steps)
      pastLimit(`takes more than ${CMAKE_LIMITS.steps} steps to run`);
  }

  handle(characters: number): void {
    const most = CMAKE_LIMITS.characters;
    if (this.isCounting && (this.characters += characters) > most)
      pastLimit(`handles more than ${most} characters of text`);
  }

  /** Looking for one text in another may cost the product of their lengths. */
  search(text: string, sought: string): void {
    this.handle((text.length * sought.length) / 64);
  }

  match(): void {
    if (++this.matchingSteps > CMAKE_LIMITS.matchingSteps)
      pastLimit('has a regular expression that takes too long to match');
  }
}
