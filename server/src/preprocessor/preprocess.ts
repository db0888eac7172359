import path from 'node:path';
import type { SyntaxProblem } from '../syntax/problem';
import type { FileHost } from '../text/file-host';
import { LIMITS } from '../text/limits';
import { Source, type Span } from '../text/source';
import { Condition } from './condition';
import { DefinedMacros } from './defined-macros';
import { Expander, Expansion, type TextInput } from './expander';
import { IncludeLog } from './include-log';
import { findInclude, searchFolders, type Include } from './include-search';
import { Lexer, placeOf, spell, type Token } from './lexer';
import { Macro } from './macro';
import type { MappedText } from './mapped-text';
import { OpenFile } from './open-file';
import { Output } from './output';

/** What one input file leaves for the next. */
export interface PreprocessorState {
  readonly macros: DefinedMacros;
  readonly includedOnce: ReadonlySet<string>;
  readonly counter: number;
}

interface Preprocessed {
  readonly output: MappedText;
  readonly state: PreprocessorState;
  readonly sources: ReadonlySet<Source>;
  readonly includes: readonly Include[];
  readonly problems: readonly SyntaxProblem[];
  /** The branches of conditionals that were not taken. */
  readonly inactive: readonly Span[];
}

export interface SearchScope {
  readonly files: FileHost;
  readonly includePaths: readonly string[];
}

const PLAIN_PARAMETERS = /\([\w \t,.]*(?:\\\r?\n[\w \t,.]*){0,100}\)/y;
const guards = new WeakMap<Source, string | undefined>();

/** `defines` are given as on a command line, `NAME` or `NAME=VALUE`. */
export function initialState(defines: readonly string[]): PreprocessorState {
  const macros = new DefinedMacros();
  for (const define of ['__STDC__', '__STDC_HOSTED__', '__ASSEMBLER__', ...defines]) {
    const source = new Source('', define.includes('=') ? define.replace('=', ' ') : `${define} 1`);
    const name = new Lexer(source).next();
    if (name) macros.set(name.text, new Macro(name.text, placeOf(name)));
  }
  return { macros, includedOnce: new Set(), counter: 0 };
}

/** Does what `gcc -E -x assembler-with-cpp` does, and carries on after an error. `state` is left as it is. */
export function preprocess(source: Source, state: PreprocessorState, scope: SearchScope, from = 0): Preprocessed {
  return new Preprocessor(state, scope).run(source, from);
}

function hasParameterList({ source, end }: Token): boolean {
  PLAIN_PARAMETERS.lastIndex = end;
  if (PLAIN_PARAMETERS.test(source.text)) return true;
  const list = new Lexer(source, end + 1).restOfLine();
  return list.find(({ kind, text }) => kind !== 'name' && text !== ',' && text !== '...')?.text === ')';
}

class Preprocessor implements TextInput {
  private readonly macros: DefinedMacros;
  private readonly includedOnce: Set<string>;
  private readonly expansion: Expansion;
  private readonly stack: OpenFile[] = [];
  private readonly log: IncludeLog;
  private readonly problems: SyntaxProblem[] = [];
  private readonly inactive: Span[] = [];

  constructor(
    state: PreprocessorState,
    private readonly scope: SearchScope,
  ) {
    this.macros = new DefinedMacros(state.macros);
    this.includedOnce = new Set(state.includedOnce);
    this.log = new IncludeLog(scope.files, this.problems);
    this.expansion = new Expansion(this.macros, this.problems);
    this.expansion.counter = state.counter;
  }

  run(source: Source, from: number): Preprocessed {
    const output = new Output();
    const expander = new Expander(this.expansion, [], this);
    this.log.sources.add(source);
    this.enter(source, from);
    for (let item; (item = expander.next());) {
      output.write(item);
      if (item.kind === 'padding' || !expander.isAtInput) continue;
      const lexer = output.isCopying ? this.stack.at(-1)?.lexer : undefined;
      if (lexer?.skipPlainText(this.macros.smallInitials)) output.copyUpTo(lexer.offset);
      if (output.length <= LIMITS.preprocessedCharacters) continue;
      this.log.stop(
        `From here on, the preprocessed input passes ${LIMITS.preprocessedCharacters} characters.`,
        (this.stack.length > 1 ? this.log.outermost : undefined) ?? placeOf(item),
      );
      break;
    }
    const last = this.problems[LIMITS.syntaxErrors];
    if (last) {
      const message = `The input has more than ${LIMITS.syntaxErrors} mistakes, so the rest is not read.`;
      this.problems.splice(0, Infinity, { message, span: last.span, losesStructure: true });
    }
    const { macros, includedOnce, problems, inactive } = this;
    const { sources, includes } = this.log;
    const state = { macros, includedOnce, counter: this.expansion.counter };
    return { output: output.finish(), state, sources, includes, problems, inactive };
  }

  private enter(source: Source, from = 0): void {
    const guard = guards.get(source);
    if (this.includedOnce.has(source.path) || (guard && this.macros.get(guard))) return;
    if (this.log.admits(source)) this.stack.push(new OpenFile(source, this.problems, from));
  }

  acceptParenthesis(): boolean {
    return this.stack.at(-1)?.lexer.accept('(') === true;
  }

  next(): Token | undefined {
    for (let file; this.problems.length <= LIMITS.syntaxErrors && (file = this.stack.at(-1));) {
      const token = file.lexer.next();
      if (!token) {
        file.close();
        guards.set(file.source, file.guard);
        this.stack.pop();
        continue;
      }
      if (token.gap === '\n') file.noteLine();
      if (token.gap === '\n' && token.text === '#' && this.directive(file, token)) continue;
      if (file.isActive) return token;
      file.lexer.skipLine();
    }
    return undefined;
  }

  /** False for a line such as `#address-cells = <1>;`, which assembler mode passes on as text. */
  private directive(file: OpenFile, hash: Token): boolean {
    if (file.isActive && this.skipsSeries(file, hash)) return true;
    const name = file.lexer.nextOnLine();
    const span = file.source.span(hash.start, (name ?? hash).end);
    const wasActive = file.isActive;
    const isKnown =
      !name ||
      (name.text !== 'define' && this.conditional(file, name.text, span)) ||
      !file.isActive ||
      this.command(file, name.text, span);
    if (isKnown) file.lexer.skipLine();
    else file.lexer.rewindTo(name);
    if (isKnown && wasActive && name?.text === 'define') this.readDefines(file);
    if (wasActive && !file.isActive) file.inactiveFrom = file.lexer.offset;
    if (!wasActive && file.isActive) this.inactive.push(file.source.span(file.inactiveFrom, hash.start));
    return isKnown;
  }

  /** Most of a header is one `#define` after another, and those need no tokens. It stops now and then, for a series. */
  private readDefines(file: OpenFile): void {
    const { lexer, source } = file;
    for (let count = 0, end; count < 32 && (end = this.macros.takeDefine(source, lexer.offset)); count++) {
      lexer.offset = end;
      lexer.skipLine();
    }
  }

  private skipsSeries(file: OpenFile, hash: Token): boolean {
    if (hash.start < file.seriesFrom) return false;
    const { end, isTaken } = this.macros.takeSeries(file.source, hash.start);
    file.seriesFrom = end;
    if (isTaken) file.lexer.offset = end;
    return isTaken;
  }

  private conditional(file: OpenFile, name: string, span: Span): boolean {
    const holds = (): boolean =>
      new Condition(file.lexer.restOfLine(), this.expansion, (header) => this.has(header, file)).holds(span);
    if (name === 'if') file.openConditional(span, holds);
    else if (name === 'elif') file.nextBranch(span, holds);
    else if (name === 'else') file.nextBranch(span);
    else if (name === 'endif') file.closeConditional(span);
    else if (/^(el)?ifn?def$/.test(name)) {
      const macro = file.lexer.nextOnLine();
      const test = (): boolean =>
        this.isMacroName(macro, span) && (this.macros.get(macro.text) === undefined) === name.endsWith('ndef');
      if (name.startsWith('el')) file.nextBranch(span, test);
      else file.openConditional(span, test, name === 'ifndef' ? macro?.text : undefined);
    } else return false;
    return true;
  }

  private command(file: OpenFile, name: string, span: Span): boolean {
    if (name === 'define' || name === 'undef') {
      const macro = file.lexer.nextOnLine();
      if (!this.isMacroName(macro, span)) return true;
      if (name === 'define') this.define(macro);
      else this.macros.delete(macro.text);
    } else if (name === 'include' || name === 'include_next') {
      this.include(file, span, name === 'include_next');
    } else if (name === 'pragma') {
      if (file.lexer.nextOnLine()?.text === 'once') this.includedOnce.add(file.source.path);
    } else if (name === 'error') {
      const message = `#error ${spell(file.lexer.restOfLine())}`;
      this.problems.push({ message, span, losesStructure: true, unless: 'another-board' });
    } else {
      // cpp passes `# 12 "file"` on, and both devicetree parsers take it for a line marker.
      if (/^\d+$/.test(name)) return file.lexer.nextOnLine()?.kind === 'string';
      return name === 'warning' || name === 'line' || name === 'ident';
    }
    return true;
  }

  private isMacroName(token: Token | undefined, directive: Span): token is Token {
    if (token?.kind === 'name') return true;
    this.problems.push({ message: 'Expected the name of a macro.', span: token ? placeOf(token) : directive });
    return false;
  }

  private define(name: Token): void {
    const span = placeOf(name);
    if (name.source.text[name.end] === '(' && !hasParameterList(name)) {
      const message = `A "(" right after ${name.text} starts a list of parameter names. Put a space before a value.`;
      this.problems.push({ message, span, losesStructure: true });
    }
    this.macros.set(name.text, new Macro(name.text, span));
  }

  private include(file: OpenFile, directive: Span, isNext: boolean): void {
    const written = file.lexer.restOfLine();
    const include = this.find(written[0]?.kind === 'name' ? this.expansion.expandAll(written) : written, file, isNext);
    if (!include) {
      const unless = written[0]?.kind === 'name' ? 'another-board' : undefined;
      this.problems.push({
        message: '#include takes <a/file> or "a/file".',
        span: directive,
        losesStructure: true,
        unless,
      });
      return;
    }
    const source = this.log.readText(
      include,
      this.stack.map((each) => each.source),
    );
    if (source) this.enter(source);
  }

  private has(header: Token[], file: OpenFile): boolean {
    return this.find(header, file, false)?.file !== undefined;
  }

  private find(header: readonly Token[], { source }: OpenFile, isNext: boolean): Include | undefined {
    const [first] = header;
    const last = first?.kind === 'string' ? first : header.find((token) => token.text === '>');
    if (!first || !last || (first.kind !== 'string' && first.text !== '<')) return undefined;
    const name = spell(header.slice(0, header.indexOf(last) + 1)).slice(1, -1);
    const span = first.call ?? last.call ?? source.span(first.start + 1, last.end - 1);
    const { files, includePaths } = this.scope;
    const folders = isNext
      ? includePaths.slice(includePaths.findIndex((folder) => path.resolve(folder, name) === source.path) + 1)
      : searchFolders(source, first.kind === 'string', includePaths);
    return findInclude(files, name, span, folders);
  }
}
