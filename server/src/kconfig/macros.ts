import { LIMITS } from '../text/limits';
import { allPlain, concatenated, deferredOf, labelOf, type MacroText } from './macro-text';
import type { TextFunction } from './text-functions';

/** Gives up on one line. */
export class BadLine extends Error {}

/** `=` keeps its text, to expand at each use. `:=` keeps the result. */
type Variable =
  { readonly isRecursive: true; readonly value: string } | { readonly isRecursive: false; readonly value: MacroText };

const SPECIAL = /\$\(|[(),]/g;
const MOST_TEXT = 1 << 20;

/** Kconfig's preprocessor: `$(VARIABLE)` and `$(function,argument)`. */
export class Macros {
  private readonly variables = new Map<string, Variable>();
  private depth = 0;
  private callsLeft: number = LIMITS.expandedTokens;

  constructor(
    private readonly environment: ReadonlyMap<string, string>,
    private readonly functions: ReadonlyMap<string, TextFunction>,
    /** Linux's Makefile sets much that depends on the toolchain, so a variable that we lack is unknown, not empty. */
    private readonly isLinux = false,
  ) {}

  assign(name: string, operator: string, text: string): void {
    const earlier = operator === '+=' ? this.variables.get(name) : undefined;
    if (earlier?.isRecursive) this.variables.set(name, { isRecursive: true, value: `${earlier.value} ${text}` });
    else if (earlier)
      this.variables.set(name, { isRecursive: false, value: concatenated([earlier.value, ' ', this.expand(text)]) });
    else
      this.variables.set(
        name,
        operator === ':=' ? { isRecursive: false, value: this.expand(text) } : { isRecursive: true, value: text },
      );
  }

  expand(text: string, args: readonly MacroText[] = []): MacroText {
    const parts: MacroText[] = [];
    let copiedTo = 0;
    for (let at; (at = text.indexOf('$(', copiedTo)) >= 0;) {
      const { value, end } = this.call(text, at, args);
      parts.push(text.slice(copiedTo, at), value);
      copiedTo = end;
    }
    const result = parts.length === 0 ? text : concatenated([...parts, text.slice(copiedTo)]);
    if (labelOf(result).length > MOST_TEXT) throw new BadLine('This macro expands to more than a megabyte.');
    return result;
  }

  /** The older forms `$NAME` and `${NAME}`, which work in strings, for the environment alone. */
  withEnvironment(text: string): string {
    if (this.isLinux) return text;
    return text.replace(
      /\$(?:(\w+)|\{(\w+)\})/g,
      (whole, bare?: string, braced?: string) => this.environment.get(bare ?? braced ?? '') ?? whole,
    );
  }

  /** Reads the `$(...)` that starts at `start`. A comma that a nested macro yields separates nothing. */
  call(text: string, start: number, args: readonly MacroText[] = []): { value: MacroText; end: number } {
    if (this.depth >= LIMITS.nesting || --this.callsLeft < 0) throw new BadLine('This macro never stops expanding.');
    this.depth++;
    try {
      const list: MacroText[] = [];
      let parts: MacroText[] = [];
      let nesting = 0;
      for (let at = start + 2; ;) {
        SPECIAL.lastIndex = at;
        const { 0: found, index } = SPECIAL.exec(text) ?? fail('This "$(" has no closing ")".');
        parts.push(text.slice(at, index));
        at = index + found.length;
        if (found === '$(') {
          const inner = this.call(text, index, args);
          parts.push(inner.value);
          at = inner.end;
        } else if (found === '(' || nesting > 0) {
          nesting += found === '(' ? 1 : found === ')' ? -1 : 0;
          parts.push(found);
        } else {
          list.push(concatenated(parts));
          parts = [];
          if (found === ')') return { value: this.valueOf(list, args), end: at };
        }
      }
    } finally {
      this.depth--;
    }
  }

  private valueOf(list: readonly MacroText[], outer: readonly MacroText[]): MacroText {
    const [head = '', ...args] = list;
    const name = labelOf(head);
    const parameter = /^\d+$/.test(name) ? outer[Number(name)] : undefined;
    const variable = this.variables.get(name);
    if (parameter !== undefined) return parameter;
    if (variable) return variable.isRecursive ? this.expand(variable.value, list) : variable.value;

    const label = `$(${list.map(labelOf).join(',')})`;
    const known = this.functions.get(name);
    if (known)
      return allPlain(args)
        ? (known(args) ?? fail(`${label} cannot be worked out from these arguments.`))
        : deferredOf(label, args, known);
    const isKnown = this.isLinux ? this.environment.has(name) : !name.startsWith('dt_');
    if (args.length === 0 && isKnown) return this.environment.get(name) ?? '';
    // Also a function of a later release, or $(shell,...), which is never run. Those stay unknown.
    const deferred = deferredOf(label, args, (plain, hardware) => hardware(name, plain));
    return allPlain(args) ? { ...deferred, call: { name, args } } : deferred;
  }
}

export function fail(message: string): never {
  throw new BadLine(message);
}
