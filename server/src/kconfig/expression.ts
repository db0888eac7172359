import type { Deferred } from './macro-text';
import type { Choice, KconfigSymbol } from './model';

/** n, m and y. */
export type Level = 0 | 1 | 2;
export const LEVEL_NAMES = ['n', 'm', 'y'] as const;

interface Constant {
  readonly kind: 'constant';
  readonly text: string;
}

/** A macro whose text comes from the devicetree. Unless it is quoted, that text may name a symbol. */
export interface Computed {
  readonly kind: 'computed';
  readonly text: Deferred;
  readonly isQuoted: boolean;
  /** Its place in `Model.deferred`. */
  readonly index: number;
}

export type Operand = KconfigSymbol | Constant | Computed;
export type Relation = '=' | '!=' | '<' | '<=' | '>' | '>=';

export type Expression =
  | Operand
  | Choice
  | { readonly kind: 'not'; readonly operand: Expression }
  | { readonly kind: 'and' | 'or'; readonly left: Expression; readonly right: Expression }
  | {
      readonly kind: 'compare';
      readonly relation: Relation;
      readonly left: Operand;
      readonly right: Operand;
      /** The `$(NAME)` that the left side was written as. */
      readonly variable?: string;
    };

export const NO: Constant = { kind: 'constant', text: 'n' };
export const MODULE: Constant = { kind: 'constant', text: 'm' };
export const YES: Constant = { kind: 'constant', text: 'y' };

export function constant(text: string): Constant {
  return text === 'y' ? YES : text === 'n' ? NO : text === 'm' ? MODULE : { kind: 'constant', text };
}

export function and(left: Expression, right: Expression): Expression {
  return left === YES ? right : right === YES ? left : { kind: 'and', left, right };
}

export function or(left: Expression | undefined, right: Expression): Expression {
  return left === undefined ? right : left === YES || right === YES ? YES : { kind: 'or', left, right };
}

/** The terms of a chain of one operator. */
export function termsOf(expression: Expression, operator: 'and' | 'or'): Expression[] {
  const terms = new Set<Expression>();
  for (let next: Expression | undefined = expression, pending: Expression[] = []; next; next = pending.pop()) {
    if (next.kind === operator) pending.push(next.right, next.left);
    else terms.add(next);
  }
  return [...terms];
}

export function mentionsIn(
  expression: Expression,
  found = new Set<KconfigSymbol | Choice>(),
): Set<KconfigSymbol | Choice> {
  for (let next: Expression | undefined = expression, pending: Expression[] = []; next; next = pending.pop()) {
    if (next.kind === 'symbol' || next.kind === 'choice') found.add(next);
    else if (next.kind === 'not') pending.push(next.operand);
    else if ('left' in next) pending.push(next.right, next.left);
  }
  return found;
}
