/** Goes through a C file as one build's compiler would, as far as that can be told without Zephyr's headers. */
import path from 'node:path';
import type { Configuration } from '../kconfig/configuration';
import { spell, type Token } from '../preprocessor/lexer';
import { parseInteger } from '../preprocessor/literals';
import { Macro } from '../preprocessor/macro';
import type { FileHost } from '../text/file-host';
import { lazy } from '../text/memo';
import type { Source, Span } from '../text/source';
import { Condition, type Surroundings } from './condition';
import { Definitions, type Branch } from './definitions';
import { Evaluator, type Evaluation } from './evaluator';
import { Mentions } from './mentions';
import type { Names } from './names';
import { stretchesOf, type Stretch } from './stretches';
import { Uses } from './uses';

const MOST_HEADERS = 50;
const MOST_TESTED = 50;
const STANDARD_HEADER = /^<(std\w+\.h|(string|errno|inttypes|math|limits|ctype|assert)\.h|\w+)>$/;

interface UnitSetup {
  readonly files: FileHost;
  readonly names: Names;
  /** It is undefined until Kconfig has been read. */
  readonly configuration: Configuration | undefined;
  /** These are searched for a header that is not Zephyr's or the C library's. */
  readonly includePaths: readonly string[];
  /** These are the macros that CMake works out and hands to the compiler. */
  readonly computed?: ReadonlyMap<string, bigint | undefined>;
}

/** The code between two directives of the file itself. */
interface Passage {
  readonly stretch: Stretch;
  readonly isCompiled: boolean | undefined;
  /** Where it is surely compiled, the file's own macros have been expanded. */
  readonly tokens: readonly Token[];
  /** This is the condition of the outermost `#if` that leaves it out. */
  readonly excludedBy: readonly Token[];
}

/** An `#error` that the compiler is sure to reach. */
interface Stop {
  readonly span: Span;
  /** What the conditions around it asked of the devicetree. */
  readonly questions: readonly Evaluation[];
}

interface Conditional {
  branch: Branch;
  /** Whether an earlier arm was taken. */
  isSpent: boolean | undefined;
  readonly questions: Evaluation[];
  /** These are the tokens of its conditions so far. */
  tested: readonly Token[];
}

export class Unit implements Surroundings {
  readonly definitions = new Definitions();
  readonly headers = new Set<Source>();
  readonly evaluator: Evaluator;
  /** These are the names, such as `zephyr/kernel.h`, that the file or its own headers may include. */
  readonly zephyrHeaders = new Set<string>();
  readonly passages: Passage[] = [];
  /** These are the names that the file's own conditions test, where those are surely reached and no macro defines them. */
  readonly testedNames: Token[] = [];
  readonly mentions = lazy(() => {
    const mentions = new Mentions();
    for (const { tokens, isCompiled } of this.passages) if (isCompiled !== false) mentions.add(tokens, !!isCompiled);
    return mentions;
  });
  stop?: Stop;
  private readonly collected: Uses;
  private readonly open: Conditional[] = [];
  private readonly whole: Branch = { isTaken: true, end: Infinity };
  /** How far the file itself has been read. What a header defines counts from its `#include`. */
  private offset = 0;

  constructor(
    readonly source: Source,
    readonly setup: UnitSetup,
  ) {
    this.evaluator = new Evaluator(setup.names, this.definitions);
    this.collected = new Uses(this.evaluator);
    this.read(source);
  }

  /** They end at any `#error` that fires, since that is the one mistake to report. */
  get uses(): readonly Evaluation[] {
    return this.collected.found;
  }

  isDefined(name: string): boolean | undefined {
    if (this.definitions.has(name)) return true;
    const value = this.optionValue(name);
    return value === undefined ? undefined : value !== '';
  }

  numberOf(name: string): bigint | undefined {
    if (this.setup.computed?.has(name)) return this.setup.computed.get(name);
    const value = this.optionValue(name);
    return value === undefined ? undefined : value === '' ? 0n : parseInteger(value);
  }

  private get branch(): Branch {
    return this.open.at(-1)?.branch ?? this.whole;
  }

  /** Returns the value as `autoconf.h` has it, or an empty text when that leaves it out. */
  private optionValue(name: string): string | undefined {
    const { configuration } = this.setup;
    if (!name.startsWith('CONFIG_') || this.definitions.isInDoubt(name)) return undefined;
    const symbol = configuration?.model.symbols.get(name.slice('CONFIG_'.length));
    const outcome = symbol?.type && configuration?.outcomeOf(symbol);
    if (!outcome || outcome.isInDoubt) return undefined;
    if (symbol.isSwitch) return outcome.value === 'y' ? '1' : '';
    if (!outcome.isWritten) return '';
    return symbol.type === 'string'
      ? '""'
      : symbol.type === 'hex'
        ? outcome.value.replace(/^(0x)?/i, '0x')
        : outcome.value;
  }

  private read(source: Source): void {
    const stretches = stretchesOf(source);
    const depth = this.open.length;
    const guard = includeGuardOf(stretches);
    for (const stretch of stretches) {
      const { directive } = stretch;
      const isOwn = source === this.source;
      if (isOwn) this.offset = stretch.start;
      if (stretch === guard)
        this.open.push({ branch: this.arm(this.branch, true), isSpent: true, questions: [], tested: [] });
      else if (directive) this.follow(directive, stretch, depth);
      else if (isOwn && !this.stop) this.addPassage(stretch);
    }
    this.open.length = depth;
  }

  private addPassage(stretch: Stretch): void {
    const isCompiled = this.branch.isTaken;
    const tokens = isCompiled ? this.definitions.expand(stretch.tokens) : stretch.tokens;
    const excludedBy = this.open.find(({ branch }) => branch.isTaken === false)?.tested ?? [];
    this.passages.push({ stretch, isCompiled, tokens, excludedBy });
    if (isCompiled) this.collected.add(tokens);
  }

  private follow(directive: Token, { tokens, start }: Stretch, depth: number): void {
    const { text, source } = directive;
    const [name] = tokens;
    if (/^if(n?def)?$/.test(text)) this.open.push({ branch: this.whole, isSpent: false, questions: [], tested: [] });
    if (/^(else|endif|(el)?if(n?def)?)$/.test(text)) {
      const current = this.open.length > depth ? this.open.pop() : undefined;
      if (current && current.branch !== this.whole) current.branch.end = this.offset;
      if (current && text !== 'endif') this.enter(current, text, tokens);
    } else if (text === 'define' && name?.kind === 'name') {
      this.definitions.define(new Macro(name.text, source.span(name.start, name.end)), this.offset, this.branch);
    } else if (text === 'undef' && name) {
      // An option that the file has undefined no longer has Kconfig's value.
      const isOption = name.text.startsWith('CONFIG_') && this.branch.isTaken;
      this.definitions.undefine(name.text, isOption ? { ...this.branch, isTaken: undefined } : this.branch);
    } else if (text === 'include' && this.branch.isTaken !== false) {
      this.include(source, tokens);
    } else if (text === 'error' && this.branch.isTaken) {
      const span = source.span(start, (tokens.at(-1) ?? directive).end);
      this.stop ??= { span, questions: this.open.flatMap(({ questions }) => questions) };
    }
  }

  private enter(conditional: Conditional, directive: string, tokens: readonly Token[]): void {
    const { isSpent } = conditional;
    conditional.tested = [...conditional.tested.slice(-MOST_TESTED), ...tokens];
    if (isSpent === false && this.branch.isTaken && !this.stop)
      for (const token of tokens)
        if (token.kind === 'name' && token.source === this.source && !this.definitions.has(token.text))
          this.testedNames.push(token);
    let holds: boolean | undefined = true;
    if (isSpent || this.branch.isTaken === false) holds = false;
    else if (directive.endsWith('def')) {
      const isDefined = this.isDefined(tokens[0]?.text ?? '');
      holds = isDefined === undefined ? undefined : isDefined !== directive.endsWith('ndef');
    } else if (directive !== 'else') {
      const condition = new Condition(tokens, this);
      holds = condition.holds();
      conditional.questions.push(...condition.questions);
    }
    conditional.branch = this.arm(this.branch, holds && isSpent === undefined ? undefined : holds);
    if (holds !== false) conditional.isSpent = holds;
    this.open.push(conditional);
  }

  private arm(outer: Branch, holds: boolean | undefined): Branch {
    const isTaken = holds === false || outer.isTaken === false ? false : holds && outer.isTaken;
    return { isTaken, end: Infinity };
  }

  private include(from: Source, tokens: readonly Token[]): void {
    const { files, includePaths } = this.setup;
    const written = spell(tokens);
    const name = written.slice(1, -1);
    if (name.startsWith('zephyr/')) this.zephyrHeaders.add(name);
    if (name.startsWith('zephyr/') || STANDARD_HEADER.test(written)) return;
    const file = [...(written.startsWith('"') ? [path.dirname(from.path)] : []), ...includePaths]
      .map((folder) => path.resolve(folder, name))
      .find((each) => files.isFile(each));
    const header = file !== undefined && this.headers.size < MOST_HEADERS ? files.read(file) : undefined;
    if (!header) this.definitions.hasUnseenHeader = true;
    else if (header !== this.source && !this.headers.has(header)) {
      this.headers.add(header);
      this.read(header);
    }
  }
}

/** Returns the `#ifndef` that opens a header, when the next line defines the same name as nothing. */
function includeGuardOf([first, second]: readonly Stretch[]): Stretch | undefined {
  const isPair = first?.directive?.text === 'ifndef' && second?.directive?.text === 'define';
  return isPair && second.tokens.length === 1 && second.tokens[0]?.text === first.tokens[0]?.text ? first : undefined;
}
