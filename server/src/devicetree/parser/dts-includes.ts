import path from 'node:path';
import { findInclude, type Include } from '../../preprocessor/include-search';
import { MappedText } from '../../preprocessor/mapped-text';
import type { SyntaxProblem } from '../../syntax/problem';
import type { FileHost } from '../../text/file-host';
import { LIMITS } from '../../text/limits';
import type { Source, Span } from '../../text/source';

const INCLUDE_OUTSIDE_STRINGS = /\/include\/\s*"((?:[^"\\\n]|\\.)*)"|"(?:[^"\\\n]|\\.)*"|\/\*[^]*?\*\/|\/\/.*/g;

/** The files that the language itself reads, after the preprocessor has run: `/include/` and `/incbin/`. */
export class DtsIncludes {
  readonly includes: Include[] = [];
  readonly sources: Source[] = [];
  readonly problems: SyntaxProblem[] = [];

  /** `folders` are searched after that of the including file. Zephyr gives its parser none. */
  constructor(
    private readonly files: FileHost,
    private readonly folders: readonly string[],
  ) {}

  /** The text with each `/include/` replaced by its file, which is not preprocessed. */
  expand(input: MappedText, chain: readonly Source[] = []): MappedText {
    if (!input.text.includes('/include/')) return input;
    const output = new MappedText();
    let copiedTo = 0;
    for (const { 0: whole, 1: name, index } of input.text.matchAll(INCLUDE_OUTSIDE_STRINGS)) {
      if (name === undefined) continue;
      output.appendPart(input, copiedTo, index);
      copiedTo = index + whole.length;
      const span = input.spanOf(copiedTo - name.length - 1, copiedTo - 1);
      const included = this.textOf(name, span, [...chain, span.source]);
      if (included) output.appendPart(included, 0, included.text.length);
      output.appendGap('\n');
    }
    output.appendPart(input, copiedTo, input.text.length);
    return output;
  }

  readBinary(name: string, span: Span): Uint8Array | undefined {
    const file = this.find(name, span);
    return file === undefined ? undefined : this.files.readBytes(file);
  }

  private textOf(name: string, span: Span, chain: readonly Source[]): MappedText | undefined {
    const file = this.find(name, span);
    const source = file === undefined ? undefined : this.files.read(file);
    if (!source) return undefined;
    if (chain.includes(source) || this.includes.length > LIMITS.includesPerInput) {
      const message = chain.includes(source) ? `${name} ends up including itself.` : 'There are too many includes.';
      this.problems.push({ message, span, losesStructure: true });
      return undefined;
    }
    this.sources.push(source);
    const text = new MappedText();
    text.append(source.text, source.span(0, source.text.length));
    return this.expand(text, chain);
  }

  private find(name: string, span: Span): string | undefined {
    const include = findInclude(this.files, name, span, [path.dirname(span.source.path), ...this.folders]);
    this.includes.push(include);
    return include.file;
  }
}
