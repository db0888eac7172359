import { insertAfter, insertBefore, possibleFix, remove, sureFix } from '../../text/edit';
import { LIMITS } from '../../text/limits';
import { textOf, type Span } from '../../text/source';
import {
  spellReference,
  type Assignment,
  type Block,
  type Reference,
  type Statement,
  type ValuePart,
  type Word,
} from '../statements';
import { checkNodeName, checkPropertyName } from './names';
import { Abandoned, IN_QUOTES, trimmed, type Scanner } from './scanner';
import { reportMissing, ValueReader, type ReadBinary } from './values';

/** Wider than what is legal, so that `my-led:` is reported as a bad label and not as a broken statement. */
export const LOOSE_LABEL = /[\w.-]+(?=:)/y;
export const NAME = /\\?[\w,.+*#?@-]+/y;
const ROOT = /\/(?=\s*\{)/y;
export const TOO_DEEP = `Nodes nest more than ${LIMITS.nesting} levels deep.`;
const VALUE_START = /[<"[&\d]|\/bits\//y;
const SKIPPABLE = new RegExp(String.raw`"${IN_QUOTES}"|\\"|[\w,.+#@-]+|[^]`, 'y');

const NO_PARTS: readonly ValuePart[] = [];

interface Heading {
  readonly start: number;
  readonly labels: readonly Word[];
  readonly name: Word;
  readonly reference?: Reference;
  readonly omitIfUnreferenced?: boolean;
}

/** Reads nodes and what is inside them. After a mistake it goes on with the next statement. */
export class BlockReader {
  /** Set when the text ended inside a block. */
  ranOut = false;
  private depth = 0;

  /** `trustsIndentation` ends a block where its indentation ends, which finds the one that lacks its brace. */
  constructor(
    private readonly scanner: Scanner,
    private readonly readBinary: ReadBinary,
    private readonly trustsIndentation: boolean,
  ) {}

  /** The heading of `/ {` or `&reference {`. */
  outerHeading(start: number, labels: readonly Word[]): Heading | undefined {
    const reference = this.scanner.reference();
    const name = reference ? { text: spellReference(reference), span: reference.span } : this.scanner.word(ROOT);
    return name && { start, labels, name, reference };
  }

  /** From the opening brace through `};`. */
  block(heading: Heading): Block {
    const { scanner } = this;
    if (this.depth >= LIMITS.nesting) scanner.stop(TOO_DEEP);
    if (!scanner.accept('{')) reportMissing(scanner, ' {', `after ${heading.name.text}`);
    const open = scanner.previousEnd - 1;
    const statements: Statement[] = [];
    let hasGap = false;
    let isClosed = false;
    const problemsBefore = scanner.problems.length;
    this.depth++;
    while (
      scanner.next !== '' &&
      !(this.trustsIndentation && this.isOutdented(heading)) &&
      !(isClosed = scanner.accept('}'))
    ) {
      const statement = this.statement();
      if (statement) statements.push(statement);
      hasGap ||= statement === undefined;
    }
    this.depth--;
    if (scanner.dialect === 'dtc' && isClosed && scanner.problems.length === problemsBefore)
      this.checkOrder(statements);
    isClosed ||= this.trustsIndentation && this.reportsLostBrace();
    const body = isClosed ? scanner.spanFrom(open) : this.reportUnclosed(heading, open);
    if (isClosed && !scanner.accept(';')) this.reportMissingSemicolon();
    const { labels, name, reference, omitIfUnreferenced = false } = heading;
    const span = scanner.spanFrom(heading.start);
    return {
      kind: 'block',
      labels,
      name,
      reference,
      omitIfUnreferenced,
      statements: trimmed(statements),
      span,
      body,
      isClosed,
      hasGap,
    };
  }

  /** Nothing for one that could not be read. Always moves on. */
  statement(): Statement | undefined {
    const start = this.scanner.offset;
    try {
      this.scanner.countStatement();
      return this.readStatement(start);
    } catch (error) {
      if (!(error instanceof Abandoned)) throw error;
      if (this.scanner.offset === start && !this.scanner.at(';') && !this.scanner.at('{')) this.scanner.word(SKIPPABLE);
      this.skipStatement();
      return undefined;
    }
  }

  skipStatement(): void {
    const { scanner } = this;
    for (let depth = 0; !scanner.isAtEnd;) {
      if (depth === 0 && (scanner.accept(';') || scanner.isPastStatement)) return;
      if (scanner.at('{')) {
        if (depth++ === 0) this.noteLostStructure();
      } else if (scanner.at('}')) depth--;
      scanner.word(SKIPPABLE);
    }
  }

  endStatement(): void {
    if (!this.scanner.accept(';')) reportMissing(this.scanner, ';', 'at the end of the statement');
  }

  /** dtc wants a node's properties before its children. */
  private checkOrder(statements: readonly Statement[]): void {
    const isChild = ({ kind }: Statement): boolean => kind === 'block' || kind === 'delete-node';
    const at = statements.findIndex(isChild);
    const child = statements[at];
    const late = child && statements.find((each, index) => index > at && !isChild(each));
    if (!late || !('name' in late) || !('name' in child)) return;
    const { source, start } = child.span;
    const moved = `${textOf(late.span)}${source.lineEnding}${source.indentationAt(start)}`;
    this.scanner.report(
      `Properties come before child nodes. Move ${late.name.text} above ${child.kind === 'block' ? '' : '/delete-node/ '}${child.name.text}.`,
      late.name.span,
      late.span.source === source
        ? sureFix('Move it up', insertBefore(source.span(start, start), moved), remove(late.span))
        : undefined,
    );
  }

  private readStatement(start: number): Statement | undefined {
    const { scanner } = this;
    if (scanner.accept(';')) {
      scanner.report('This ";" ends nothing.', scanner.lastSpan, sureFix('Remove ";"', remove(scanner.lastSpan)));
      return undefined;
    }
    if (scanner.next === '/') {
      if (scanner.accept('/delete-node/')) return this.deletion('delete-node', start);
      if (scanner.accept('/delete-property/')) return this.deletion('delete-property', start);
    }
    let labels = scanner.labels(LOOSE_LABEL);
    const omitIfUnreferenced = scanner.next === '/' && scanner.accept('/omit-if-no-ref/');
    if (omitIfUnreferenced) labels = labels.concat(scanner.labels(LOOSE_LABEL));

    const word = scanner.word(NAME);
    if (!word) {
      const colonName = labels.length === 1 && scanner.sees(/[<"[]/y) ? labels[0] : undefined;
      return colonName ? this.withColon(start, colonName) : this.misplacedBlock(start, labels);
    }
    const name = word.text[0] === '\\' ? { ...word, text: word.text.slice(1) } : word;
    const heading = { start, labels, name, omitIfUnreferenced };
    if (scanner.next === '{') {
      scanner.checked(name, checkNodeName);
      return this.block(heading);
    }
    if (scanner.next === '=' || scanner.next === ';') scanner.checked(name, checkPropertyName);
    if (omitIfUnreferenced) scanner.abandon('"{", since /omit-if-no-ref/ applies to nodes');
    if (scanner.accept('=')) return this.valued(heading);
    return scanner.accept(';') ? this.assignment(heading, undefined, false) : this.unfinished(heading);
  }

  /** `name: value;`, as in YAML. */
  private withColon(start: number, name: Word): Assignment {
    const span = this.scanner.lastSpan;
    this.scanner.report('A value follows "=", not ":".', span, sureFix('Change to "="', { span, text: ' =' }));
    return this.valued({ start, labels: [], name });
  }

  private valued(heading: Heading): Assignment {
    const value = new ValueReader(this.scanner, heading.name, this.readBinary);
    try {
      value.read();
      return this.assignment(heading, value, value.isBroken);
    } catch (error) {
      if (!(error instanceof Abandoned)) throw error;
      this.skipStatement();
      return this.assignment(heading, value, true);
    }
  }

  private assignment({ start, labels, name }: Heading, value: ValueReader | undefined, isBroken: boolean): Assignment {
    const allLabels = value?.labels.length ? [...labels, ...value.labels] : labels;
    const span = this.scanner.spanFrom(start);
    const parts = value ? trimmed(value.parts) : NO_PARTS;
    return { kind: 'assignment', labels: allLabels, name, parts, span, isBroken: isBroken || name.text.includes('@') };
  }

  /** A name with none of `{`, `=` and `;` after it. */
  private unfinished(heading: Heading): Statement | undefined {
    const { scanner } = this;
    const { name } = heading;
    const endsLine = scanner.isOnNewLine || scanner.isPastStatement;
    if (scanner.at('(') || (endsLine && /^[A-Z][A-Z\d_]+$/.test(name.text))) {
      scanner.strayWords.push({ ...name, place: 'statement' });
      scanner.skipArguments();
      if (!scanner.at('{')) return void scanner.accept(';');
      throw new Abandoned();
    }
    if (!endsLine && scanner.peek(VALUE_START)) {
      reportMissing(scanner, ' =', `after ${name.text}`);
      return this.valued(heading);
    }
    if (!endsLine && scanner.peek(/[\w,.+@-]+\s*\{/y)) {
      reportMissing(scanner, ':', `after the label ${name.text}`);
      return this.block({ ...heading, labels: [...heading.labels, name], name: scanner.word(NAME) ?? name });
    }
    if (!endsLine) scanner.abandon('"=", ";" or "{"');
    const opensBlock = !scanner.isAtEnd && indentOf(this.nextSpan) > indentOf(name.span) && scanner.isAtStatement;
    if (opensBlock) return this.block(heading);
    const fix = (/^[A-Za-z]/.test(name.text) ? sureFix : possibleFix)('Add ";"', insertAfter(name.span, ';'));
    scanner.report(`Expected ";", or "=" and a value, after ${name.text}.`, name.span, fix);
    return this.assignment(heading, undefined, true);
  }

  private deletion(kind: 'delete-node' | 'delete-property', start: number): Statement {
    const { scanner } = this;
    const reference = kind === 'delete-node' ? scanner.reference() : undefined;
    if (reference) {
      scanner.report(
        'Inside a node, /delete-node/ takes a name. To delete by reference, move it to the top level.',
        reference.span,
      );
      this.endStatement();
      return { kind: 'delete-reference', reference, span: scanner.spanFrom(start) };
    }
    const isNextStatement = scanner.isPastStatement && !scanner.peek(/[\w,.+#@-]+\s*;/y);
    const name =
      (isNextStatement ? undefined : scanner.word(NAME)) ??
      scanner.abandon(`the name of a ${kind === 'delete-node' ? 'child node' : 'property'}`);
    this.endStatement();
    return { kind, name, span: scanner.spanFrom(start) };
  }

  private misplacedBlock(start: number, labels: readonly Word[]): Block {
    const { scanner } = this;
    const opensBlock = scanner.peek(/(?:&\w+|&\{.*?\}|\/)\s*\{/y) !== undefined;
    const heading =
      (opensBlock ? this.outerHeading(start, labels) : undefined) ?? scanner.abandon('a property, a child node or "}"');
    scanner.report(
      `${heading.name.text} { ... } cannot stand inside a node. Move it to the top level.`,
      heading.name.span,
    );
    return this.block(heading);
  }

  private get nextSpan(): Span {
    return this.scanner.span(this.scanner.offset, this.scanner.offset + 1);
  }

  private isOutdented({ name }: Heading): boolean {
    if (!this.scanner.isOnNewLine) return false;
    if (this.scanner.peek(/(?:&\w+|\/)\s*\{/y)) return true;
    const next = this.nextSpan;
    const depth = indentOf(next) - indentOf(name.span);
    return next.source === name.span.source && (this.scanner.at('}') ? depth < 0 : depth <= 0);
  }

  /** Returns the body, which reaches up to whatever comes next so that the cursor can still be inside it. */
  private reportUnclosed({ name }: Heading, open: number): Span {
    const { scanner } = this;
    this.ranOut ||= scanner.isAtEnd;
    const written = scanner.spanFrom(open);
    const { source } = written;
    const lineEnd = source.lineEnd(written.end);
    const close = {
      span: source.span(lineEnd, lineEnd),
      text: `${source.lineEnding}${source.indentationAt(name.span.start)}};`,
    };
    const fix = (this.trustsIndentation ? sureFix : possibleFix)('Add "};"', close);
    scanner.problems.push({ message: `${name.text} has no closing "};".`, span: name.span, fix, isImbalance: true });
    const next = scanner.isAtEnd ? undefined : this.nextSpan;
    return { ...written, end: next?.source === source ? Math.max(written.end, next.start) : source.text.length + 1 };
  }

  /** A `;` by itself, where the indentation ends a block, is what is left of its `};`. */
  private reportsLostBrace(): boolean {
    if (!this.scanner.at(';')) return false;
    const span = this.nextSpan;
    this.scanner.report('Missing "}" before this ";".', span, sureFix('Add "}"', insertBefore(span, '}')));
    return true;
  }

  private reportMissingSemicolon(): void {
    const { scanner } = this;
    if (!scanner.accept(',')) return reportMissing(scanner, ';', 'after "}"');
    const span = scanner.lastSpan;
    scanner.report('A node ends with "};", not "},".', span, sureFix('Change to ";"', { span, text: ';' }));
  }

  private noteLostStructure(): void {
    const last = this.scanner.problems.pop();
    if (last) this.scanner.problems.push({ ...last, losesStructure: true });
  }
}

function indentOf({ source, start }: Span): number {
  return source.indentationAt(start).replaceAll('\t', ' '.repeat(8)).length;
}
