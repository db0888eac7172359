import type { SyntaxProblem } from '../syntax/problem';
import { LIMITS } from '../text/limits';
import { memo } from '../text/memo';
import { countOf } from '../text/phrases';
import { lineOf, type Span } from '../text/source';
import { placeOf, type Token } from './lexer';
import type { Definition, Macro, MacroTable } from './macro';
import { substitute } from './substitution';

/** What all the expanders of one run share. */
export class Expansion {
  readonly active = new Set<Macro>();
  tokensLeft: number = LIMITS.expandedTokens;
  counter = 0;

  constructor(
    readonly macros: MacroTable,
    readonly problems: SyntaxProblem[],
  ) {}

  expandAll(tokens: readonly Token[], depth = 0): Token[] {
    let index = 0;
    const expander = new Expander(this, () => tokens[index++], depth);
    const result: Token[] = [];
    for (let token; (token = expander.next());) result.push(token);
    return result;
  }
}

interface Replacement {
  readonly tokens: readonly Token[];
  readonly macro?: Macro;
  index: number;
}

/** Pulls tokens from `input`, and replaces the macros among them. */
export class Expander {
  /** Set to read the operand of `defined`. */
  isSuspended = false;
  private readonly pending: Replacement[] = [];

  constructor(
    private readonly shared: Expansion,
    private readonly input: () => Token | undefined,
    private readonly depth = 0,
  ) {}

  next(): Token | undefined {
    // A macro's replacement stands where its name stood, even when it is empty.
    let owedGap: Token['gap'] = '';
    for (let token; (token = this.take());) {
      if (token.kind === 'name' && !token.isFrozen && !this.isSuspended && this.replace(token)) owedGap ||= token.gap;
      else return owedGap && token.gap !== '\n' ? { ...token, gap: owedGap } : token;
    }
    return undefined;
  }

  private take(): Token | undefined {
    const { active, macros } = this.shared;
    let token: Token | undefined;
    for (let top; !token && (top = this.pending.at(-1));) {
      token = top.tokens[top.index++];
      if (token) break;
      this.pending.pop();
      if (top.macro) active.delete(top.macro);
    }
    token ??= this.input();
    if (active.size === 0 || token?.kind !== 'name') return token;
    const macro = macros.get(token.text);
    return macro && active.has(macro) ? { ...token, isFrozen: true } : token;
  }

  private replace(name: Token): boolean {
    const macro = this.shared.macros.get(name.text);
    if (!macro) return name.text.startsWith('__') && this.replaceBuiltIn(name);
    const { definition } = macro;
    const call = definition.parameters ? this.readCall(name, definition) : { arguments: [], last: name };
    if (!call) return false;
    if (call === 'malformed') return true;

    const span = name.call ?? callSpan(name, call.last);
    if (!this.isWithinLimits(span)) return true;
    const expanded = new Map<number, Token[]>();
    const tokens = substitute({
      definition,
      call: span,
      arguments: call.arguments,
      expanded: (index) =>
        memo(expanded, index, () => this.shared.expandAll(call.arguments[index] ?? [], this.depth + 1)),
    });
    this.shared.tokensLeft -= tokens.length + 1;
    if (tokens[0]) tokens[0] = { ...tokens[0], gap: '' };
    this.shared.active.add(macro);
    this.pending.push({ tokens, macro, index: 0 });
    return true;
  }

  private isWithinLimits(span: Span): boolean {
    if (this.depth <= LIMITS.nesting && this.shared.tokensLeft > 0) return true;
    if (this.shared.tokensLeft !== -Infinity) {
      const limits = `${LIMITS.expandedTokens} tokens or ${LIMITS.nesting} levels`;
      this.shared.problems.push({ message: `This macro expands to more than ${limits}.`, span, losesStructure: true });
    }
    this.shared.tokensLeft = -Infinity;
    return false;
  }

  private replaceBuiltIn(name: Token): boolean {
    const place = placeOf(name);
    let replacement: Pick<Token, 'kind' | 'text'>;
    if (name.text === '__LINE__') replacement = { kind: 'number', text: String(lineOf(place)) };
    else if (name.text === '__COUNTER__') replacement = { kind: 'number', text: String(this.shared.counter++) };
    else if (name.text === '__FILE__') replacement = { kind: 'string', text: JSON.stringify(place.source.path) };
    else return false;
    const call = name.call ?? callSpan(name, name);
    this.pending.push({ tokens: [{ ...name, ...replacement, gap: '', call }], index: 0 });
    return true;
  }

  /** Nothing when no `(` follows: the name is then plain text. */
  private readCall(
    name: Token,
    definition: Definition,
  ): { arguments: Token[][]; last: Token } | 'malformed' | undefined {
    const open = this.take();
    if (open?.text !== '(') {
      if (open) this.pending.push({ tokens: [open], index: 0 });
      return undefined;
    }
    const wanted = definition.parameters?.length ?? 0;
    let current: Token[] = [];
    const list = [current];
    let depth = 0;
    for (let token; (token = this.take());) {
      if (token.text === ')' && depth-- === 0) {
        const given = wanted === 0 && list.length === 1 && current.length === 0 ? 0 : list.length;
        if (given === wanted || (definition.isVariadic && given === wanted - 1)) {
          const omitsAll = definition.isVariadic && wanted === 1 && current.length === 0;
          return { arguments: omitsAll ? [] : list, last: token };
        }
        const least = definition.isVariadic
          ? `at least ${countOf(wanted - 1, 'argument')}`
          : countOf(wanted, 'argument');
        const span = name.call ?? { ...callSpan(name, token), macro: undefined };
        return this.malformed(`${name.text} takes ${least}, not ${given}: ${definition.parameters?.join(', ')}.`, span);
      }
      if (token.text === '(') depth++;
      const separates = token.text === ',' && depth === 0 && !(definition.isVariadic && list.length === wanted);
      if (separates) list.push((current = []));
      else current.push(token);
    }
    return this.malformed(`The arguments of ${name.text} have no closing ")".`, placeOf(name));
  }

  private malformed(message: string, span: Span): 'malformed' {
    this.shared.problems.push({ message, span, losesStructure: true });
    return 'malformed';
  }
}

function callSpan(name: Token, last: Token): Span {
  const end = !last.call && last.source === name.source ? Math.max(last.end, name.end) : name.end;
  return { source: name.source, start: name.start, end, macro: name.text };
}
