// Reads a devicetree file's own text with tree-sitter, for the outline and for folding.
import type { Node, Parser, Query } from 'web-tree-sitter';
import type { FileHost } from '../text/file-host';
import type { Source, Span } from '../text/source';
import type { Capture, OutlineItem } from './outline';

export interface SyntaxFiles {
  readonly runtime: string;
  readonly grammar: string;
  readonly outlineQuery: string;
  readonly foldsQuery: string;
}

const HEADING = /((?:\w+:\s*)*)(&\{[^}]*\}|[^\s{=;]+)/y;

/** A file's own text, before preprocessing: every `#if` branch is there, and macros are not expanded. */
export class DevicetreeSyntax {
  private constructor(
    private readonly parser: Parser,
    private readonly outlineQuery: Query,
    private readonly foldsQuery: Query,
  ) {}

  static async load(files: FileHost, paths: SyntaxFiles): Promise<DevicetreeSyntax> {
    // The library's ES module asks for its own address, which a bundle does not have.
    // eslint-disable-next-line @typescript-eslint/no-require-imports
    const { Language, Parser, Query } = require('web-tree-sitter') as typeof import('web-tree-sitter');
    const bytes = (file: string): Buffer => {
      const contents = files.readBytes(file);
      if (!contents) throw new Error(`${file} is missing from this installation.`);
      return contents;
    };
    await Parser.init({ wasmBinary: bytes(paths.runtime), locateFile: () => paths.runtime });
    const language = await Language.load(bytes(paths.grammar));
    const query = (file: string): Query => new Query(language, bytes(file).toString());
    return new DevicetreeSyntax(new Parser().setLanguage(language), query(paths.outlineQuery), query(paths.foldsQuery));
  }

  /** `ignored` is left out of the parse, since a half-typed line can hide the nodes around it. */
  outline(source: Source, ignored?: Span): OutlineItem[] {
    const top: OutlineItem[] = [];
    const open: OutlineItem[] = [];
    for (const { name: kind, span } of this.captures(this.outlineQuery, source, ignored)) {
      HEADING.lastIndex = span.start;
      const [, labels = '', name] = HEADING.exec(source.text) ?? [];
      if (name === undefined) continue;
      const nameSpan = source.span(HEADING.lastIndex - name.length, Math.min(HEADING.lastIndex, span.end));
      const item: OutlineItem = {
        kind: kind === 'node' ? kind : 'property',
        name: nameSpan,
        labels: labels.match(/\w+/g) ?? [],
        span,
        children: [],
      };
      while ((open.at(-1)?.span.end ?? Infinity) <= span.start) open.pop();
      (open.at(-1)?.children ?? top).push(item);
      open.push(item);
    }
    return top;
  }

  folds(source: Source): Capture[] {
    return this.captures(this.foldsQuery, source);
  }

  /** For each offset, the ever larger pieces of syntax that hold it. */
  enclosing(source: Source, offsets: readonly number[]): Span[][] {
    const chains = this.withRoot(source, undefined, (root) =>
      offsets.map((offset) => {
        // After a word, the word is meant, and not the punctuation that follows.
        const at = /^\w\W?$/.test(source.text.slice(Math.max(0, offset - 1), offset + 1))
          ? Math.max(0, offset - 1)
          : offset;
        const spans: Span[] = [];
        for (let node = root.descendantForIndex(at, at + 1); node; node = node.parent) {
          if (node.isNamed) spans.push(source.span(node.startIndex, node.endIndex));
        }
        return spans;
      }),
    );
    return chains ?? offsets.map(() => []);
  }

  private captures(query: Query, source: Source, ignored?: Span): Capture[] {
    const capture = (root: Node): Capture[] =>
      query.captures(root).map(({ name, node }) => ({ name, span: source.span(node.startIndex, node.endIndex) }));
    return this.withRoot(source, ignored, capture) ?? [];
  }

  private withRoot<Result>(
    source: Source,
    ignored: Span | undefined,
    read: (root: Node) => Result,
  ): Result | undefined {
    const { text } = source;
    const kept = ignored
      ? text.slice(0, ignored.start) + ' '.repeat(ignored.end - ignored.start) + text.slice(ignored.end)
      : text;
    const tree = this.parser.parse(normalise(kept));
    try {
      return tree ? read(tree.rootNode) : undefined;
    } finally {
      tree?.delete();
    }
  }
}

/** Rewrites what the grammar rejects, keeping every offset: `27U`, `'A'` and `/omit-if-no-ref/label:`. */
function normalise(text: string): string {
  return text
    .replace(/(?<=[\s(<](?:0x[\da-fA-F]+|\d+))(?:ULL|UL|LL|U|L)\b|\/omit-if-no-ref\/(?=\w)/g, (found) =>
      ' '.repeat(found.length),
    )
    .replace(/(?<=[\s(<])'(?:[^'\\\n]|\\.)'/g, (found) => '0'.padEnd(found.length));
}
