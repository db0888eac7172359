// Works out the value of each Kconfig symbol, and why it has that value.
import type { KconfigDialect } from './dialect';
import {
  constant,
  LEVEL_NAMES,
  MODULE,
  NO,
  YES,
  type Computed,
  type Expression,
  type Level,
  type Operand,
  type Relation,
} from './expression';
import { askedValue, type Assignment, type Fragment } from './fragment';
import type { Choice, Default, KconfigSymbol, Model, Push, Range } from './model';
import { baseOf, parseNumber, spellNumber } from './numbers';

/** The last valid assignment to a symbol. */
export interface Request {
  readonly value: string;
  readonly assignment: Assignment;
}

type Reason =
  | { readonly kind: 'assigned'; readonly request: Request }
  | { readonly kind: 'default' | 'clamped'; readonly default: Default | undefined }
  | { readonly kind: 'selected' | 'implied'; readonly push: Push }
  | { readonly kind: 'chosen' | 'passed-over'; readonly selection: ChosenMember }
  | { readonly kind: 'unset' };

interface Outcome {
  readonly value: string;
  readonly level: Level;
  /** How far its prompt is shown, and so how far an assignment counts. */
  readonly visibility: Level;
  /** It gets a line in `.config`. */
  readonly isWritten: boolean;
  readonly reason: Reason;
  readonly range?: { readonly low: bigint; readonly high: bigint; readonly source: Range };
  /** It rests on something that we could not read or work out. */
  isInDoubt: boolean;
}

export interface ChosenMember {
  readonly member: KconfigSymbol | undefined;
  readonly request?: Request;
  readonly default?: Default;
}

/** The text of each of `Model.deferred`, for one devicetree. */
export interface Facts {
  readonly texts: readonly (string | undefined)[];
  /** False when the devicetree is incomplete. */
  readonly areSure: boolean;
  /** The names of symbols that the build sets to values that we cannot tell. */
  readonly unknowns?: readonly string[];
}

/** Past this depth a value is in doubt. A symbol takes as much of the stack as five operators. */
const [MOST_DEPTH, SYMBOL_DEPTH] = [2000, 5];
const UNSET: Reason = { kind: 'unset' };
/** What a symbol reads as while it is being worked out, which only a dependency loop can see. */
const LOOPING: Outcome = { value: 'n', level: 0, visibility: 0, isWritten: false, reason: UNSET, isInDoubt: true };

const min = (a: Level, b: Level): Level => (a < b ? a : b);
const max = (a: Level, b: Level): Level => (a > b ? a : b);
const levelOfText = (text: string): Level => (text === 'y' ? 2 : text === 'm' ? 1 : 0);

/** The values that a model has, for one devicetree and one list of fragments. Each is worked out when first asked for. */
export class Configuration {
  readonly requests = new Map<KconfigSymbol, Request>();
  /** The member of each choice that was last set to y. */
  readonly picks = new Map<Choice, KconfigSymbol>();
  /** Whether its members were last asked for as y or as m. */
  private readonly modes = new Map<Choice, Level>();
  private readonly dialect: KconfigDialect;
  private readonly outcomes: (Outcome | undefined)[];
  private readonly choiceLevels = new Map<Choice, { level: Level; isInDoubt: boolean }>();
  /** Goes up whenever something doubtful is read. */
  private doubts = 0;
  /** How much of the stack is in use, counted in operators. */
  private depth = 0;

  constructor(
    readonly model: Model,
    readonly facts: Facts,
    readonly fragments: readonly Fragment[],
  ) {
    this.dialect = model.dialect;
    this.outcomes = new Array<Outcome | undefined>(model.symbols.size).fill(undefined);
    for (const assignment of fragments.flatMap((fragment) => fragment.assignments)) {
      const symbol = model.symbols.get(assignment.name);
      const value = symbol && askedValue(symbol, assignment);
      if (!symbol || value === undefined) continue;
      this.requests.set(symbol, { value, assignment });
      if (symbol.choice && value === 'y') this.picks.set(symbol.choice, symbol);
      if (symbol.choice && value !== 'n') this.modes.set(symbol.choice, levelOfText(value));
    }
  }

  outcomeOf(symbol: KconfigSymbol): Outcome {
    if (symbol.isForeign) return undefinedOutcome(symbol);
    let outcome = this.outcomes[symbol.index];
    if (!outcome && this.depth > MOST_DEPTH) outcome = LOOPING;
    if (!outcome) {
      const before = this.doubts;
      this.outcomes[symbol.index] = LOOPING;
      this.depth += SYMBOL_DEPTH;
      outcome = this.outcomes[symbol.index] = symbol.isSwitch ? this.switchOutcome(symbol) : this.textOutcome(symbol);
      this.depth -= SYMBOL_DEPTH;
      outcome.isInDoubt =
        symbol.isInDoubt || this.doubts > before || this.facts.unknowns?.includes(symbol.name) === true;
    }
    if (outcome.isInDoubt) this.doubts++;
    return outcome;
  }

  levelOf(expression: Expression): Level {
    if (this.depth > MOST_DEPTH) return (this.doubts++, 0);
    this.depth++;
    const level = this.evaluate(expression);
    this.depth--;
    return level;
  }

  private evaluate(expression: Expression): Level {
    if (this.dialect.hasProbes && (expression.kind === 'and' || expression.kind === 'or'))
      return this.joined(expression.kind, expression.left, expression.right);
    switch (expression.kind) {
      case 'symbol':
        return this.outcomeOf(expression).level;
      case 'and': {
        const left = this.levelOf(expression.left);
        return left === 0 ? 0 : min(left, this.levelOf(expression.right));
      }
      case 'or': {
        const left = this.levelOf(expression.left);
        return left === 2 ? 2 : max(left, this.levelOf(expression.right));
      }
      case 'not':
        return (2 - this.levelOf(expression.operand)) as Level;
      case 'constant':
        return levelOfText(expression.text);
      case 'computed':
        return this.levelOf(this.resolve(expression));
      case 'choice':
        return this.choiceLevel(expression);
      case 'compare':
        return holds(expression.relation, this.order(expression.left, expression.right)) ? 2 : 0;
    }
  }

  textOf(expression: Expression): string {
    if (expression.kind === 'computed') return this.textOf(this.resolve(expression));
    if (expression.kind === 'symbol') return this.outcomeOf(expression).value;
    return expression.kind === 'constant' ? expression.text : LEVEL_NAMES[this.levelOf(expression)];
  }

  isInDoubt(expression: Expression): boolean {
    const before = this.doubts;
    this.levelOf(expression);
    return this.doubts > before;
  }

  /** Whether a condition is n by its text alone, once macros are expanded. Kconfiglib drops whatever it guards. */
  isVoid(condition: Expression): boolean {
    if (condition.kind === 'and') return this.isVoid(condition.left) || this.isVoid(condition.right);
    return (condition.kind === 'computed' ? this.resolve(condition) : condition) === NO;
  }

  /** How hard a `select` or `imply` pushes. */
  forceOf({ by, condition }: Push): Level {
    // Such a link may close a loop, which must not be entered.
    if (this.isVoid(condition)) return 0;
    if (this.dialect.hasProbes) return this.joined('and', by, condition);
    const level = this.outcomeOf(by).level;
    return level === 0 ? 0 : min(level, this.levelOf(condition));
  }

  selectionOf(choice: Choice): ChosenMember {
    if (this.choiceLevel(choice) !== 2) return { member: undefined };
    const picked = this.picks.get(choice);
    if (picked && this.visibilityOf(picked) > 0) return { member: picked, request: this.requests.get(picked) };
    return this.defaultOf(choice);
  }

  /** Returns the member that is on when no fragment picks one. */
  defaultOf(choice: Choice): ChosenMember {
    const isShown = (member: KconfigSymbol): boolean => this.visibilityOf(member) > 0;
    for (const each of choice.defaults) {
      if (each.value.kind === 'symbol' && this.levelOf(each.condition) > 0 && isShown(each.value))
        return { member: each.value, default: each };
    }
    return { member: choice.members.find(isShown) };
  }

  /** Linux's probes put much in doubt, so one side that surely settles the matter makes the other's doubt harmless. */
  private joined(operator: 'and' | 'or', left: Expression, right: Expression): Level {
    const before = this.doubts;
    const settling = operator === 'and' ? 0 : 2;
    const first = this.levelOf(left);
    const between = this.doubts;
    if (first === settling && between === before) return first;
    const second = this.levelOf(right);
    if (second === settling && this.doubts === between) this.doubts = before;
    return (operator === 'and' ? min : max)(first, second);
  }

  private resolve({ index, isQuoted }: Computed): Operand {
    const text = this.facts.texts[index];
    if (text === undefined || !this.facts.areSure) this.doubts++;
    return (!isQuoted && this.model.symbols.get(text ?? '')) || constant(text ?? '');
  }

  /** Numbers compare as numbers, unless both sides are string symbols. */
  private order(...sides: [Operand, Operand]): number {
    const operands = sides.map((side) => (side.kind === 'computed' ? this.resolve(side) : side));
    const types = operands.map((side) =>
      side.kind === 'symbol' && !side.isForeign
        ? side.type
        : side === YES || side === NO || side === MODULE
          ? 'bool'
          : undefined,
    );
    const texts = operands.map((side) => this.textOf(side));
    const numbers = texts.map((text, index) => {
      const type = types[index];
      return type === 'bool' || type === 'tristate'
        ? BigInt(levelOfText(text))
        : parseNumber(text, type === 'hex' ? 16 : type === 'int' ? 10 : 0);
    });
    const [left = '', right = ''] =
      numbers.includes(undefined) || types.every((type) => type === 'string') ? texts : numbers;
    return left < right ? -1 : left > right ? 1 : 0;
  }

  private allowsModule(item: KconfigSymbol | Choice): boolean {
    const modules = item.type === 'tristate' ? this.model.symbols.get('MODULES') : undefined;
    const isInPlainChoice = modules && item.kind === 'symbol' && item.choice && this.choiceLevel(item.choice) === 2;
    return !!modules && !isInPlainChoice && this.outcomeOf(modules).level > 0;
  }

  private visibilityOf(item: KconfigSymbol | Choice): Level {
    let level: Level = 0;
    for (const { prompt, visibility } of item.entries)
      if (prompt !== undefined && level < 2) level = max(level, this.levelOf(visibility));
    const choice = item.kind === 'symbol' ? item.choice : undefined;
    if (choice?.type === 'tristate' && item.type !== 'tristate' && this.choiceLevel(choice) !== 2) return 0;
    if (choice && item.type === 'tristate' && level === 1 && this.choiceLevel(choice) === 2) return 0;
    return level === 1 && !this.allowsModule(item) ? 2 : level;
  }

  private choiceLevel(choice: Choice): Level {
    let known = this.choiceLevels.get(choice);
    if (!known) {
      const before = this.doubts;
      this.choiceLevels.set(choice, LOOPING);
      const asked = this.modes.get(choice) ?? 0;
      const level = min(max(choice.isOptional ? 0 : 1, asked), this.visibilityOf(choice));
      const mayDoubt = this.dialect.doubtsHiddenChoices && level === 0;
      if (mayDoubt && choice.entries.some((entry) => this.levelOf(entry.dependencies) > 0)) this.doubts++;
      this.choiceLevels.set(
        choice,
        (known = { level: level === 1 && !this.allowsModule(choice) ? 2 : level, isInDoubt: this.doubts > before }),
      );
    }
    if (known.isInDoubt) this.doubts++;
    return known.level;
  }

  private strongest(pushes: readonly Push[]): { level: Level; push: Push } | undefined {
    let best: { level: Level; push: Push } | undefined;
    for (const push of pushes) {
      const level = this.forceOf(push);
      if (level > (best?.level ?? 0)) best = { level, push };
      if (level === 2) break;
    }
    return best;
  }

  private switchOutcome(symbol: KconfigSymbol): Outcome {
    const before = this.doubts;
    const visibility = this.visibilityOf(symbol);
    // Whether its prompt is shown has no bearing on a symbol that nothing assigns.
    if (this.dialect.hasProbes && !symbol.choice && !this.requests.has(symbol)) this.doubts = before;
    const request = visibility > 0 ? this.requests.get(symbol) : undefined;
    let level: Level = 0;
    let reason: Reason = UNSET;
    if (symbol.choice && visibility === 2) {
      const selection = this.selectionOf(symbol.choice);
      [level, reason] =
        selection.member === symbol ? [2, { kind: 'chosen', selection }] : [0, { kind: 'passed-over', selection }];
    } else if (request) {
      [level, reason] = [min(levelOfText(request.value), visibility), { kind: 'assigned', request }];
    } else if (!symbol.choice) {
      const first = symbol.defaults.find(({ condition }) => this.levelOf(condition) > 0);
      if (first)
        [level, reason] = [
          min(this.levelOf(first.value), this.levelOf(first.condition)),
          { kind: 'default', default: first },
        ];
      const implied = level < 2 ? this.strongest(symbol.impliedBy) : undefined;
      const allowed = implied && implied.level > level ? this.levelOf(symbol.dependencies ?? NO) : 0;
      if (implied && allowed > 0)
        [level, reason] = [
          this.dialect.hasWeakImply ? min(implied.level, allowed) : implied.level,
          { kind: 'implied', push: implied.push },
        ];
    }
    const selected = symbol.choice || level === 2 ? undefined : this.strongest(symbol.selectedBy);
    if (selected && selected.level > level)
      [level, reason] = [selected.level, { kind: 'selected', push: selected.push }];
    if (level === 1 && !symbol.choice && (!this.allowsModule(symbol) || this.isImpliedAsBuiltIn(symbol))) level = 2;
    return {
      value: LEVEL_NAMES[level],
      level,
      visibility,
      isWritten: visibility > 0 || level > 0,
      reason,
      isInDoubt: false,
    };
  }

  private isImpliedAsBuiltIn({ impliedBy }: KconfigSymbol): boolean {
    return !this.dialect.hasWeakImply && this.strongest(impliedBy)?.level === 2;
  }

  private textOutcome(symbol: KconfigSymbol): Outcome {
    const { type } = symbol;
    if (!type) return undefinedOutcome(symbol);
    const visibility = this.visibilityOf(symbol);
    const base = baseOf(type);
    const numberOf = (text: string): bigint => parseNumber(text, base) ?? 0n;
    const source = type === 'string' ? undefined : symbol.ranges.find(({ condition }) => this.levelOf(condition) > 0);
    const range = source && {
      low: numberOf(this.textOf(source.low)),
      high: numberOf(this.textOf(source.high)),
      source,
    };
    const limitFor = (text: string): bigint | undefined =>
      range && (numberOf(text) < range.low ? range.low : numberOf(text) > range.high ? range.high : undefined);
    const outcome = (value: string, reason: Reason, isWritten: boolean): Outcome => ({
      value,
      level: 0,
      visibility,
      isWritten,
      reason,
      isInDoubt: false,
      range,
    });

    const request = visibility > 0 ? this.requests.get(symbol) : undefined;
    if (request && limitFor(request.value) === undefined)
      return outcome(request.value, { kind: 'assigned', request }, true);
    const first = symbol.defaults.find(({ condition }) => this.levelOf(condition) > 0);
    const value = first
      ? this.textOf(first.value)
      : this.dialect.numbersDefaultToZero && type !== 'string'
        ? spellNumber(0n, base)
        : '';
    const limit = limitFor(value);
    const isWritten = visibility > 0 || first !== undefined;
    if (limit !== undefined) return outcome(spellNumber(limit, base), { kind: 'clamped', default: first }, isWritten);
    return outcome(value, first ? { kind: 'default', default: first } : UNSET, isWritten);
  }
}

function undefinedOutcome({ name }: KconfigSymbol): Outcome {
  return { value: name, level: 0, visibility: 0, isWritten: false, reason: UNSET, isInDoubt: false };
}

function holds(relation: Relation, order: number): boolean {
  return relation === '!=' ? order !== 0 : relation.includes(order === 0 ? '=' : order < 0 ? '<' : '>');
}
