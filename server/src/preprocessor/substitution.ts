import { Source, type Span } from '../text/source';
import { Lexer, writtenBy, type Token } from './lexer';
import type { ExpandedArguments, Macro, MacroTable } from './macro';
import { END, startWith, withoutPadding, type Item } from './padding';
import { isRaw, weightOf, type Step } from './template';

/** What a substitution needs from the run that it is part of. */
export interface ExpansionRun {
  /** Below zero, the result no longer matters. */
  tokensLeft: number;
  readonly macros: MacroTable;
  expandArgument(argument: readonly Item[]): readonly Item[];
}

const NOTHING: readonly Item[] = [];
const WORD = /^\w+$/;
/** The operators of C that the lexer leaves in pieces, since devicetree has no such tokens. */
const C_OPERATOR = /^(?:[-+*/%&|^]=|->|<<=|>>=)$/;

/** One call of a macro: its body with the arguments put in, and `#`, `##` and `__VA_OPT__` carried out. */
export class Substitution {
  constructor(
    private readonly run: ExpansionRun,
    private readonly macro: Macro,
    private readonly call: Span,
    private readonly given: readonly (readonly Item[])[],
    private readonly mayFuse: boolean,
    private expandedArguments?: ExpandedArguments,
  ) {}

  /** With `startsTight`, an argument at the very start loses the padding that its expansion begins with. */
  result(steps = this.macro.template, startsTight = false): Item[] {
    const result: Item[] = [];
    /** Whether the operand before a `##` had any tokens. Pasting onto nothing gives the right-hand side. */
    let hasLeft = false;
    for (let index = 0, step; (step = steps[index]) && this.run.tokensLeft >= 0; index++) {
      const isText = step.kind === 'text';
      if (isText && !step.followsPaste) {
        this.copyText(step, result);
        hasLeft = true;
        continue;
      }
      this.run.tokensLeft--;
      const operand = this.operand(step);
      if (!step.followsPaste && index > 0) result.push(startWith(step.written.gap));
      const left: Item | undefined = step.followsPaste && hasLeft ? result[result.length - 1] : undefined;
      hasLeft = operand.length > 0 || left !== undefined;
      let used = 0;
      while (startsTight && index === 0 && operand[used]?.kind === 'padding') used++;
      if (left && left.kind !== 'padding') {
        if (left.text !== ',' || !this.isVariableArguments(step)) used = this.paste(left, operand, step, result);
        // GNU C: `, ## __VA_ARGS__` drops the comma when no variable arguments were given.
        else if (step.parameter >= this.given.length) result.pop();
      }
      for (let item; (item = operand[used]); used++) this.put(item, result);
      if (!isText && !step.precedesPaste) result.push(END);
    }
    return result;
  }

  private put(item: Item, result: Item[]): void {
    this.run.tokensLeft -= item.kind === 'padding' ? 1 : weightOf(item.text);
    result.push(item);
  }

  private copyText(step: Step, result: Item[]): Item[] {
    const tokens = this.mayFuse ? step.fused : step.tokens;
    this.run.tokensLeft -= step.weight;
    for (let index = 0, token; (token = tokens[index]); index++) result.push(writtenBy(this.call, token));
    return result;
  }

  private operand(step: Step): readonly Item[] {
    if (step.kind === 'text') return this.copyText(step, []);
    let items: readonly Item[];
    if (step.kind === 'optional') items = this.optional(step);
    else items = isRaw(step) ? (this.given[step.parameter] ?? NOTHING) : this.expanded(step.parameter);
    if (!step.isStringized) return items;
    return [{ ...writtenBy(this.call, step.written, 'string', stringize(items)), gap: '' }];
  }

  private optional(step: Step): readonly Item[] {
    if (this.expanded(this.lastParameter).every((item) => item.kind === 'padding')) return NOTHING;
    const items = this.result(step.steps, step !== this.macro.template[0]);
    while (items.at(-1) === END) items.pop();
    return items;
  }

  private expanded(parameter: number): readonly Item[] {
    this.expandedArguments ??= [];
    return (this.expandedArguments[parameter] ??= this.run.expandArgument(this.given[parameter] ?? NOTHING));
  }

  private get lastParameter(): number {
    return (this.macro.definition.parameters?.length ?? 0) - 1;
  }

  private isVariableArguments({ parameter, isStringized }: Step): boolean {
    return this.macro.definition.isVariadic && parameter === this.lastParameter && !isStringized;
  }

  /** Returns how many of the operand's items it took. Assembler mode leaves two that make no token side by side. */
  private paste(left: Token, operand: readonly Item[], step: Step, result: Item[]): number {
    const at = operand.findIndex((item) => item.kind !== 'padding' || item === END);
    const right = operand[at];
    if (!right || right.kind === 'padding') return 0;
    const text = left.text + right.text;
    const kind = left.kind === 'name' && WORD.test(right.text) ? 'name' : kindOf(text);
    result[result.length - 1] = startWith(left.gap);
    this.put(kind ? writtenBy(this.call, left, kind, text) : left, result);
    if (!kind || operand.length > at + 1 || !step.precedesPaste) result.push(END);
    return kind ? at + 1 : at;
  }
}

/** Nothing unless the text is one token. */
function kindOf(text: string): Token['kind'] | undefined {
  if (C_OPERATOR.test(text)) return 'symbol';
  const token = new Lexer(new Source('', text)).next();
  return token?.text === text ? token.kind : undefined;
}

function stringize(items: readonly Item[]): string {
  const pieces = withoutPadding(items).map(({ kind, text, gap }, index) => {
    const isQuoted = kind === 'string' || kind === 'character';
    return (index > 0 && gap ? ' ' : '') + (isQuoted ? text.replace(/["\\]/g, '\\$&') : text);
  });
  return `"${pieces.join('')}"`;
}
