// Reads the lines of one `config`, `choice`, `menu` or `comment` into the model.
import type { Conventions } from '../bindings/conventions';
import { LIMITS } from '../text/limits';
import type { Span } from '../text/source';
import { fail } from './bad-line';
import type { Keyword } from './dialect';
import { and, constant, mentionsIn, or, YES, type Expression } from './expression';
import type { LineReader } from './line-reader';
import type { Lines } from './lines';
import { appended, NONE } from './lists';
import type { Choice, Default, Entry, KconfigSymbol, Model, Push, Range, SymbolType } from './model';

/** Zephyr refuses these and a prompt there. It lets a type and a help text pass. */
const NOT_IN_CONFIGDEFAULT = ['depends', 'select', 'imply', 'range'];

/** What the entries around an entry pass down to it. */
export interface Surroundings {
  readonly dependencies: Expression;
  /** This joins the condition of each `visible if`. */
  readonly visibility: Expression;
  readonly siblings: Entry[];
  /** How many blocks are open, in all files. */
  readonly depth: number;
}

/** Only a menu, a choice and an `if` have `children`. */
export function newEntry(
  kind: Entry['kind'],
  item: Entry['item'],
  span: Span,
  children: readonly Entry[] = NONE,
): Entry {
  const entry = { kind, item, span, prompt: undefined, dependencies: YES, visibility: YES, help: undefined, children };
  if (item) item.entries = appended(item.entries, entry);
  return entry;
}

/** Gathers the lines of one entry. They take effect at its end, since a `depends on` counts wherever it stands. */
export class EntryReader {
  private dependencies: Expression = YES;
  private promptCondition: Expression = YES;
  private visibleIf: Expression = YES;
  private conditionLines = 0;
  private defaults: readonly Default[] = NONE;
  private ranges: readonly Range[] = NONE;
  private selects: readonly Push[] = NONE;
  private implies: readonly Push[] = NONE;

  constructor(
    readonly entry: Entry,
    private readonly keyword: string,
    private readonly model: Model,
    private readonly setup: { readonly environment: ReadonlyMap<string, string>; readonly follows?: Conventions },
    /** A block is given this list, to gather the entries inside it. */
    private readonly children?: Entry[],
  ) {}

  read({ word: keyword, type }: Keyword, line: LineReader, lines: Lines): void {
    const { entry } = this;
    const isDefault = keyword === 'default' || (type !== undefined && keyword.startsWith('def_'));
    const isPrompt = keyword === 'prompt' || (type !== undefined && !isDefault && !line.isAtEnd);
    if (this.keyword === 'configdefault' && (isPrompt || NOT_IN_CONFIGDEFAULT.includes(keyword)))
      fail(`A configdefault only adds "default" lines, so it cannot have ${isPrompt ? 'a prompt' : `"${keyword}"`}.`);
    if (type) this.setType(type, line);
    if (isDefault) {
      const value = line.expression(false);
      this.defaults = appended(this.defaults, { value, condition: line.condition(), span: line.spanFrom(0) });
    } else if (isPrompt) {
      this.readPrompt(line);
    } else if (keyword === 'depends' || keyword === 'visible') {
      const second = keyword === 'depends' ? 'on' : 'if';
      if (!line.accept(second)) fail(`Expected "${second}" after "${keyword}".`);
      if (++this.conditionLines > LIMITS.nesting)
        fail(`This entry has more than ${LIMITS.nesting} conditions.`, 'file');
      let expression = line.expression(true);
      if (keyword === 'depends' && line.accept('if')) {
        if (this.setup.follows?.('conditionalDependencies') === false)
          fail('This Zephyr takes no "if" after "depends on". For "A if B", write "A || !B".');
        expression = or({ kind: 'not', operand: line.expression(true) }, expression);
      }
      line.expectEnd();
      if (keyword === 'depends') this.dependencies = and(this.dependencies, expression);
      else
        this.visibleIf =
          entry.kind === 'menu' ? and(this.visibleIf, expression) : fail('Only a menu has "visible if".');
    } else if (keyword === 'select' || keyword === 'imply') {
      this.readPush(keyword, line);
    } else if (keyword === 'range') {
      this.ranges = appended(this.ranges, {
        low: line.operand(),
        high: line.operand(),
        condition: line.condition(),
        span: line.spanFrom(0),
      });
    } else if (keyword === 'help' || keyword === '---help---') {
      if (entry.help) this.complain('This entry already has a help text.', line.spanFrom(0));
      entry.help = lines.help();
      if (!entry.help) this.complain('This help has no text. Indent the text below it.', line.spanFrom(0));
    } else if (keyword === 'optional') {
      (entry.item?.kind === 'choice' ? entry.item : fail('Only a choice can be optional.')).isOptional = true;
    } else if (keyword === 'option' && line.accept('env') && line.acceptSign('=')) {
      const value = this.setup.environment.get(line.plainText('the name of a variable'));
      if (value !== undefined)
        this.defaults = appended(this.defaults, { value: constant(value), condition: YES, span: line.spanFrom(0) });
    }
  }

  /** Returns what the entry passes down, if it encloses others. */
  finish(around: Surroundings): Surroundings | undefined {
    const { entry, children } = this;
    const { item } = entry;
    const dependencies = (entry.dependencies = and(around.dependencies, this.dependencies));
    entry.visibility = and(and(dependencies, item ? around.visibility : this.visibleIf), this.promptCondition);
    around.siblings.push(entry);
    if (this.keyword === 'menuconfig' && entry.prompt === undefined)
      this.complain('A menuconfig needs a prompt.', entry.span);
    if (item?.kind === 'symbol') this.define(item, dependencies);
    if (item) this.addTo(item);
    return (
      children && {
        dependencies: item?.kind === 'choice' ? item : dependencies,
        visibility: and(around.visibility, this.visibleIf),
        siblings: children,
        depth: around.depth + 1,
      }
    );
  }

  private addTo(item: KconfigSymbol | Choice): void {
    for (const each of this.defaults)
      item.defaults = appended(
        item.defaults,
        this.within(this.keyword === 'configdefault' ? this.deferring(each) : each),
      );
    if (item.kind === 'choice') return;
    for (const range of this.ranges) {
      item.ranges = appended(item.ranges, this.within(range));
      this.model.ranged.add(item);
    }
    for (const push of this.selects) {
      push.target.selectedBy = appended(push.target.selectedBy, this.within(push));
      this.model.pushes.push(push);
    }
    for (const push of this.implies) {
      push.target.impliedBy = appended(push.target.impliedBy, this.within(push));
      this.model.pushes.push(push);
    }
  }

  private within<Part extends { condition: Expression }>(part: Part): Part {
    part.condition = and(this.entry.dependencies, part.condition);
    return part;
  }

  private define(symbol: KconfigSymbol, dependencies: Expression): void {
    if (this.keyword === 'configdefault') return;
    symbol.dependencies = or(symbol.dependencies, dependencies);
    if (this.dependencies === YES) return;
    for (const each of mentionsIn(this.dependencies)) {
      if (each.kind === 'symbol' && each.name.startsWith('DT_HAS_'))
        this.model.drivers.set(each, appended(this.model.drivers.get(each) ?? NONE, symbol));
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

  private setType(type: SymbolType, line: LineReader): void {
    const item = this.entry.item ?? fail(`A ${this.entry.kind} has no type.`);
    if (item.type && item.type !== type)
      this.complain(`${item.name ?? 'This choice'} is already of type ${item.type}.`, line.spanFrom(0));
    item.type = type;
  }

  private readPrompt(line: LineReader): void {
    const start = line.position;
    const isQuoted = line.isAtQuote;
    const prompt = line.plainText('a prompt in quotes');
    const span = line.spanFrom(start);
    if (!isQuoted) fail('A prompt goes in quotes.');
    if (this.entry.prompt !== undefined) this.complain('This entry already has a prompt.', span);
    if (prompt !== (this.model.dialect.allowsSpaceAfterPrompt ? prompt.trimStart() : prompt.trim()))
      this.complain('A prompt may not start or end with a space.', span);
    this.entry.prompt = prompt.trim();
    this.promptCondition = line.condition();
  }

  private readPush(keyword: string, line: LineReader): void {
    const by = this.entry.item?.kind === 'symbol' ? this.entry.item : fail(`Only a config can ${keyword}.`);
    const start = line.position;
    const target = line.symbolName();
    const span = line.spanFrom(start);
    target.uses = appended(target.uses, span);
    const push = { by, target, span, condition: line.condition() };
    if (keyword === 'select') this.selects = appended(this.selects, push);
    else this.implies = appended(this.implies, push);
  }

  private complain(message: string, span: Span): void {
    this.model.problems.push({ kind: 'definition', message, span });
  }
}
