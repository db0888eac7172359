// Reads a build's Kconfig files into a model, following their `source` lines.
import path from 'node:path';
import type { Conventions } from '../bindings/conventions';
import { sureFix } from '../text/edit';
import type { FileHost } from '../text/file-host';
import { LIMITS } from '../text/limits';
import { memo } from '../text/memo';
import { nearestNames } from '../text/nearest-name';
import { didYouMean } from '../text/phrases';
import type { SourceTrail } from '../text/search';
import { lineOf, Source, type Span } from '../text/source';
import { BadLine, fail } from './bad-line';
import { KCONFIGLIB, KERNEL_KCONFIG } from './dialect';
import { EntryReader, newEntry, type Surroundings } from './entry-reader';
import { and, YES } from './expression';
import { KCONFIG_LIMITS } from './limits';
import { LineReader, type Reading } from './line-reader';
import { labelOf, type DtFunctions } from './macro-text';
import { Macros } from './macros';
import { settleMembers } from './menus';
import { Choice, KconfigSymbol, Model, type Entry } from './model';
import { OpenFile } from './open-file';
import { Sourcing } from './sourcing';
import { textFunctions } from './text-functions';

/** What Zephyr's CMake, or the kernel's Makefile, hands to Kconfig. */
export interface KconfigSetup extends SourceTrail {
  /** What stands before a symbol's name in a fragment. */
  readonly prefix: string;
  /** The program that is built has symbols of its own, which we do not have. */
  readonly isPartial: boolean;
  /** It is asked for a variable that is not in `environment`. Where it gives undefined, what rests on that one is in doubt. */
  readonly otherVariable?: (name: string) => string | undefined;
  readonly shields: readonly string[];
  /** Without it, those of the latest release hold. */
  readonly follows?: Conventions;
  /** The kernel's own Kconfig reads these files. `foreignRoots` are those of the other architectures. */
  readonly linux?: { readonly foreignRoots: readonly string[] };
}

const ASSIGNMENT = /^(?=[\w$-])([\w-]*(?:\$\([^=]*\)[\w-]*)?)\s*(=|:=|\+=)\s*(.*)/s;
/** This many lines are read between two chances to pause. */
const STRIDE = 200;
/** A file and a problem count towards the limit as this many lines. */
const [PARTS_PER_FILE, PARTS_PER_PROBLEM] = [10, 200];

/** Reads a build's Kconfig files. It yields often, so that the caller can answer requests in between. */
export function* readKconfig(
  setup: KconfigSetup,
  files: FileHost,
  load: (file: string) => Source | undefined,
  hardware: DtFunctions,
): Generator<void, Model> {
  const reader = new TreeReader(setup, files, load, hardware);
  const { sourceTree, environment, generated } = setup;
  files.searcher?.follow({ root: setup.root, sourceTree, environment, generated });
  const root = load(setup.root);
  const obstacle = root ? undefined : files.obstacleAt(setup.root);
  if (root) yield* reader.readTree(root, reader.model.top);
  if (obstacle !== undefined) {
    const span = new Source(setup.root, '').span(0, 0);
    reader.model.problems.push({
      kind: 'missing-source',
      message: `This file ${obstacle}.`,
      span,
      losesStructure: true,
    });
  }
  files.searcher?.follow();
  reader.model.choices.forEach(settleMembers);
  reader.isForeign = true;
  for (const file of setup.linux?.foreignRoots ?? []) {
    const source = reader.model.sources.has(file) ? undefined : load(file);
    if (source) yield* reader.readTree(source, []);
  }
  return reader.model;
}

class TreeReader implements Reading {
  readonly model: Model;
  readonly macros: Macros;
  /** It is set while other architectures are read, which only adds the names that are theirs alone. */
  isForeign = false;
  private readonly sourcing: Sourcing;
  private readonly namedChoices = new Map<string, Choice>();
  /** Each was sourced by the one before it. */
  private readonly chain: OpenFile[] = [];
  private parts = 0;
  private characters = 0;

  constructor(
    private readonly setup: KconfigSetup,
    files: FileHost,
    load: (file: string) => Source | undefined,
    readonly hardware: DtFunctions,
  ) {
    this.model = new Model(setup.prefix, setup.isPartial, setup.linux ? KERNEL_KCONFIG : KCONFIGLIB);
    this.sourcing = new Sourcing(setup, files, load, this.model);
    const functions = textFunctions(setup.shields);
    const contains = functions.get('shields_list_contains');
    functions.set('shields_list_contains', ([name = '']) => contains?.([this.shieldNamed(name)]));
    functions.set('filename', () => path.relative(setup.sourceTree, this.place?.source.path ?? ''));
    functions.set('lineno', () => this.place && String(lineOf(this.place)));
    for (const name of ['warning-if', 'error-if'])
      functions.set(name, ([condition, message = '']) => (condition === 'y' ? fail(message) : ''));
    this.macros = new Macros(setup, functions, this.model.dialect);
  }

  private get place(): Span | undefined {
    return this.chain.at(-1)?.place;
  }

  *readTree(root: Source, siblings: Entry[]): Generator<void, void> {
    this.open(root, { dependencies: YES, visibility: YES, siblings, depth: 0 });
    for (let file; (file = this.chain.at(-1));) {
      yield;
      try {
        this.advance(file);
      } catch (error) {
        if (!(error instanceof BadLine)) throw error;
        this.giveUp(file, error);
      }
    }
  }

  /** Reads a stretch of the file, or opens the next one that it sources. */
  private advance(file: OpenFile): void {
    if (file.sourced) return this.openSourced(file, file.sourced);
    for (let count = 0; count < STRIDE && !file.sourced; count++) {
      const line = file.lines.next();
      if (!line) return this.close(file);
      const reader = new LineReader(this, file.source, (file.line = line));
      try {
        this.readLine(reader, file);
      } finally {
        this.parts += 1 + reader.operands;
      }
      this.checkSize();
    }
  }

  private checkSize(): void {
    const { parts, characters, symbols } = KCONFIG_LIMITS;
    if (this.parts > parts || this.characters > characters || this.model.symbols.size > symbols)
      fail('There is too much Kconfig for one build.', 'all');
  }

  private open(source: Source, outside: Surroundings): void {
    this.model.sources.set(source.path, source);
    this.chain.push(new OpenFile(source, outside));
    this.characters += source.text.length;
  }

  private openSourced(file: OpenFile, sourced: Iterator<Source, void>): void {
    file.sourced = undefined;
    const { value: source } = sourced.next();
    if (!source) return;
    file.sourced = sourced;
    this.parts += PARTS_PER_FILE;
    this.checkSize();
    if (this.chain.some((each) => each.source === source))
      fail(`${path.basename(source.path)} ends up sourcing itself.`);
    if (this.chain.length > LIMITS.includeDepth)
      fail(`Files are sourced more than ${LIMITS.includeDepth} deep.`, 'all');
    if (!this.isForeign || !this.model.sources.has(source.path)) this.open(source, file.surroundings);
  }

  private close(file: OpenFile): void {
    file.finishEntry();
    this.chain.pop();
    for (const { kind, span } of file.blocks.map(({ entry }) => entry)) {
      const message = `This ${kind} has no end${kind} in its file.`;
      this.model.problems.push({ kind: 'syntax', message, span, losesStructure: true });
    }
  }

  private giveUp(file: OpenFile, { message, loses }: BadLine): void {
    const { chain, model } = this;
    const item = file.current?.entry.item;
    if (item?.kind === 'symbol') item.isInDoubt = true;
    this.parts += PARTS_PER_PROBLEM;
    const isAll = loses === 'all' || this.parts > KCONFIG_LIMITS.parts;
    if (loses === 'line' && !isAll && ++file.badLines < KCONFIG_LIMITS.badLinesPerFile)
      return void model.problems.push({ kind: 'syntax', message, span: file.place, losesStructure: !item });
    model.problems.push({
      kind: 'syntax',
      message: `${message} ${isAll ? 'Nothing after this line is checked.' : 'The rest of this file is not checked.'}`,
      span: file.place,
      through: chain
        .slice(0, -1)
        .map(({ place }) => place)
        .reverse(),
      losesStructure: true,
    });
    for (const each of chain.splice(isAll ? 0 : -1)) each.finishEntry();
  }

  private readLine(reader: LineReader, file: OpenFile): void {
    const { dialect, problems } = this.model;
    const firstWord = reader.keyword() ?? '';
    const known = dialect.keywords.get(firstWord);
    // The table's copy of a word is compared much faster than a piece of the line.
    const keyword = known?.word ?? firstWord;
    const { source, line } = file;
    if (known?.isProperty) {
      if (file.current) return file.current.read(known, reader, file.lines);
      const isAfterBadLine = problems.at(-1)?.losesStructure && problems.at(-1)?.span.source === source;
      if (!isAfterBadLine) fail(`"${keyword}" belongs below a config, a choice or a menu.`);
      if (keyword === 'help') file.lines.help();
    } else if (known) {
      file.finishEntry();
      if (keyword.endsWith('source')) return void (file.sourced = this.sourcing.filesOf(keyword, reader));
      this.readStatement(keyword, reader, file);
      reader.expectEnd();
    } else {
      // A misspelt `config` must not hand its lines to the entry above.
      const above = file.current?.entry.span.start;
      const isOutdented =
        above !== undefined &&
        !ASSIGNMENT.test(line.text) &&
        !line.text.startsWith('$(') &&
        source.indentationAt(line.start) === source.indentationAt(above);
      if (isOutdented) file.finishEntry();
      this.readAssignment(line.text, keyword);
    }
  }

  private readStatement(keyword: string, line: LineReader, file: OpenFile): void {
    const start = line.position;
    if (keyword.includes('config')) {
      const symbol = this.toDefine(line.symbolName());
      this.begin(newEntry('config', symbol, line.spanFrom(start)), keyword, file);
    } else if (keyword.startsWith('end')) {
      if (file.blocks.at(-1)?.entry.kind !== keyword.slice(3))
        fail(`There is no open ${keyword.slice(3)} for this to close.`);
      file.blocks.pop();
    } else if (keyword === 'mainmenu') {
      line.plainText('a title in quotes');
    } else if (keyword === 'comment') {
      this.readTitle(this.begin(newEntry('comment', undefined, line.spanFrom(0)), keyword, file), line);
    } else {
      this.openBlock(keyword, line, file);
    }
  }

  private toDefine(named: KconfigSymbol): KconfigSymbol {
    if (!named.isDefined) this.model.defined.push(named);
    // What another architecture says of one of this one's symbols goes to a stand-in.
    const isTaken = this.isForeign && named.isDefined && !named.isForeign;
    const symbol = isTaken ? new KconfigSymbol(named.name, named.index, named.prefix) : named;
    symbol.isForeign = this.isForeign;
    return symbol;
  }

  /** A block opens even when its line is half typed, so that its end still matches. */
  private openBlock(keyword: string, line: LineReader, file: OpenFile): void {
    const around = file.surroundings;
    if (around.depth >= LIMITS.nesting) fail(`Blocks are nested more than ${LIMITS.nesting} deep.`, 'file');
    const keywordSpan = line.spanFrom(0);
    const children: Entry[] = [];
    if (keyword === 'menu') {
      this.readTitle(this.begin(newEntry('menu', undefined, keywordSpan, children), keyword, file, children), line);
    } else if (keyword === 'choice') {
      const start = line.position;
      const name = line.isAtEnd ? undefined : line.plainText('a name');
      const choice =
        name === undefined || this.isForeign ? new Choice(name) : memo(this.namedChoices, name, () => new Choice(name));
      if (choice.entries.length === 0 && !this.isForeign) this.model.choices.push(choice);
      const span = name === undefined ? keywordSpan : line.spanFrom(start);
      this.begin(newEntry('choice', choice, span, children), keyword, file, children);
    } else {
      const entry = newEntry('if', undefined, keywordSpan, children);
      try {
        entry.dependencies = and(around.dependencies, line.expression(true));
      } finally {
        around.siblings.push(entry);
        const { dependencies } = entry;
        const inside = { dependencies, visibility: around.visibility, siblings: children, depth: around.depth + 1 };
        file.blocks.push({ entry, inside });
      }
    }
  }

  private begin(entry: Entry, keyword: string, file: OpenFile, children?: Entry[]): Entry {
    file.current = new EntryReader(entry, keyword, this.model, this.setup, children);
    return entry;
  }

  private readTitle(entry: Entry, line: LineReader): void {
    // One that is half typed is still a heading.
    entry.prompt = '';
    entry.prompt = line.plainText('a title in quotes');
  }

  private readAssignment(text: string, firstWord: string): void {
    const [, name, operator = '', value = ''] = ASSIGNMENT.exec(text) ?? [];
    if (name !== undefined) return this.macros.assign(labelOf(this.macros.expand(name)), operator, value);
    const { keywords, hasProbes } = this.model.dialect;
    const expanded = text.startsWith('$(') ? this.macros.expand(text) : text;
    // Linux has lines that stop the build when a probe fails.
    if (typeof expanded === 'string' ? expanded.trim() === '' : hasProbes) return;
    if (KCONFIGLIB.keywords.has(firstWord)) fail(`"${firstWord}" is Zephyr's. Linux's Kconfig does not have it.`);
    const nearest = nearestNames(firstWord, keywords.keys());
    fail(
      `"${firstWord || text.charAt(0)}" is not a Kconfig keyword.${didYouMean(nearest) || ' Help text must be indented as far as its first line.'}`,
    );
  }

  private shieldNamed(name: string): string {
    if (name === name.trim() || this.setup.follows?.('trimsShieldNames') !== false) return name.trim();
    const { place } = this;
    const at = place?.source.text.indexOf(`,${name})`, place.start) ?? -1;
    if (!place || at < 0) return name;
    const span = place.source.span(at + 1, at + 1 + name.length);
    const message = `The space counts as part of the name, so this never matches the shield ${name.trim()}.`;
    this.model.problems.push({
      kind: 'oversight',
      message,
      span,
      fix: sureFix('Remove the space', { span, text: name.trim() }),
    });
    return name;
  }
}
