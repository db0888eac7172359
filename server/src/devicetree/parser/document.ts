import type { MappedText } from '../../preprocessor/mapped-text';
import type { SyntaxProblem } from '../../syntax/problem';
import { insertBefore, possibleFix, remove, sureFix } from '../../text/edit';
import { nearestNames } from '../../text/nearest-name';
import { didYouMean } from '../../text/phrases';
import type { Span } from '../../text/source';
import type { Dialect } from '../dialect';
import type { Block, Directive, MemoryReservation, StrayWord, Word } from '../statements';
import { BlockReader, LOOSE_LABEL, NAME } from './blocks';
import { CellReader } from './cells';
import { withoutEchoes } from './echoes';
import type { BadName } from './names';
import { Abandoned, Scanner } from './scanner';
import type { ReadBinary } from './values';

export interface Document {
  readonly statements: readonly (Block | Directive)[];
  readonly reservations: readonly MemoryReservation[];
  readonly hasHeader: boolean;
  /** It has `/plugin/;`, so dtc compiles it by itself, as an overlay. */
  readonly isPlugin: boolean;
  readonly problems: readonly SyntaxProblem[];
  readonly warnings: readonly SyntaxProblem[];
  readonly strayWords: readonly StrayWord[];
  readonly badNames: readonly BadName[];
}

/** Parses one preprocessed input. Only the one that starts a tree may have a header. */
export function parseDocument(
  input: MappedText,
  startsTree: boolean,
  readBinary: ReadBinary,
  dialect: Dialect,
): Document {
  const read = (trustsIndentation: boolean): DocumentReader => {
    const scanner = new Scanner(input, dialect);
    return new DocumentReader(scanner, new BlockReader(scanner, readBinary, trustsIndentation), startsTree).read();
  };
  const byBraces = read(false);
  const byIndentation = byBraces.blocks.ranOut && !byBraces.scanner.stoppedBy ? read(true) : undefined;
  const { statements, reservations, hasHeader, isPlugin, scanner } =
    byIndentation && byIndentation.scanner.problems.length <= byBraces.scanner.problems.length
      ? byIndentation
      : byBraces;
  const { warnings, strayWords, badNames } = scanner;
  const problems = scanner.stoppedBy ? [scanner.stoppedBy] : withoutEchoes(scanner.problems);
  return { statements, reservations, hasHeader, isPlugin, problems, warnings, strayWords, badNames };
}

class DocumentReader {
  readonly statements: (Block | Directive)[] = [];
  readonly reservations: MemoryReservation[] = [];
  hasHeader = false;
  isPlugin = false;
  /** One early `};` strands every statement after it, and that is one mistake. */
  private isStranded = false;

  constructor(
    readonly scanner: Scanner,
    readonly blocks: BlockReader,
    private readonly startsTree: boolean,
  ) {}

  read(): this {
    while (!this.scanner.isAtEnd) {
      try {
        this.scanner.countStatement();
        this.statement(this.scanner.offset);
      } catch (error) {
        if (!(error instanceof Abandoned)) throw error;
        this.blocks.skipStatement();
      }
    }
    return this;
  }

  private statement(start: number): void {
    const { scanner, blocks } = this;
    if (scanner.accept('/dts-v1/')) return this.header(start);
    if (scanner.accept('/plugin/')) {
      const message = this.isDtc
        ? '/plugin/; must come right after /dts-v1/;'
        : 'Zephyr does not support /plugin/. Its overlays need no header.';
      return this.unwanted(start, message);
    }
    if (scanner.accept('/delete-node/')) return this.directive('delete-reference', start);
    if (scanner.accept('/omit-if-no-ref/')) return this.directive('omit-reference', start);
    const labels = scanner.labels(LOOSE_LABEL);
    if (scanner.accept('/memreserve/')) return this.reservation(start);
    const heading = blocks.outerHeading(start, labels);
    if (!heading) return this.stray(start);
    if (!scanner.at('{') && !(scanner.isOnNewLine && scanner.peek(/[\w#]/y))) {
      this.isStranded = true;
      scanner.abandon('"{"');
    }
    this.checkLabelCount(labels, heading.reference ? 1 : 0);
    this.isStranded = false;
    this.statements.push(blocks.block(heading));
  }

  private checkLabelCount(labels: readonly Word[], most: number): void {
    const extra = labels[most];
    const tool = this.isDtc ? 'dtc' : 'Zephyr';
    const message =
      most === 0 ? `${tool} takes no label here. Write label: &{/} { };` : `${tool} takes one label here.`;
    if (extra) this.scanner.problems.push({ message, span: extra.span, unless: 'not-zephyr' });
  }

  private get isDtc(): boolean {
    return this.scanner.dialect === 'dtc';
  }

  /** It may be repeated, since one board's file often includes another's, but always in the same form. */
  private dtcHeader(start: number): void {
    const { scanner, blocks } = this;
    if (this.statements.length + this.reservations.length > 0)
      return this.unwanted(
        start,
        '/dts-v1/; must come before every node and /memreserve/, also those of included files.',
      );
    blocks.endStatement();
    const isPlugin = scanner.accept('/plugin/');
    if (isPlugin) blocks.endStatement();
    if (this.hasHeader && isPlugin !== this.isPlugin)
      scanner.report('Either every /dts-v1/; has /plugin/; after it, or none has.', scanner.spanFrom(start));
    this.hasHeader = true;
    this.isPlugin ||= isPlugin;
  }

  private header(start: number): void {
    if (this.isDtc) return this.dtcHeader(start);
    if (!this.startsTree || this.statements.length > 0) {
      return this.unwanted(start, "/dts-v1/; may stand only at the start of the board's .dts file, not in an overlay.");
    }
    this.hasHeader = true;
    this.blocks.endStatement();
  }

  private unwanted(start: number, message: string): void {
    this.scanner.accept(';');
    const span = this.scanner.spanFrom(start);
    const fix = (this.isDtc ? possibleFix : sureFix)('Remove it', remove(span));
    this.scanner.problems.push({ message, span, fix, unless: this.excuseAt(span) });
  }

  /** A .dtsi that is read by itself may be the one that a board starts with. */
  private excuseAt({ source }: Span): SyntaxProblem['unless'] {
    return !this.isDtc && this.statements.length === 0 && source.path.endsWith('.dtsi')
      ? 'another-board'
      : 'not-zephyr';
  }

  private reservation(start: number): void {
    const numbers = new CellReader(this.scanner);
    this.reservations.push({ address: numbers.number(), size: numbers.number() });
    this.blocks.endStatement();
    if (this.startsTree && this.statements.length === 0) return;
    const message = "/memreserve/ may stand only before the first node of the board's .dts file.";
    const span = this.scanner.spanFrom(start);
    this.scanner.problems.push({ message, span, unless: this.excuseAt(span) });
  }

  private directive(kind: Directive['kind'], start: number): void {
    const reference = this.scanner.reference() ?? this.scanner.abandon('a &label or &{/path} at the top level');
    this.blocks.endStatement();
    this.statements.push({ kind, reference, span: this.scanner.spanFrom(start) });
  }

  /** Something that has no place at the top level. */
  private stray(start: number): void {
    const { scanner } = this;
    scanner.moveTo(start);
    if (scanner.at('}')) return this.extraBrace(start);
    if (scanner.at(';') || scanner.peek(/[A-Za-z_]\w*\s*\(|[A-Z][A-Z\d_]+(?=\s*(?:\n|$))/y))
      return void this.blocks.statement();
    if (scanner.at('#') && !scanner.isAtStatement) return this.unknownDirective();

    const before = scanner.problems.length;
    if (!scanner.isAtStatement) scanner.reportExpected('"/ {" or "&label {"', true);
    const unreadable = scanner.problems[before];
    const statement = this.blocks.statement();
    scanner.problems.length = before;
    if (this.isStranded) return;
    this.isStranded = true;
    if (unreadable) return void scanner.problems.push(unreadable);
    const span = statement && 'name' in statement ? statement.name.span : scanner.spanFrom(start);
    const name = statement?.kind === 'block' ? statement.name.text : undefined;
    const mayBeLabel = name !== undefined && /^\w+$/.test(name) && !/^(aliases|chosen|cpus|soc)$/.test(name);
    const advice = mayBeLabel ? ` To change a labelled node, write &${name}.` : '';
    const message = name
      ? `Put a new node inside / { ... };.${advice}`
      : 'This stands outside any node. Is there a "};" too many above it?';
    const fix = mayBeLabel ? possibleFix(`Change to &${name}`, insertBefore(span, '&')) : undefined;
    // On its own, a .dtsi may be one that is included inside a node.
    scanner.problems.push({
      message,
      span,
      fix,
      losesStructure: true,
      unless: span.source.path.endsWith('.dtsi') ? 'another-board' : undefined,
    });
  }

  private extraBrace(start: number): void {
    const { scanner } = this;
    scanner.accept('}');
    scanner.accept(';');
    const span = scanner.spanFrom(start);
    if (this.isStranded) return;
    // One that is indented, or follows one that is, more likely lost the line that opened it.
    const isOdd = [span, this.statements.at(-1)?.span].some(
      (each) => each && each.source.indentationAt(each.end - 1) !== '',
    );
    const fix = (isOdd ? possibleFix : sureFix)('Remove it', remove(span));
    scanner.problems.push({ message: 'This "}" closes nothing.', span, fix, losesStructure: true, isImbalance: true });
  }

  private unknownDirective(): void {
    const { scanner } = this;
    const name = scanner.peek(NAME) ?? '#';
    const span = scanner.span(scanner.offset, scanner.offset + name.length);
    scanner.word(/.*/y);
    const nearest = nearestNames(name, [
      '#include',
      '#define',
      '#undef',
      '#ifdef',
      '#ifndef',
      '#else',
      '#elif',
      '#endif',
    ]);
    const advice = didYouMean(nearest) || ' A comment starts with // or /*.';
    scanner.problems.push({
      message: `${name} is not a preprocessor directive.${advice}`,
      span,
      losesStructure: nearest.length > 0,
    });
  }
}
