import path from 'node:path';
import { sureFix } from '../text/edit';
import type { FileHost } from '../text/file-host';
import { LIMITS } from '../text/limits';
import { memo } from '../text/memo';
import { nearestNames } from '../text/nearest-name';
import { relativeWithSlashes } from '../text/paths';
import { didYouMean } from '../text/phrases';
import { Source, type Span } from '../text/source';
import { EntryReader, propertyKeywords, type Surroundings } from './entry-reader';
import { and, YES } from './expression';
import { expandGlob } from './glob';
import { LineReader, type Reading } from './line-reader';
import { Lines, type Line } from './lines';
import { labelOf, type Hardware } from './macro-text';
import { BadLine, fail, Macros } from './macros';
import { settleMembers } from './menus';
import { Choice, KconfigSymbol, Model, type Entry } from './model';
import { textFunctions } from './text-functions';

/** What Zephyr's CMake, or the kernel's Makefile, hands to Kconfig. */
export interface KconfigSetup {
  readonly root: string;
  /** What stands before a symbol's name in a fragment. */
  readonly prefix: string;
  /** The program that is built has symbols of its own, which we do not have. */
  readonly isPartial: boolean;
  /** What `source` is relative to. */
  readonly sourceTree: string;
  readonly environment: ReadonlyMap<string, string>;
  readonly shields: readonly string[];
  /** The files that a build would write first, by path. */
  readonly generated: ReadonlyMap<string, string>;
  /** The kernel's own Kconfig reads these files. `foreignRoots` are those of the other architectures. */
  readonly linux?: { readonly foreignRoots: readonly string[] };
}

export const STATEMENT_KEYWORDS: ReadonlySet<string> = new Set(
  'config menuconfig configdefault choice endchoice menu endmenu if endif comment mainmenu source rsource osource orsource'.split(
    ' ',
  ),
);
const LINUX_STATEMENT_KEYWORDS: ReadonlySet<string> = new Set(
  [...STATEMENT_KEYWORDS].filter((keyword) => !/^configdefault$|.source$/.test(keyword)),
);

export const statementKeywords = (isLinux = false): ReadonlySet<string> =>
  isLinux ? LINUX_STATEMENT_KEYWORDS : STATEMENT_KEYWORDS;

const ASSIGNMENT = /^((?:[\w-]|\$\([^=]*?\))+)\s*(=|:=|\+=)\s*(.*)/s;

/** Reads a build's Kconfig files. It yields often, so that the caller can answer requests in between. */
export function* readKconfig(
  setup: KconfigSetup,
  files: FileHost,
  load: (file: string) => Source | undefined,
  hardware: Hardware,
): Generator<void, Model> {
  const reader = new TreeReader(setup, files, load, hardware);
  const root = load(setup.root);
  if (root) yield* reader.readFile(root, { dependencies: YES, visibility: YES, siblings: reader.model.top });
  reader.model.choices.forEach(settleMembers);
  reader.isForeign = true;
  for (const file of setup.linux?.foreignRoots ?? []) {
    const source = reader.model.sources.has(file) ? undefined : load(file);
    if (source) yield* reader.readFile(source, { dependencies: YES, visibility: YES, siblings: [] });
  }
  return reader.model;
}

interface OpenBlock {
  readonly entry: Entry;
  readonly inside: Surroundings;
}

/** One file's blocks that are still open, and the entry whose lines are being read. */
class FileState {
  readonly blocks: OpenBlock[] = [];
  current: EntryReader | undefined;

  constructor(
    readonly lines: Lines,
    private readonly outside: Surroundings,
  ) {}

  get surroundings(): Surroundings {
    return this.blocks.at(-1)?.inside ?? this.outside;
  }

  finishEntry(): void {
    if (!this.current) return;
    const { entry } = this.current;
    const inside = this.current.finish(this.surroundings);
    if (entry.kind === 'menu' || entry.kind === 'choice') this.blocks.push({ entry, inside });
    this.current = undefined;
  }
}

class TreeReader implements Reading {
  readonly model: Model;
  readonly macros: Macros;
  /** Set while other architectures are read, which only adds the names that are theirs alone. */
  isForeign = false;
  private readonly namedChoices = new Map<string, Choice>();
  private readonly chain: Source[] = [];
  private place: Span | undefined;

  constructor(
    private readonly setup: KconfigSetup,
    private readonly files: FileHost,
    private readonly load: (file: string) => Source | undefined,
    readonly hardware: Hardware,
  ) {
    this.model = new Model(setup.prefix, setup.isPartial, setup.linux !== undefined);
    const functions = textFunctions(setup.shields);
    const contains = functions.get('shields_list_contains');
    functions.set('shields_list_contains', (args) => (this.checkShieldName(args[0] ?? ''), contains?.(args)));
    functions.set('filename', () => path.relative(setup.sourceTree, this.place?.source.path ?? ''));
    functions.set('lineno', () => String((this.place?.source.positionAt(this.place.start).line ?? 0) + 1));
    for (const name of ['warning-if', 'error-if'])
      functions.set(name, ([condition, message = '']) => (condition === 'y' ? fail(message) : ''));
    this.macros = new Macros(setup.environment, functions, this.model.isLinux);
  }

  *readFile(source: Source, outside: Surroundings): Generator<void, void> {
    const state = new FileState(new Lines(source), outside);
    this.model.sources.set(source.path, source);
    this.chain.push(source);
    for (let line, count = 0; (line = state.lines.next());) {
      if (count++ % 200 === 0) yield;
      const span = (this.place = source.span(line.start, line.start + line.text.length));
      let sourced: readonly Source[] | undefined;
      try {
        sourced = this.readLine(line, state, span);
      } catch (error) {
        if (!(error instanceof BadLine)) throw error;
        const item = state.current?.entry.item;
        if (item?.kind === 'symbol') item.isInDoubt = true;
        this.model.problems.push({ kind: 'syntax', message: error.message, span, losesStructure: !item });
      }
      if (sourced) for (const each of sourced) yield* this.readFile(each, state.surroundings);
    }
    state.finishEntry();
    this.chain.pop();
    for (const { entry } of state.blocks) {
      this.model.problems.push({
        kind: 'syntax',
        message: `This ${entry.kind} has no end${entry.kind} in its file.`,
        span: entry.span,
        losesStructure: true,
      });
    }
  }

  /** Returns the files that the line sources. */
  private readLine(line: Line, state: FileState, span: Span): Source[] | undefined {
    const reader = new LineReader(this, span.source, line);
    const keyword = reader.keyword() ?? '';
    const { isLinux } = this.model;
    if (propertyKeywords(isLinux).has(keyword)) {
      const isAfterBadLine =
        this.model.problems.at(-1)?.losesStructure && this.model.problems.at(-1)?.span.source === span.source;
      if (state.current) state.current.read(keyword, reader, state.lines);
      else if (keyword === 'help' && isAfterBadLine) state.lines.help();
      else if (!isAfterBadLine) fail(`"${keyword}" belongs below a config, a choice or a menu.`);
    } else if (statementKeywords(isLinux).has(keyword)) {
      state.finishEntry();
      if (keyword.endsWith('source')) return this.sourced(keyword, reader, span);
      this.readStatement(keyword, reader, state);
      reader.expectEnd();
    } else {
      // A misspelt `config` must not hand its lines to the entry above.
      const { source, start } = span;
      const above = state.current?.entry.span.start;
      const isOutdented =
        above !== undefined &&
        !ASSIGNMENT.test(line.text) &&
        !line.text.startsWith('$(') &&
        source.indentationAt(start) === source.indentationAt(above);
      if (isOutdented) state.finishEntry();
      this.readAssignment(line.text, keyword);
    }
    return undefined;
  }

  private readStatement(keyword: string, line: LineReader, state: FileState): void {
    const start = line.position;
    const keywordSpan = line.spanFrom(0);
    const open = (kind: Entry['kind'], item: Entry['item'], span: Span, prompt?: string): Entry => {
      const entry: Entry = {
        kind,
        item,
        span,
        prompt,
        dependencies: YES,
        visibility: YES,
        help: undefined,
        children: [],
      };
      item?.entries.push(entry);
      state.current = kind === 'if' ? undefined : new EntryReader(entry, keyword, this.model, this.setup.environment);
      return entry;
    };
    if (keyword.startsWith('end')) {
      if (`end${state.blocks.at(-1)?.entry.kind}` !== keyword)
        fail(`There is no open ${keyword.slice(3)} for this to close.`);
      state.blocks.pop();
    } else if (keyword.includes('config')) {
      const named = line.symbolName();
      if (!named.isDefined) this.model.defined.push(named);
      // What another architecture says of one of this one's symbols goes to a stand-in.
      const isTaken = this.isForeign && named.isDefined && !named.isForeign;
      const symbol = isTaken ? new KconfigSymbol(named.name, named.index, named.prefix) : named;
      symbol.isForeign = this.isForeign;
      open('config', symbol, line.spanFrom(start));
    } else if (keyword === 'choice') {
      const name = line.isAtEnd ? undefined : line.plainText('a name');
      const choice =
        name === undefined || this.isForeign ? new Choice(name) : memo(this.namedChoices, name, () => new Choice(name));
      if (choice.entries.length === 0 && !this.isForeign) this.model.choices.push(choice);
      open('choice', choice, name === undefined ? keywordSpan : line.spanFrom(start));
    } else if (keyword === 'if') {
      this.openIf(open('if', undefined, keywordSpan), line, state);
    } else {
      // The block opens even when its title is half typed, so that its end still matches.
      const entry =
        keyword === 'mainmenu' ? undefined : open(keyword === 'menu' ? 'menu' : 'comment', undefined, keywordSpan, '');
      const title = line.plainText('a title in quotes');
      if (entry) entry.prompt = title;
    }
  }

  private openIf(entry: Entry, line: LineReader, state: FileState): void {
    const around = state.surroundings;
    try {
      entry.dependencies = and(around.dependencies, line.expression(true));
    } finally {
      around.siblings.push(entry);
      state.blocks.push({ entry, inside: { ...around, dependencies: entry.dependencies, siblings: entry.children } });
    }
  }

  private readAssignment(text: string, firstWord: string): void {
    const [, name, operator = '', value = ''] = ASSIGNMENT.exec(text) ?? [];
    if (name !== undefined) return this.macros.assign(labelOf(this.macros.expand(name)), operator, value);
    const { isLinux } = this.model;
    const expanded = text.startsWith('$(') ? this.macros.expand(text) : text;
    // Linux has lines that stop the build when a probe fails.
    if (typeof expanded === 'string' ? expanded.trim() === '' : isLinux) return;
    if (STATEMENT_KEYWORDS.has(firstWord) || propertyKeywords().has(firstWord))
      fail(`"${firstWord}" is Zephyr's. Linux's Kconfig does not have it.`);
    const nearest = nearestNames(firstWord, [...propertyKeywords(isLinux), ...statementKeywords(isLinux)]);
    fail(
      `"${firstWord || text.charAt(0)}" is not a Kconfig keyword.${didYouMean(nearest) || ' Help text must be indented as far as its first line.'}`,
    );
  }

  private sourced(keyword: string, line: LineReader, { source }: Span): Source[] {
    const start = line.position;
    const pattern = line.plainText('a path in quotes');
    const span = line.spanFrom(start);
    line.expectEnd();
    const folder = keyword.endsWith('rsource') ? path.dirname(source.path) : this.setup.sourceTree;
    const found = (pattern === '' ? [] : expandGlob(this.files, folder, pattern)).flatMap((file) => {
      const generated = this.setup.generated.get(file);
      return generated === undefined
        ? (this.model.sources.get(file) ?? this.load(file) ?? [])
        : new Source('', generated);
    });
    if (source.path !== '') this.model.links.push({ span, files: found.map((each) => each.path).filter(Boolean) });
    if (found.some((each) => this.chain.includes(each))) fail(`${pattern} ends up sourcing itself.`);
    if (this.chain.length > LIMITS.includeDepth || this.model.links.length > LIMITS.includesPerInput)
      fail('There are too many sourced files.');
    if (found.length === 0 && !keyword.startsWith('o')) this.reportMissing(keyword, pattern, span);
    return this.isForeign ? found.filter((each) => !this.model.sources.has(each.path)) : found;
  }

  private reportMissing(keyword: string, pattern: string, span: Span): void {
    const isBeside = keyword === 'source' && this.files.isFile(path.resolve(path.dirname(span.source.path), pattern));
    if (this.model.isLinux) {
      const right = relativeWithSlashes(this.setup.sourceTree, path.resolve(path.dirname(span.source.path), pattern));
      const message = `There is no file ${pattern}.${isBeside ? ' A path starts at the top of the kernel tree.' : ''}`;
      const fix = isBeside ? sureFix(`Change to ${right}`, { span, text: `"${right}"` }) : undefined;
      return void this.model.problems.push({ kind: 'missing-source', message, span, fix, losesStructure: true });
    }
    const keywordStart = this.place?.start ?? 0;
    this.model.problems.push({
      kind: 'missing-source',
      message: `There is no file ${pattern}.${isBeside ? ' "source" starts at the top of Zephyr; "rsource" starts at this file.' : ''}`,
      span,
      fix: isBeside
        ? sureFix('Change to rsource', { span: span.source.span(keywordStart, keywordStart), text: 'r' })
        : undefined,
      losesStructure: true,
    });
  }

  private checkShieldName(name: string): void {
    const at = this.place && name !== name.trim() ? this.place.source.text.indexOf(`,${name})`, this.place.start) : -1;
    if (!this.place || at < 0) return;
    const span = this.place.source.span(at + 1, at + 1 + name.length);
    const message = `The space counts as part of the name, so this never matches the shield ${name.trim()}.`;
    this.model.problems.push({
      kind: 'oversight',
      message,
      span,
      fix: sureFix('Remove the space', { span, text: name.trim() }),
    });
  }
}
