import type { LayeredMap } from '../text/layered-map';
import type { Span } from '../text/source';
import { Lexer, spell, type Token } from './lexer';
import type { Item } from './padding';
import type { ExpansionRun } from './substitution';
import { templateOf, type Definition, type Step } from './template';

export type MacroTable = LayeredMap<Macro>;

/** A call's arguments by their positions, each once its own macros have been replaced. */
export type ExpandedArguments = (readonly Item[] | undefined)[];

/**
 * Gives the replacement of a call more cheaply than the macro's body does, or the position of an argument that it needs
 * expanded first. Undefined leaves the call to the body.
 */
export type Shortcut = (run: ExpansionRun, expanded: ExpandedArguments) => readonly Item[] | number | undefined;

/** A `#define`. What follows the name is read on first use. */
export class Macro {
  /** The run that is in the middle of its replacement. Until that ends, its name is plain text there. */
  expandingIn: object | undefined = undefined;
  shortcut: Shortcut | undefined = undefined;
  private read: Definition | undefined = undefined;
  private steps: readonly Step[] | undefined = undefined;

  constructor(
    readonly name: string,
    readonly span: Span,
  ) {}

  get definition(): Definition {
    return (this.read ??= readDefinition(this.span));
  }

  get template(): readonly Step[] {
    return (this.steps ??= templateOf(this.definition));
  }

  /** The replacement of an object-like macro that is one token to the output, as `0x1F` and `(1 << 4)` are. */
  get soleToken(): Token | undefined {
    const steps = this.template;
    const tokens = steps.length === 1 && !this.definition.parameters ? steps[0]?.fused : undefined;
    return tokens?.length === 1 ? tokens[0] : undefined;
  }

  get signature(): string {
    const { parameters } = this.definition;
    return parameters ? `${this.name}(${parameters.join(', ').replace('__VA_ARGS__', '...')})` : this.name;
  }

  get replacement(): string {
    return spell(this.definition.body);
  }

  /** `PIN_` for a macro whose body has `PIN_ ## name`, when `name` is that argument. */
  prefixPastedOnto(argument: number): string | undefined {
    const { parameters = [], body } = this.definition;
    const prefix = body.find(
      ({ kind }, at) => kind === 'name' && body[at + 1]?.text === '##' && body[at + 2]?.text === parameters[argument],
    )?.text;
    return prefix === undefined || parameters.includes(prefix) ? undefined : prefix;
  }
}

function readDefinition(name: Span): Definition {
  const tokens = new Lexer(name.source, name.end).restOfLine();
  if (tokens[0]?.text !== '(' || tokens[0].gap) return { parameters: undefined, isVariadic: false, body: tokens };
  const close = tokens.findIndex((token) => token.text === ')');
  const list = tokens.slice(1, close < 0 ? undefined : close);
  const parameters = list.filter((token) => token.kind === 'name').map((token) => token.text);
  const isVariadic = list.at(-1)?.text === '...';
  if (isVariadic && list.at(-2)?.kind !== 'name') parameters.push('__VA_ARGS__');
  return { parameters, isVariadic, body: close < 0 ? [] : tokens.slice(close + 1) };
}
