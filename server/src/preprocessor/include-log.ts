import path from 'node:path';
import type { SyntaxProblem } from '../syntax/problem';
import type { FileHost } from '../text/file-host';
import { LIMITS } from '../text/limits';
import type { Source, Span } from '../text/source';
import type { Include } from './include-search';

/** Reads the files that one input includes, within the limits. Past one, it reads no more. */
export class IncludeLog {
  readonly includes: Include[] = [];
  readonly sources = new Set<Source>();
  /** The input's own include that is being followed. Too much text is blamed on it, since that is the user's line. */
  outermost: Span | undefined = undefined;
  private characters = 0;
  private bytes = 0;
  private missing = 0;
  private hasRunAway = false;

  constructor(
    private readonly files: FileHost,
    private readonly problems: SyntaxProblem[],
  ) {}

  /** `chain` has the files that are being read, which a guarded one may include again. */
  readText(include: Include, chain: readonly Source[]): Source | undefined {
    if (chain.length === 1) this.outermost = include.span;
    const source = this.read(include, this.outermost ?? include.span, (file) => this.files.read(file));
    if (!source) return undefined;
    this.sources.add(source);
    if (chain.length < LIMITS.includeDepth) return source;
    const looping = [source, ...chain].find((each) => chain.indexOf(each) !== chain.lastIndexOf(each));
    return this.stop(
      looping
        ? `${path.basename(looping.path)} ends up including itself.`
        : `Includes nest more than ${LIMITS.includeDepth} levels deep.`,
      include.span,
    );
  }

  readBytes(include: Include, offset: number, size: number): Uint8Array | undefined {
    const bytes = this.read(include, include.span, (file) => this.files.readBytes(file))?.subarray(
      offset,
      offset + size,
    );
    this.bytes += bytes?.length ?? 0;
    if (this.bytes <= LIMITS.binaryBytes) return bytes;
    return this.stop(`With this file, /incbin/ brings in more than ${LIMITS.binaryBytes / 2 ** 20} MB.`, include.span);
  }

  /** Counts a text that is about to be gone through, and says whether it may be. */
  admits(source: Source): boolean {
    this.characters += source.text.length;
    if (this.characters <= LIMITS.includedCharacters) return true;
    this.stop(
      `With this file, the input has more than ${LIMITS.includedCharacters} characters.`,
      this.outermost ?? source.span(0, 0),
    );
    return false;
  }

  stop(message: string, span: Span): undefined {
    if (!this.hasRunAway) this.problems.push({ message, span, losesStructure: true });
    this.hasRunAway = true;
    return undefined;
  }

  private read<Contents>(
    include: Include,
    blamed: Span,
    load: (file: string) => Contents | undefined,
  ): Contents | undefined {
    const { name, span, file } = include;
    if (this.includes.length >= LIMITS.includesPerInput)
      this.stop(`There are more than ${LIMITS.includesPerInput} includes.`, blamed);
    if (file === undefined && ++this.missing > LIMITS.syntaxErrors)
      this.stop(`More than ${LIMITS.syntaxErrors} included files are missing.`, span);
    if (this.hasRunAway) return undefined;
    this.includes.push(include);
    if (file === undefined) return undefined;
    const contents = load(file);
    if (!contents)
      this.problems.push({
        message: `${name} ${this.files.obstacleAt(file) ?? 'cannot be read'}.`,
        span,
        losesStructure: true,
      });
    return contents;
  }
}
