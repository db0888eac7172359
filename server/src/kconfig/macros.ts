// Expands Kconfig's macros, `$(VARIABLE)` and `$(function,argument)`.
import { LIMITS } from '../text/limits';
import { fail } from './bad-line';
import type { KconfigDialect } from './dialect';
import { KCONFIG_LIMITS } from './limits';
import { allPlain, concatenated, deferredCall, deferredOf, labelOf, type MacroText } from './macro-text';
import type { KconfigSetup } from './reader';
import type { TextFunction } from './text-functions';

/** `=` keeps its text, to expand at each use. `:=` keeps the result. */
type Variable =
  { readonly isRecursive: true; readonly value: string } | { readonly isRecursive: false; readonly value: MacroText };

const SPECIAL = /\$\(|[(),]/g;
const VARIABLE = /[\w-]+\)/y;

export class Macros {
  private readonly variables = new Map<string, Variable>();
  private depth = 0;
  private calls = 0;
  /** How many calls there had been before the outermost one. */
  private callsBefore = 0;
  private characters = 0;

  constructor(
    private readonly setup: Pick<KconfigSetup, 'environment' | 'otherVariable'>,
    private readonly functions: ReadonlyMap<string, TextFunction>,
    private readonly dialect: KconfigDialect,
  ) {}

  assign(name: string, operator: string, text: string): void {
    const earlier = operator === '+=' ? this.variables.get(name) : undefined;
    if (earlier?.isRecursive) this.variables.set(name, { isRecursive: true, value: `${earlier.value} ${text}` });
    else if (earlier)
      this.variables.set(name, {
        isRecursive: false,
        value: concatenated([this.charge(earlier.value), ' ', this.expand(text)]),
      });
    else
      this.variables.set(
        name,
        operator === ':=' ? { isRecursive: false, value: this.expand(text) } : { isRecursive: true, value: text },
      );
  }

  expand(text: string, args: readonly MacroText[] = []): MacroText {
    this.charge(text);
    if (!text.includes('$(')) return text;
    const parts: MacroText[] = [];
    let copiedTo = 0;
    for (let at; (at = text.indexOf('$(', copiedTo)) >= 0;) {
      const { value, end } = this.call(text, at, args);
      parts.push(text.slice(copiedTo, at), value);
      copiedTo = end;
    }
    const result = concatenated([...parts, text.slice(copiedTo)]);
    if (labelOf(result).length > KCONFIG_LIMITS.macroText) fail('This macro expands to more than a megabyte.');
    return result;
  }

  /** Expands the older forms `$NAME` and `${NAME}`, which work in strings, for the environment alone. */
  withEnvironment(text: string): string {
    if (!this.dialect.expandsBareVariables) return text;
    return text.replace(
      /\$(?:(\w+)|\{(\w+)\})/g,
      (whole, bare?: string, braced?: string) => this.setup.environment.get(bare ?? braced ?? '') ?? whole,
    );
  }

  /** Reads the `$(...)` that starts at `start`. A comma that a nested macro yields separates nothing. */
  call(text: string, start: number, args: readonly MacroText[] = []): { value: MacroText; end: number } {
    if (this.depth === 0) this.callsBefore = this.calls;
    if (++this.calls > KCONFIG_LIMITS.parts) fail('Macros have been called too often.', 'all');
    if (this.depth >= LIMITS.nesting || this.calls - this.callsBefore > KCONFIG_LIMITS.callsPerMacro)
      fail('This macro never stops expanding.');
    this.depth++;
    try {
      VARIABLE.lastIndex = start + 2;
      if (VARIABLE.test(text)) {
        const end = VARIABLE.lastIndex;
        return { value: this.charge(this.valueOf([text.slice(start + 2, end - 1)], args)), end };
      }
      const list: MacroText[] = [];
      let parts: MacroText[] = [];
      let nesting = 0;
      for (let at = start + 2; ;) {
        SPECIAL.lastIndex = at;
        const { 0: found, index } = SPECIAL.exec(text) ?? fail('This "$(" has no closing ")".');
        if (index > at) parts.push(text.slice(at, index));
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
          if (found === ')') return { value: this.charge(this.valueOf(list, args)), end: at };
        }
      }
    } finally {
      this.depth--;
    }
  }

  private valueOf(list: readonly MacroText[], outer: readonly MacroText[]): MacroText {
    const name = labelOf(list[0] ?? '');
    const parameter = outer.length > 0 && /^\d+$/.test(name) ? outer[Number(name)] : undefined;
    const variable = this.variables.get(name);
    if (parameter !== undefined) return parameter;
    if (variable) return variable.isRecursive ? this.expand(variable.value, list) : variable.value;

    const args = list.slice(1);
    const label = `$(${list.map(labelOf).join(',')})`;
    const known = this.functions.get(name);
    if (known)
      return allPlain(args)
        ? (known(args) ??
            fail(`${label.length > 100 ? `$(${name},...)` : label} cannot be worked out from these arguments.`))
        : deferredOf(label, args, known);
    const { environment, otherVariable = () => '' } = this.setup;
    const isVariable = args.length === 0 && !name.startsWith('dt_');
    const value = isVariable
      ? (environment.get(name) ?? (this.dialect.hasProbes ? undefined : otherVariable(name)))
      : undefined;
    if (value !== undefined) return value;
    // This may also be a function of a later release, or $(shell,...), which is never run. Those stay unknown.
    return allPlain(args)
      ? deferredCall(label, name, args)
      : deferredOf(label, args, (plain, hardware) => hardware(name, plain));
  }

  private charge(text: MacroText): MacroText {
    this.characters += labelOf(text).length;
    return this.characters > KCONFIG_LIMITS.characters ? fail('Macros have expanded to too much text.', 'all') : text;
  }
}
