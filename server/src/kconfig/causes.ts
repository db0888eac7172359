// Follows a condition that is not met back to the options and nodes that the user could change.
import type { Configuration } from './configuration';
import { isAutomatic } from './drivers';
import { and, NO, or, termsOf, type Expression } from './expression';
import type { Choice, KconfigSymbol } from './model';
import { baseOf, parseNumber, spellNumber } from './numbers';

/** This is why a condition fails, at the far end of a chain of dependencies. */
export type Cause = {
  /** These are the options on the way, the outermost first. Each must be turned on in its turn. */
  readonly through: readonly KconfigSymbol[];
} & (
  | { readonly kind: 'setting'; readonly symbol: KconfigSymbol; readonly value: string }
  | { readonly kind: 'hardware'; readonly compatibles: readonly string[] }
  | {
      readonly kind: 'fixed';
      readonly expression: Expression;
      readonly shouldHold: boolean;
      /** These are the ways in which it could have been met. None is in the user's hands. */
      readonly ways?: readonly (readonly Cause[])[];
    }
);

const MOST_LINKS = 10;
const MOST_STEPS = 5000;

/** Zephyr reads each module's options under `if 0` too, so that they exist where the module does not. */
export function isZero(expression: Expression): boolean {
  return expression.kind === 'symbol' && expression.name === '0';
}

/** Returns what must hold for the user to be able to set it. With no prompt, that is just its dependencies. */
export function gateOf(item: KconfigSymbol | Choice): Expression {
  const all = item.entries.filter((entry) => entry.prompt !== undefined).map((entry) => entry.visibility);
  const live = all.filter((visibility) => !termsOf(visibility, 'and').some(isZero));
  const prompted = live.length > 0 ? live : all;
  return (
    prompted.reduce<Expression | undefined>(or, undefined) ??
    (item.kind === 'symbol' ? item.dependencies : undefined) ??
    NO
  );
}

/** Returns the compatible that a `DT_HAS_..._ENABLED`, or the call behind it, asks about. */
export function compatibleIn(expression: Expression): string | undefined {
  const call =
    expression.kind === 'symbol' && expression.name.startsWith('DT_HAS_') ? expression.defaults[0]?.value : expression;
  return call?.kind === 'computed' && call.text.call?.name === 'dt_compat_enabled' ? call.text.call.args[0] : undefined;
}

/** `isPresent` says whether the tree has a node with a compatible, which makes enabling it the nearer cure. */
export function causesOf(
  configuration: Configuration,
  expression: Expression,
  isPresent: (compatible: string) => boolean,
): Cause[] {
  return new CauseSearch(configuration, isPresent).of(expression, true, []);
}

function distinct(causes: readonly Cause[]): Cause[] {
  return causes.filter((cause, index) => causes.findIndex((other) => isSameCause(other, cause)) === index);
}

/** It does not matter which way each was reached. */
export function isSameCause(a: Cause, b: Cause): boolean {
  const keyOf = (cause: Cause): unknown =>
    cause.kind === 'setting' ? cause.symbol : cause.kind === 'fixed' ? cause.expression : cause.compatibles.join();
  return keyOf(a) === keyOf(b);
}

class CauseSearch {
  private steps = 0;

  constructor(
    private readonly configuration: Configuration,
    private readonly isPresent: (compatible: string) => boolean,
  ) {}

  of(expression: Expression, shouldHold: boolean, through: readonly KconfigSymbol[]): Cause[] {
    if (this.configuration.levelOf(expression) > 0 === shouldHold || this.isUnknown(expression)) return [];
    const fixed: Cause[] = [{ kind: 'fixed', expression, shouldHold, through }];
    const compatible = shouldHold ? compatibleIn(expression) : undefined;
    if (compatible !== undefined) return [{ kind: 'hardware', compatibles: [compatible], through }];
    if (++this.steps > MOST_STEPS || through.length > MOST_LINKS) return fixed;
    switch (expression.kind) {
      case 'not':
        return this.of(expression.operand, !shouldHold, through);
      case 'and':
      case 'or': {
        const each = termsOf(expression, expression.kind).map((term) => this.of(term, shouldHold, through));
        return (expression.kind === 'and') === shouldHold
          ? distinct(each.flat())
          : (this.nearest(each) ?? [{ kind: 'fixed', expression, shouldHold, through, ways: each }]);
      }
      case 'choice':
        return shouldHold ? this.of(gateOf(expression), true, through) : [];
      case 'symbol':
        return (
          (through.includes(expression)
            ? undefined
            : shouldHold
              ? this.toTurnOn(expression, through)
              : this.toTurnOff(expression, through)) ?? fixed
        );
      case 'compare':
        return (shouldHold ? this.toCompare(expression, through) : undefined) ?? fixed;
      default:
        return fixed;
    }
  }

  /** A condition that rests on a probe of the compiler may well hold. */
  private isUnknown(expression: Expression): boolean {
    return this.configuration.model.dialect.hasProbes && this.configuration.isInDoubt(expression);
  }

  /** Returns the way to meet a condition that takes least, or undefined when none is in the user's hands. */
  private nearest(ways: readonly Cause[][]): Cause[] | undefined {
    const costs = ways.map((way) => way.reduce((sum, cause) => sum + cause.through.length + this.costOf(cause), 0));
    const least = Math.min(...costs);
    const best = ways.filter((_, index) => costs[index] === least);
    const [first] = best.flat();
    const compatibles = best.flatMap(([only, ...rest]) =>
      only?.kind === 'hardware' && rest.length === 0 ? only.compatibles : [],
    );
    if (least === Infinity) return undefined;
    return first && best[0]?.length === 1 && first.kind === 'hardware' ? [{ ...first, compatibles }] : best[0];
  }

  /** The cost is roughly in lines. Adding a node is much work, and a deprecated option is the last resort. */
  private costOf(cause: Cause): number {
    if (cause.kind === 'fixed') return Infinity;
    if (cause.kind === 'hardware') return cause.compatibles.some(this.isPresent) ? 2 : 100;
    return cause.value === 'y' && this.configuration.model.isDeprecated(cause.symbol) ? 200 : 1;
  }

  private toTurnOn(symbol: KconfigSymbol, through: readonly KconfigSymbol[]): Cause[] | undefined {
    if (!symbol.isSwitch || symbol.isForeign) return undefined;
    const isShown = (each: KconfigSymbol): boolean => this.configuration.outcomeOf(each).visibility > 0;
    // A subsystem that selects a part of itself is what people turn on. The part alone seldom builds anything.
    const whole = symbol.selectedBy.find(
      ({ by, condition }) =>
        symbol.name.startsWith(`${by.name}_`) && isShown(by) && this.configuration.levelOf(condition) > 0,
    );
    if (isShown(symbol) || (symbol.prompt !== undefined && this.isUnknown(gateOf(symbol))))
      return [{ kind: 'setting', symbol: whole?.by ?? symbol, value: 'y', through }];
    const further = [...through, symbol];
    if (symbol.prompt !== undefined) return this.of(gateOf(symbol), true, further);
    const byDefault = symbol.defaults.map(({ condition, value }) => and(condition, value));
    // Turning on whatever happens to select it is a cure only when there is little to choose from.
    const bySelect =
      symbol.selectedBy.length <= 2 ? symbol.selectedBy.map(({ by, condition }) => and(by, condition)) : [];
    const ways = [...byDefault, ...bySelect].map((way) => this.of(way, true, further)).filter((way) => way.length > 0);
    const fixed: Cause = { kind: 'fixed', expression: symbol, shouldHold: true, through, ways };
    return this.nearest(ways) ?? this.bySelector(symbol, further) ?? [fixed];
  }

  /**
   * Drivers select what they provide, often only `if` something else is there. So this follows the `select` lines of
   * the options that are on, and of the drivers that have their device and come on by themselves once their class does.
   */
  private bySelector({ selectedBy }: KconfigSymbol, through: readonly KconfigSymbol[]): Cause[] | undefined {
    const lacksDevice = (term: Expression): boolean =>
      termsOf(term, 'or').every((each) => compatibleIn(each) !== undefined) && this.configuration.levelOf(term) === 0;
    const isInReach = (by: KconfigSymbol): boolean =>
      this.configuration.levelOf(by) > 0 ||
      (isAutomatic(by) &&
        !termsOf(by.dependencies ?? NO, 'and').some(lacksDevice) &&
        this.of(by, true, through).every(({ kind }) => kind === 'setting'));
    const ways = selectedBy
      .filter(({ by }) => isInReach(by))
      .map(({ by, condition }) => this.of(and(condition, by), true, through));
    return this.nearest(ways.filter((way) => way.length > 0));
  }

  private toTurnOff(symbol: KconfigSymbol, through: readonly KconfigSymbol[]): Cause[] | undefined {
    const { configuration } = this;
    const isSelected = symbol.selectedBy.some((push) => configuration.forceOf(push) > 0);
    if (isSelected || configuration.outcomeOf(symbol).visibility === 0) return undefined;
    const other = symbol.choice?.members.find(
      (member) => member !== symbol && configuration.outcomeOf(member).visibility > 0,
    );
    if (symbol.choice) return other && [{ kind: 'setting', symbol: other, value: 'y', through }];
    return [{ kind: 'setting', symbol, value: 'n', through }];
  }

  private toCompare(
    { left, relation, right }: Expression & { kind: 'compare' },
    through: readonly KconfigSymbol[],
  ): Cause[] | undefined {
    const { configuration } = this;
    if (left.kind !== 'symbol' || left.prompt === undefined || through.includes(left)) return undefined;
    if (configuration.outcomeOf(left).visibility === 0) return this.of(gateOf(left), true, [...through, left]);
    const text = configuration.textOf(right);
    const base = baseOf(left.type);
    const number = parseNumber(text, base);
    const step = relation === '>' || relation === '!=' ? 1n : relation === '<' ? -1n : 0n;
    const value =
      number === undefined || left.type === 'string'
        ? relation === '='
          ? text
          : undefined
        : spellNumber(number + step, base);
    return value === undefined ? undefined : [{ kind: 'setting', symbol: left, value, through }];
  }
}
