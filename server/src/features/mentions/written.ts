/** Lists the names in a file's own text, without a build. */
import { addressOfPath, type Address } from '../../devicetree/draft';
import type { Word } from '../../devicetree/statements';
import { Lexer, placeOf, type Token } from '../../preprocessor/lexer';
import { Macro } from '../../preprocessor/macro';
import { memo } from '../../text/memo';
import type { Source, Span } from '../../text/source';
import { DIRECTIVE } from '../cursor/place';
import { inside, stepsOf, type Mention } from './mention';

/** These are the names in a file's own text. Unlike the tree, it has every `#if` branch and the bodies of macros. */
interface Written {
  readonly mentions: Mention[];
  /** Every identifier, since any may be a macro. */
  readonly words: Word[];
  /** These are the parameters of macros, and their uses in the bodies. */
  readonly parameters: Word[];
  readonly macros: Map<string, Macro[]>;
  readonly includes: (Word & { readonly isQuoted: boolean })[];
  /** Each runs from an `#if` to its `#endif`, and has the names that its conditions test. */
  readonly conditionals: { readonly span: Span; readonly names: readonly string[] }[];
}

const GAP = String.raw`(?:\s|\\(?=\r?\n)|/\*(?:[^*]|\*(?!/))*\*/|//.*(?=\r?\n))*`;
const REFERENCE = new RegExp(String.raw`&(?:([A-Za-z_]\w*)|\{([^\s{}<>;]*)\}?)(?=(${GAP}\{)?)`, 'y');
const NAME = new RegExp(String.raw`([\w,.+*#?@-]+)(?=(:|${GAP}(?:[{;]|=(?!=))|[ \t]*(?:\r?\n|$))?)`, 'y');
const KEYWORD = new RegExp(String.raw`/(?:([a-z][\w-]*)/|(?=${GAP}\{))`, 'y');
const INCLUDE = /[ \t]*(?:<([^>\r\n]+)>|"([^"\r\n]+)")/y;

const known = new WeakMap<Source, Written>();

export function writtenIn(source: Source): Written {
  return memo(known, source, () => new FileReader(source).read());
}

function matchAt(pattern: RegExp, { source, start }: Span): RegExpExecArray | null {
  pattern.lastIndex = start;
  return pattern.exec(source.text);
}

class FileReader {
  private readonly written: Written = {
    mentions: [],
    words: [],
    parameters: [],
    macros: new Map(),
    includes: [],
    conditionals: [],
  };
  private readonly statements = new StatementReader(this.written);
  private readonly open: { start: number; names: string[]; blocks: StatementReader['blocks'] }[] = [];

  constructor(private readonly source: Source) {}

  read(): Written {
    const lexer = new Lexer(this.source);
    for (let token; (token = lexer.next());) {
      const opensLine = token.gap === '\n' && token.text === '#';
      if (opensLine && DIRECTIVE.test(this.source.text.slice(token.start, token.start + 40)))
        this.directive(token, lexer.restOfLine());
      else this.statements.add(token);
    }
    return this.written;
  }

  private directive(hash: Token, [keyword, ...rest]: Token[]): void {
    const { source, written, statements, open } = this;
    if (!keyword || /^(pragma|error|warning)$/.test(keyword.text)) return;
    if (keyword.text === 'define') return this.define(rest);
    const [whole, angled, quoted] =
      (keyword.text === 'include' && matchAt(INCLUDE, source.span(keyword.end, keyword.end))) || [];
    const text = angled ?? quoted;
    if (whole !== undefined && text !== undefined) {
      const end = keyword.end + whole.length - 1;
      return void written.includes.push({ text, span: source.span(end - text.length, end), isQuoted: !angled });
    }
    const names = rest.filter((token) => token.kind === 'name' && token.text !== 'defined');
    for (const name of names) written.words.push({ text: name.text, span: placeOf(name) });
    if (keyword.text.startsWith('if')) open.push({ start: hash.start, names: [], blocks: statements.blocks });
    const conditional = /^(if|el|endif)/.test(keyword.text) ? open.at(-1) : undefined;
    if (!conditional) return;
    for (const name of names) conditional.names.push(name.text);
    // Each branch may open the same block in its own way.
    if (keyword.text.startsWith('el')) statements.blocks = conditional.blocks;
    if (keyword.text !== 'endif') return;
    open.pop();
    written.conditionals.push({ span: source.span(conditional.start, keyword.end), names: conditional.names });
  }

  private define([name]: Token[]): void {
    if (name?.kind !== 'name') return;
    const { written } = this;
    const macro = new Macro(name.text, placeOf(name));
    memo(written.macros, name.text, () => []).push(macro);
    written.words.push({ text: name.text, span: macro.span });
    const { parameters = [], body } = macro.definition;
    const reader = new StatementReader(written, parameters);
    for (const token of body) reader.add(token);
  }
}

interface OpenBlock {
  readonly address: Address | undefined;
  readonly outer: OpenBlock | undefined;
}

/** Tells what each name is from the punctuation around it, so a mistake costs no more than its own statement. */
class StatementReader {
  blocks: OpenBlock | undefined;
  private heading: Address | undefined;
  private property: string | undefined;
  private keyword: string | undefined;
  private parentheses = 0;
  private readTo = 0;

  /** `parameters` is given for the body of a macro. */
  constructor(
    private readonly written: Written,
    private readonly parameters?: readonly string[],
  ) {}

  add(token: Token): void {
    const { text, kind } = token;
    if (kind === 'name')
      this.written[this.parameters?.includes(text) ? 'parameters' : 'words'].push({ text, span: placeOf(token) });
    if (token.start < this.readTo) return;
    if (text === '{') this.blocks = { address: this.heading, outer: this.blocks };
    if (text === '}') this.blocks = this.blocks?.outer;
    if (text === '{' || text === '}' || text === ';') this.endStatement();
    else if (text === '(') this.parentheses++;
    else if (text === ')') this.parentheses = Math.max(0, this.parentheses - 1);
    else if (text === '&') this.reference(token);
    else if (text === '/') this.slash(token);
    else if (kind === 'string') this.string(token);
    else if (this.property === undefined || token.gap === '\n') this.name(token);
  }

  private endStatement(): void {
    this.heading = this.property = this.keyword = undefined;
    this.parentheses = 0;
  }

  private reference(token: Token): void {
    const [whole, label, path, opensBlock] = matchAt(REFERENCE, token) ?? [];
    if (whole === undefined) return;
    this.readTo = token.start + whole.length;
    const role = opensBlock ? 'extension' : this.keyword === 'delete-node' ? 'deletion' : 'use';
    const span = token.source.span(token.start, this.readTo);
    if (opensBlock) this.heading = path === undefined ? [whole] : addressOfPath(path);
    if (label !== undefined) this.note({ kind: 'label', role, text: label, span: inside(span, 1, 0) });
    else if (path?.startsWith('/'))
      for (const step of stepsOf(path, inside(span, 2, whole.endsWith('}') ? 1 : 0), role)) this.note(step);
  }

  private slash(token: Token): void {
    const [whole, keyword] = matchAt(KEYWORD, token) ?? [];
    if (whole === undefined) return;
    this.readTo = token.start + whole.length;
    this.keyword = keyword;
    if (keyword !== undefined) return;
    this.heading = ['/'];
    this.note({ kind: 'node', role: 'definition', text: '/', span: placeOf(token), address: this.heading });
  }

  private string(token: Token): void {
    const { property, keyword } = this;
    const word = { text: token.text.slice(1, -1), span: inside(placeOf(token), 1, 1) };
    this.keyword = undefined;
    if (keyword === 'include' || keyword === 'incbin') this.written.includes.push({ ...word, isQuoted: true });
    else if (property !== undefined)
      this.note({ ...word, kind: 'string', role: 'use', address: this.blocks?.address, property });
  }

  private name(token: Token): void {
    const [, text, following] = matchAt(NAME, token) ?? [];
    if (text === undefined) return;
    const next = following?.at(-1);
    const isAlone = following !== undefined && this.parentheses === 0 && !this.parameters;
    // In a value, only what plainly starts a statement counts. The `;` before it is missing.
    if (this.property !== undefined && next !== '{' && next !== '=' && !(next === ':' && isAlone)) return;
    this.readTo = token.start + text.length;
    this.property = undefined;
    const span = token.source.span(token.start, this.readTo);
    const owner = this.blocks?.address;
    const child = owner && [...owner, text];
    if (next === ':') this.note({ kind: 'label', role: 'definition', text, span });
    else if (next === '{') this.note({ kind: 'node', role: 'definition', text, span, address: (this.heading = child) });
    else if (this.keyword === 'delete-node') this.note({ kind: 'node', role: 'deletion', text, span, address: child });
    else if (next === '=' || (/^[A-Za-z#]/.test(text) && (next === ';' || isAlone))) {
      const role = this.keyword === 'delete-property' ? 'deletion' : 'definition';
      this.note({ kind: 'property', role, text, span, address: owner });
      if (next === '=') this.property = text;
    }
  }

  /** In a macro, a name that holds a parameter or is pasted to one is only a pattern. */
  private note(mention: Mention): void {
    const { text, span } = mention;
    const isPattern =
      this.parameters &&
      (this.parameters.includes(text) ||
        text.includes('##') ||
        /^\s*##/.test(span.source.text.slice(span.end, span.end + 20)));
    if (!isPattern) this.written.mentions.push(mention);
  }
}
