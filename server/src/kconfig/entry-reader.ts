import type { Span } from '../text/source';
import { and, constant, mentionsIn, or, YES, type Expression } from './expression';
import type { LineReader } from './line-reader';
import type { Lines } from './lines';
import { fail } from './macros';
import type { Default, Entry, KconfigSymbol, Model, Push, Range, SymbolType } from './model';
import { memo } from '../text/memo';

const TYPES = new Map<string, SymbolType>([
  ['bool', 'bool'],
  ['boolean', 'bool'],
  ['tristate', 'tristate'],
  ['int', 'int'],
  ['hex', 'hex'],
  ['string', 'string'],
]);

export const PROPERTY_KEYWORDS: ReadonlySet<string> = new Set([
  ...TYPES.keys(),
  ...'def_bool def_tristate def_int def_hex def_string prompt default depends select imply range visible option optional help ---help---'.split(
    ' ',
  ),
]);

const LINUX_PROPERTY_KEYWORDS: ReadonlySet<string> = new Set([
  ...[...PROPERTY_KEYWORDS].filter((keyword) => !/^def_(int|hex|string)$/.test(keyword)),
  'modules',
  'transitional',
]);

export const propertyKeywords = (isLinux = false): ReadonlySet<string> =>
  isLinux ? LINUX_PROPERTY_KEYWORDS : PROPERTY_KEYWORDS;

/** What the entries around an entry pass down to it. */
export interface Surroundings {
  readonly dependencies: Expression;
  /** From each `visible if`. */
  readonly visibility: Expression;
  readonly siblings: Entry[];
}

/** Gathers the lines of one entry. They take effect at its end, since a `depends on` counts wherever it stands. */
export class EntryReader {
  private dependencies: Expression = YES;
  private promptCondition: Expression = YES;
  private visibleIf: Expression = YES;
  private readonly defaults: Default[] = [];
  private readonly ranges: Range[] = [];
  private readonly pushes: { readonly push: Push; readonly into: Push[] }[] = [];

  constructor(
    readonly entry: Entry,
    private readonly keyword: string,
    private readonly model: Model,
    private readonly environment: ReadonlyMap<string, string>,
  ) {}

  read(keyword: string, line: LineReader, lines: Lines): void {
    const { entry } = this;
    const type = TYPES.get(keyword.startsWith('def_') ? keyword.slice(4) : keyword);
    if (this.keyword === 'configdefault' && keyword !== 'default') fail('A configdefault holds only "default" lines.');
    if (type) this.setType(type, line.spanFrom(0));
    if (keyword === 'default' || keyword.startsWith('def_')) {
      const value = line.expression(false);
      this.defaults.push({ value, condition: line.condition(), span: line.spanFrom(0) });
    } else if (keyword === 'prompt' || (type && !line.isAtEnd)) {
      this.readPrompt(line);
    } else if (keyword === 'depends' || keyword === 'visible') {
      const second = keyword === 'depends' ? 'on' : 'if';
      if (!line.accept(second)) fail(`Expected "${second}" after "${keyword}".`);
      let expression = line.expression(true);
      if (this.model.isLinux && keyword === 'depends' && line.accept('if'))
        expression = or({ kind: 'not', operand: line.expression(true) }, expression);
      line.expectEnd();
      if (keyword === 'depends') this.dependencies = and(this.dependencies, expression);
      else
        this.visibleIf =
          entry.kind === 'menu' ? and(this.visibleIf, expression) : fail('Only a menu has "visible if".');
    } else if (keyword === 'select' || keyword === 'imply') {
      this.readPush(keyword, line);
    } else if (keyword === 'range') {
      this.ranges.push({
        low: line.operand(),
        high: line.operand(),
        condition: line.condition(),
        span: line.spanFrom(0),
      });
    } else if (keyword.includes('help')) {
      if (entry.help) this.complain('This entry already has a help text.', line.spanFrom(0));
      entry.help = lines.help();
      if (!entry.help) this.complain('This help has no text. Indent the text below it.', line.spanFrom(0));
    } else if (keyword === 'optional') {
      (entry.item?.kind === 'choice' ? entry.item : fail('Only a choice can be optional.')).isOptional = true;
    } else if (keyword === 'option' && line.accept('env') && line.accept('=')) {
      const value = this.environment.get(line.plainText('the name of a variable'));
      if (value !== undefined) this.defaults.push({ value: constant(value), condition: YES, span: line.spanFrom(0) });
    }
  }

  /** Returns what the entry passes down, if it encloses others. */
  finish(around: Surroundings): Surroundings {
    const { entry } = this;
    const { item } = entry;
    const dependencies = (entry.dependencies = and(around.dependencies, this.dependencies));
    const within = <Part extends { condition: Expression }>(part: Part): Part => {
      part.condition = and(dependencies, part.condition);
      return part;
    };
    entry.visibility = and(and(dependencies, item ? around.visibility : this.visibleIf), this.promptCondition);
    around.siblings.push(entry);
    if (this.keyword === 'menuconfig' && entry.prompt === undefined)
      this.complain('A menuconfig needs a prompt.', entry.span);
    if (item?.kind === 'symbol') this.define(item, dependencies);
    for (const each of this.defaults)
      item?.defaults.push(within(this.keyword === 'configdefault' ? this.deferring(each) : each));
    if (item?.kind === 'symbol' && this.ranges.length > 0) {
      item.ranges.push(...this.ranges.map(within));
      this.model.ranged.add(item);
    }
    for (const { push, into } of this.pushes) {
      const complete = within(push);
      into.push(complete);
      this.model.pushes.push(complete);
    }
    return {
      dependencies: item?.kind === 'choice' ? item : dependencies,
      visibility: and(around.visibility, this.visibleIf),
      siblings: entry.children,
    };
  }

  private define(symbol: KconfigSymbol, dependencies: Expression): void {
    if (this.keyword === 'configdefault') return;
    symbol.dependencies = or(symbol.dependencies, dependencies);
    if (this.dependencies === YES) return;
    for (const each of mentionsIn(this.dependencies)) {
      if (each.kind === 'symbol' && each.name.startsWith('DT_HAS_'))
        memo(this.model.drivers, each, () => []).push(symbol);
    }
  }

  /** A `configdefault` holds only where the symbol's dependencies do, and later entries may still add to those. */
  private deferring(each: Default): Default {
    const symbol = this.entry.item as KconfigSymbol;
    const condition: Expression = {
      kind: 'and',
      left: each.condition,
      get right() {
        return symbol.dependencies ?? constant('n');
      },
    };
    return { ...each, condition };
  }

  private setType(type: SymbolType, span: Span): void {
    const item = this.entry.item ?? fail(`A ${this.entry.kind} has no type.`);
    if (item.type && item.type !== type)
      this.complain(`${item.name ?? 'This choice'} is already of type ${item.type}.`, span);
    item.type = type;
  }

  private readPrompt(line: LineReader): void {
    const start = line.position;
    const isQuoted = line.isAtQuote;
    const prompt = line.plainText('a prompt in quotes');
    const span = line.spanFrom(start);
    if (!isQuoted) fail('A prompt goes in quotes.');
    if (this.entry.prompt !== undefined) this.complain('This entry already has a prompt.', span);
    if (prompt !== (this.model.isLinux ? prompt.trimStart() : prompt.trim()))
      this.complain('A prompt may not start or end with a space.', span);
    this.entry.prompt = prompt.trim();
    this.promptCondition = line.condition();
  }

  private readPush(keyword: string, line: LineReader): void {
    const by = this.entry.item?.kind === 'symbol' ? this.entry.item : fail(`Only a config can ${keyword}.`);
    const start = line.position;
    const target = line.symbolName();
    const span = line.spanFrom(start);
    target.uses.push(span);
    this.pushes.push({
      push: { by, target, span, condition: line.condition() },
      into: keyword === 'select' ? target.selectedBy : target.impliedBy,
    });
  }

  private complain(message: string, span: Span): void {
    this.model.problems.push({ kind: 'definition', message, span });
  }
}
