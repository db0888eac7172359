// Describes what a build's Kconfig files define: symbols, choices and the menu tree.
import type { SyntaxProblem } from '../syntax/problem';
import type { Source, Span } from '../text/source';
import { KERNEL_KCONFIG, type KconfigDialect } from './dialect';
import type { Expression, Operand } from './expression';
import { widthOf } from './lines';
import { NONE } from './lists';
import type { Deferred } from './macro-text';

export type SymbolType = 'bool' | 'tristate' | 'int' | 'hex' | 'string';

/** Every condition in the model includes the dependencies of the entry that it stands in. */
export interface Default {
  readonly value: Expression;
  readonly condition: Expression;
  readonly span: Span;
}

export interface Range {
  readonly low: Operand;
  readonly high: Operand;
  readonly condition: Expression;
  readonly span: Span;
}

/** A `select` or `imply`. The span is that of the target's name. */
export interface Push {
  readonly by: KconfigSymbol;
  readonly target: KconfigSymbol;
  readonly condition: Expression;
  readonly span: Span;
}

/** One `config`, `choice`, `menu`, `comment` or `if`. */
export interface Entry {
  readonly kind: 'config' | 'choice' | 'menu' | 'comment' | 'if';
  readonly item: KconfigSymbol | Choice | undefined;
  /** The span covers its name, or else its keyword. */
  readonly span: Span;
  prompt: string | undefined;
  /** These include the dependencies of the entries around it. */
  dependencies: Expression;
  /** Its prompt is shown while this holds. */
  visibility: Expression;
  help: Span | undefined;
  readonly children: readonly Entry[];
}

/** A name that some Kconfig file mentions. One that none defines has no entries, and its name is its value. */
export class KconfigSymbol {
  readonly kind = 'symbol';
  type: SymbolType | undefined = undefined;
  choice: Choice | undefined = undefined;
  /** This holds when the dependencies of any one of its entries do. It is undefined while there is no entry. */
  dependencies: Expression | undefined = undefined;
  /** A line of its definition could not be read. */
  isInDoubt = false;
  /** Only other architectures of Linux define it. It can be looked up, and has the value of an undefined symbol. */
  isForeign = false;
  entries: readonly Entry[] = NONE;
  defaults: readonly Default[] = NONE;
  ranges: readonly Range[] = NONE;
  selectedBy: readonly Push[] = NONE;
  impliedBy: readonly Push[] = NONE;
  /** Each mention outside its own `config` lines. */
  uses: readonly Span[] = NONE;

  constructor(
    readonly name: string,
    /** Its place in a table of values. */
    readonly index: number,
    readonly prefix: string,
  ) {}

  get isDefined(): boolean {
    return this.entries.length > 0;
  }

  get isSwitch(): boolean {
    return this.type === 'bool' || this.type === 'tristate';
  }

  get prompt(): string | undefined {
    return this.entries.find((entry) => entry.prompt !== undefined)?.prompt;
  }
}

export class Choice {
  readonly kind = 'choice';
  type: SymbolType | undefined = undefined;
  isOptional = false;
  entries: readonly Entry[] = NONE;
  defaults: readonly Default[] = NONE;
  readonly members: KconfigSymbol[] = [];

  constructor(readonly name: string | undefined) {}

  get prompt(): string | undefined {
    return this.entries.find((entry) => entry.prompt !== undefined)?.prompt;
  }
}

export interface KconfigProblem extends SyntaxProblem {
  readonly kind: 'syntax' | 'missing-source' | 'definition' | 'oversight';
  /** The `source` lines that led to it, the nearest first. Set when reading gave up at a limit. */
  readonly through?: readonly Span[];
}

/** All the Kconfig files of a build. It holds no value, and nothing in it depends on the devicetree but `assumptions`. */
export class Model {
  readonly symbols = new Map<string, KconfigSymbol>();
  /** In the order of their first definitions. */
  readonly defined: KconfigSymbol[] = [];
  readonly choices: Choice[] = [];
  /** Those of `defined` that have a range. */
  readonly ranged = new Set<KconfigSymbol>();
  /** Every `select` and `imply`. */
  readonly pushes: Push[] = [];
  readonly top: Entry[] = [];
  readonly sources = new Map<string, Source>();
  /** Each `source` line, and the files that it brought in. */
  readonly links: { readonly span: Span; readonly files: readonly string[] }[] = [];
  readonly problems: KconfigProblem[] = [];
  /** The macro calls that are worked out for each devicetree. */
  readonly deferred: Deferred[] = [];
  /** Those that had to be worked out while reading, since a name or path needed them. */
  readonly assumptions = new Map<Deferred, string | undefined>();
  /** For each `DT_HAS_..._ENABLED`, the symbols whose own lines depend on it. */
  readonly drivers = new Map<KconfigSymbol, readonly KconfigSymbol[]>();

  constructor(
    /** `CONFIG_`, or sysbuild's `SB_CONFIG_`. */
    readonly prefix: string,
    private readonly isPartial: boolean,
    readonly dialect: KconfigDialect,
  ) {}

  /** It is for the kernel's own Kconfig, and not for Kconfiglib. */
  get isLinux(): boolean {
    return this.dialect === KERNEL_KCONFIG;
  }

  /** A file or line is missing, so a symbol that seems undefined may not be. */
  get isIncomplete(): boolean {
    return this.isPartial || this.problems.some((problem) => problem.losesStructure);
  }

  isDeprecated(symbol: KconfigSymbol): boolean {
    return this.symbols.get('DEPRECATED')?.selectedBy.some(({ by }) => by === symbol) === true;
  }

  mention(name: string): KconfigSymbol {
    let symbol = this.symbols.get(name);
    if (!symbol) this.symbols.set(name, (symbol = new KconfigSymbol(name, this.symbols.size, this.prefix)));
    return symbol;
  }

  /** The name may be given with or without the prefix. */
  find(name: string): KconfigSymbol | undefined {
    return [name.startsWith(this.prefix) ? name.slice(this.prefix.length) : name, name]
      .map((each) => this.symbols.get(each))
      .find((symbol) => symbol?.isDefined);
  }
}

export function helpOf({ entries }: KconfigSymbol | Choice): string {
  const texts = entries.flatMap(({ help }) => (help ? help.source.text.slice(help.start, help.end) : []));
  const dedented = texts.map((text) => {
    const spaced = text
      .replaceAll('\r', '')
      .replace(/^[ \t]+/gm, (indent) => ' '.repeat(widthOf(indent, 0, indent.length)));
    return spaced.replace(new RegExp(`^ {0,${spaced.search(/\S/)}}`, 'gm'), '').trim();
  });
  return [...new Set(dedented)].join('\n\n');
}
