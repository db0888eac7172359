import type { SyntaxProblem } from '../syntax/problem';
import { LIMITS } from '../text/limits';
import { countOf } from '../text/phrases';
import { lineOf, type Span } from '../text/source';
import { placeOf, writtenBy, type Token } from './lexer';
import type { ExpandedArguments, Macro, MacroTable } from './macro';
import { combined, END, startWith, withoutPadding, type Item, type Padding } from './padding';
import { Substitution, type ExpansionRun } from './substitution';
import { isRaw, weightOf } from './template';

/** Overlays stamp themselves with these. Our results never depend on the clock, so it stands at the start of 1970. */
const CLOCK_MACROS = new Map([
  ['__DATE__', '"Jan  1 1970"'],
  ['__TIME__', '"00:00:00"'],
  ['__TIMESTAMP__', '"Thu Jan  1 00:00:00 1970"'],
]);

/** What all the expanders of one run share. */
export class Expansion implements ExpansionRun {
  tokensLeft: number = LIMITS.expandedTokens;
  /** An expander that may pause does so once fewer tokens than this are left. */
  pausesAt = -Infinity;
  counter = 0;
  depth = 0;
  private hasRunAway = false;

  constructor(
    readonly macros: MacroTable,
    readonly problems: SyntaxProblem[],
  ) {}

  expandAll(tokens: readonly Token[]): Token[] {
    return withoutPadding(this.expandArgument(tokens));
  }

  expandArgument(argument: readonly Item[]): readonly Item[] {
    if (!this.hasMacros(argument)) return argument;
    const items: Item[] = [];
    this.collect(new Expander(this, argument), items);
    return items;
  }

  /** Adds what the expander of an argument gives to `items`. Returns false if it paused before the end. */
  collect(expander: Expander, items: Item[]): boolean {
    let item: Item | undefined;
    this.depth++;
    while ((item = expander.next()) && item !== PAUSE) items.push(item);
    this.depth--;
    return !item;
  }

  /** The first call past a limit is reported, and from then on every macro gives nothing. */
  isWithinLimits(call: Span): boolean {
    const isTooDeep = this.depth > LIMITS.nesting;
    if (!isTooDeep && this.tokensLeft >= 0) return true;
    const message = isTooDeep
      ? `The arguments of this macro nest more than ${LIMITS.nesting} levels deep.`
      : `With this macro, the input expands to more than ${LIMITS.expandedTokens} tokens.`;
    if (!this.hasRunAway) this.problems.push({ message, span: call, losesStructure: true });
    this.hasRunAway = true;
    this.tokensLeft = -1;
    return false;
  }

  hasMacros(items: readonly Item[]): boolean {
    return items.some(
      (item) => item.kind === 'name' && (this.macros.get(item.text) !== undefined || item.text.startsWith('__')),
    );
  }
}

/** The text of the files. */
export interface TextInput {
  next(): Token | undefined;
  /** Takes the next token if it is a `(` that no directive and no end of a file comes before. */
  acceptParenthesis(): boolean;
}

interface Replacement {
  readonly items: readonly Item[];
  readonly macro: Macro | undefined;
  readonly outer: Replacement | undefined;
  index: number;
}

/** A call whose arguments have been read, and are being expanded one by one. */
interface OpenCall {
  readonly name: Token;
  readonly macro: Macro;
  readonly span: Span;
  readonly given: readonly Item[][];
  readonly expanded: ExpandedArguments;
  argument: { readonly position: number; readonly expander: Expander; readonly items: Item[] } | undefined;
}

/** An expander that may pause gives this in place of an item, and goes on from there when it is next asked. */
export const PAUSE: Padding = { kind: 'padding', gap: undefined };

const NO_ARGUMENTS: readonly Item[][] = [];

/** Goes through `items` and then `input`, and replaces the macros among them. */
export class Expander {
  /** Set to read the operand of `defined`. */
  isSuspended = false;
  private current: Replacement | undefined;
  /** The macro that the item last taken names. */
  private named: Macro | undefined;
  private paused: OpenCall | undefined = undefined;

  constructor(
    private readonly shared: Expansion,
    items: readonly Item[],
    private readonly input?: TextInput,
    private readonly mayPause = false,
  ) {
    this.current = items.length > 0 ? { items, macro: undefined, outer: undefined, index: 0 } : undefined;
    this.named = undefined;
  }

  /** Whether all that was taken from the input has been handed on. */
  get isAtInput(): boolean {
    return this.current === undefined && this.paused === undefined;
  }

  next(): Item | undefined {
    if (this.mayPause && this.shared.tokensLeft < this.shared.pausesAt) return PAUSE;
    if (this.paused) return this.carryOn(this.paused);
    const item = this.take();
    if (item?.kind !== 'name' || item.isFrozen || this.isSuspended) return item;
    if (this.named) return this.replace(item, this.named);
    return this.replaceBuiltIn(item) ? startWith(item.gap) : item;
  }

  private take(): Item | undefined {
    const item = this.current ? this.takePending(this.current) : this.input?.next();
    if (item?.kind !== 'name') return item;
    this.named = this.shared.macros.get(item.text);
    return this.named?.expandingIn === this.shared ? { ...item, isFrozen: true } : item;
  }

  private takePending(current: Replacement): Item | undefined {
    if (current.index < current.items.length) return current.items[current.index++];
    this.current = current.outer;
    if (!current.macro) return this.take();
    current.macro.expandingIn = undefined;
    return END;
  }

  private push(items: readonly Item[], macro?: Macro): void {
    this.current = { items, macro, outer: this.current, index: 0 };
    if (macro) macro.expandingIn = this.shared;
  }

  private pushParts({ call }: Token, parts: readonly Token[]): void {
    this.push(parts.map((part) => writtenBy(call, part)));
  }

  /** Returns the padding that the replacement starts with, or the name itself where it is no call. */
  private replace(name: Token, macro: Macro): Item {
    const { shared } = this;
    const sole = this.input && shared.tokensLeft > 0 ? macro.soleToken : undefined;
    if (sole) {
      shared.tokensLeft -= 1 + weightOf(sole.text);
      return this.replaceWith([writtenBy(name.call ?? callSpan(name, name), sole)], name, macro);
    }
    const isFunctionLike = macro.definition.parameters !== undefined;
    if (isFunctionLike && !this.acceptParenthesis()) return name;
    const call = isFunctionLike ? this.readCall(name, macro) : { given: NO_ARGUMENTS, last: name };
    if (!call) return this.replaceWith([], name, macro);
    const span = name.call ?? callSpan(name, call.last);
    shared.tokensLeft--;
    return this.carryOn({ name, macro, span, given: call.given, expanded: [], argument: undefined });
  }

  /** One call in a driver can take half a second, so the work on its arguments is kept where it can be taken up again. */
  private carryOn(call: OpenCall): Item {
    const { shared } = this;
    const { name, macro, span, given, expanded } = call;
    this.paused = undefined;
    while (shared.isWithinLimits(span)) {
      const step = call.argument?.position ?? macro.shortcut?.(shared, expanded) ?? firstToExpand(macro, expanded);
      if (typeof step !== 'number') {
        const items = step ?? new Substitution(shared, macro, span, given, this.input !== undefined, expanded).result();
        return this.replaceWith(shared.isWithinLimits(span) ? items : [], name, macro);
      }
      expanded[step] = this.expandArgument(call, step);
      if (expanded[step]) continue;
      this.paused = call;
      return PAUSE;
    }
    return this.replaceWith([], name, macro);
  }

  /** Returns undefined at a pause. */
  private expandArgument(call: OpenCall, position: number): readonly Item[] | undefined {
    const { shared } = this;
    const written = call.given[position] ?? [];
    if (!call.argument && !shared.hasMacros(written)) return written;
    call.argument ??= { position, expander: new Expander(shared, written, undefined, this.mayPause), items: [] };
    const { expander, items } = call.argument;
    if (!shared.collect(expander, items)) return undefined;
    call.argument = undefined;
    return items;
  }

  private replaceWith(items: readonly Item[], name: Token, macro: Macro): Item {
    this.push(items, macro);
    return startWith(name.gap);
  }

  private replaceBuiltIn(name: Token): boolean {
    let replacement: Pick<Token, 'kind' | 'text'>;
    if (name.text === '__LINE__') replacement = { kind: 'number', text: String(lineOf(placeOf(name))) };
    else if (name.text === '__COUNTER__') replacement = { kind: 'number', text: String(this.shared.counter++) };
    else if (name.text === '__FILE__')
      replacement = { kind: 'string', text: JSON.stringify(placeOf(name).source.path) };
    else if (CLOCK_MACROS.has(name.text)) replacement = { kind: 'string', text: CLOCK_MACROS.get(name.text) ?? '' };
    else return false;
    this.push([{ ...name, ...replacement, call: name.call ?? callSpan(name, name) }, END]);
    return true;
  }

  /** When no `(` follows, the name is plain text. */
  private acceptParenthesis(): boolean {
    let padding: Padding | undefined;
    for (let current; (current = this.current);) {
      const item = current.items[current.index];
      if (item && item.kind !== 'padding') {
        if ((item.parts?.[0] ?? item).text !== '(') break;
        current.index++;
        if (item.parts) this.pushParts(item, item.parts.slice(1));
        return true;
      }
      if (item || current.macro) this.takePending(current);
      else this.current = current.outer;
      if (item ?? current.macro) padding = combined(padding, item ?? END);
    }
    if (!this.current && this.input?.acceptParenthesis()) return true;
    if (padding) this.push([padding, END]);
    return false;
  }

  /** After the `(`. Nothing for a call that is wrong, which is reported. */
  private readCall(name: Token, macro: Macro): { given: readonly Item[][]; last: Token } | undefined {
    const { parameters = [], isVariadic } = macro.definition;
    const wanted = parameters.length;
    let argument: Item[] = [];
    const given = [argument];
    let depth = 0;
    for (let item; (item = this.take());) {
      this.shared.tokensLeft--;
      if (item.kind === 'padding') {
        if (argument.length > 0) argument.push(item);
        continue;
      }
      if (item.parts) {
        this.pushParts(item, item.parts);
        continue;
      }
      const closes = item.text === ')' && depth-- === 0;
      if (item.text === '(') depth++;
      if (!closes && (item.text !== ',' || depth > 0 || (isVariadic && given.length === wanted))) {
        if (this.shared.tokensLeft >= 0) argument.push(item);
        continue;
      }
      while (argument[argument.length - 1]?.kind === 'padding') argument.pop();
      if (!closes) {
        if (this.shared.tokensLeft >= 0) given.push((argument = []));
        continue;
      }
      const isEmpty = given.length === 1 && argument.length === 0;
      if (isEmpty && wanted === (isVariadic ? 1 : 0)) return { given: NO_ARGUMENTS, last: item };
      if (given.length === wanted || (isVariadic && given.length === wanted - 1) || this.shared.tokensLeft < 0)
        return { given, last: item };
      const least = isVariadic ? `at least ${countOf(wanted - 1, 'argument')}` : countOf(wanted, 'argument');
      const span = name.call ?? { ...callSpan(name, item), macro: undefined };
      return this.malformed(`${name.text} takes ${least}, not ${given.length}: ${parameters.join(', ')}.`, span);
    }
    return this.malformed(`The arguments of ${name.text} have no closing ")".`, placeOf(name));
  }

  private malformed(message: string, span: Span): undefined {
    if (this.shared.isWithinLimits(span)) this.shared.problems.push({ message, span, losesStructure: true });
    return undefined;
  }
}

/** What stands inside `__VA_OPT__` may be dropped, and is left to the substitution. */
function firstToExpand({ template }: Macro, expanded: ExpandedArguments): number | undefined {
  for (let index = 0, step; (step = template[index]); index++)
    if (step.kind === 'parameter' && !isRaw(step) && !expanded[step.parameter]) return step.parameter;
  return undefined;
}

function callSpan(name: Token, last: Token): Span {
  const end = !last.call && last.source === name.source ? Math.max(last.end, name.end) : name.end;
  return { source: name.source, start: name.start, end, macro: name.text };
}
