import path from 'node:path';
import { IncludeLog } from '../../preprocessor/include-log';
import { findInclude, type Include } from '../../preprocessor/include-search';
import { MappedText } from '../../preprocessor/mapped-text';
import type { SyntaxProblem } from '../../syntax/problem';
import type { FileHost } from '../../text/file-host';
import { LIMITS } from '../../text/limits';
import type { Source, Span } from '../../text/source';
import { IN_QUOTES } from './scanner';

const INCLUDE_OUTSIDE_STRINGS = new RegExp(
  String.raw`/include/\s*"(${IN_QUOTES})"|"${IN_QUOTES}"|\\"|/\*[^]*?(?:\*/|$)|//.*`,
  'g',
);

/** The files that the language itself reads, after the preprocessor has run: `/include/` and `/incbin/`. */
export class DtsIncludes {
  readonly problems: SyntaxProblem[] = [];
  readonly log: IncludeLog;

  /** `folders` are searched after that of the including file. Zephyr gives its parser none. */
  constructor(
    private readonly files: FileHost,
    private readonly folders: readonly string[],
  ) {
    this.log = new IncludeLog(files, this.problems);
  }

  /** The text with each `/include/` replaced by its file, which is not preprocessed. */
  expand(input: MappedText): MappedText {
    if (!input.text.includes('/include/')) return input;
    const output = new MappedText();
    this.copy(input, output, []);
    return output;
  }

  readBinary(name: string, span: Span, offset: number, size: number): Uint8Array | undefined {
    return this.log.readBytes(this.find(name, span), offset, size);
  }

  private copy(input: MappedText, output: MappedText, outer: readonly Source[]): void {
    let copiedTo = 0;
    for (const { 0: whole, 1: name, index } of input.text.matchAll(INCLUDE_OUTSIDE_STRINGS)) {
      if (name === undefined) continue;
      output.appendPart(input, copiedTo, index);
      copiedTo = index + whole.length;
      const span = input.spanOf(copiedTo - name.length - 1, copiedTo - 1);
      this.include(name, span, output, [...outer, span.source]);
      output.appendGap('\n');
    }
    output.appendPart(input, copiedTo, input.text.length);
  }

  private include(name: string, span: Span, output: MappedText, chain: readonly Source[]): void {
    const source = this.log.readText(this.find(name, span), chain);
    if (!source) return;
    if (chain.includes(source)) return this.log.stop(`${name} ends up including itself.`, span);
    const pending = chain.slice(1).reduce((sum, { text }) => sum + text.length, source.text.length);
    if (output.text.length + pending > LIMITS.preprocessedCharacters)
      return this.log.stop(
        `With this file, the input has more than ${LIMITS.preprocessedCharacters} characters.`,
        this.log.outermost ?? span,
      );
    const text = new MappedText();
    text.append(source.text, source.span(0, source.text.length));
    this.copy(text, output, chain);
  }

  private find(name: string, span: Span): Include {
    return findInclude(this.files, name, span, [path.dirname(span.source.path), ...this.folders]);
  }
}
