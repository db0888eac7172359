/** Checks the devicetree in the `examples:` of a kernel's binding. */
import { Build } from '../../build/build';
import type { Builds } from '../../build/builds';
import type { BuildOptions } from '../../project/plan';
import { diagnose } from '../../rules/diagnose';
import type { Finding, Rule } from '../../rules/rule';
import type { OnFault } from '../../rules/run';
import { itemsIn, parseYaml } from '../../syntax/yaml';
import type { Fix } from '../../text/edit';
import type { FileHost } from '../../text/file-host';
import { Source, textOf, type Span } from '../../text/source';

const CELLS = '#address-cells = <1>; #size-cells = <1>;';

/** An example refers to nodes that it leaves out, and is no board, so the checks of one do not apply. */
const IGNORED_CODES = ['undefined-label', 'address-conflict'];

export function exampleFileOf(binding: Source): string {
  return `${binding.path}.example.dts`;
}

/** The examples of a json-schema binding as one devicetree file, the way `make dt_binding_check` joins them. */
class JoinedExamples {
  readonly source: Source;
  /** Each example's place in the binding, and where it starts in `source`. */
  private readonly pieces: { readonly span: Span; readonly start: number }[] = [];

  constructor(binding: Source, examples: readonly Span[]) {
    let text = '/dts-v1/;\n';
    for (const [index, span] of examples.entries()) {
      const example = textOf(span);
      const hasRoot = /\/\s*\{/.test(example);
      if (!hasRoot) text += `/ { compatible = "foo"; model = "foo"; ${CELLS} example-${index} { ${CELLS}\n`;
      this.pieces.push({ span, start: text.length });
      text += hasRoot ? `${example}\n` : `${example}\n}; };\n`;
    }
    this.source = new Source(exampleFileOf(binding), text);
  }

  /** Returns undefined for a place in the text around the examples. */
  inBinding(span: Span): Span | undefined {
    if (span.source !== this.source) return span;
    const piece = this.pieces.findLast(({ start }) => start <= span.start);
    if (!piece) return undefined;
    const shift = piece.span.start - piece.start;
    if (span.start + shift > piece.span.end) return undefined;
    return {
      ...span,
      source: piece.span.source,
      start: span.start + shift,
      end: Math.min(span.end + shift, piece.span.end),
    };
  }

  areApart(a: Span, b: Span): boolean {
    const pieceOf = (span: Span): number => this.pieces.findLastIndex(({ start }) => start <= span.start);
    return a.source === b.source && pieceOf(a) !== pieceOf(b);
  }

  /** The last line of the example before a place. A brace too few or too many shows only after it. */
  endBefore(span: Span): Span | undefined {
    const example = (this.pieces.findLast(({ start }) => start <= span.start) ?? this.pieces[0])?.span;
    const end = example && example.start + textOf(example).trimEnd().length;
    return end === undefined ? undefined : example?.source.span(end - 1, end);
  }
}

interface SchemaFile {
  readonly source: Source;
  readonly builds: Builds;
  readonly picked: BuildOptions;
  readonly onFault: OnFault;
}

/** Its findings stand in the binding, and have the codes that they would have in a board. */
export const brokenExamples: Rule<SchemaFile> = { code: 'invalid-binding', check: findInExamples };

function findInExamples({ source: binding, builds, picked, onFault }: SchemaFile): Finding[] {
  const { root, problem } = parseYaml(binding);
  if (problem)
    return [{ severity: 'error', message: `This is not valid YAML: ${problem.message}.`, places: [problem.span] }];
  const examples = itemsIn(root, 'examples').flatMap(({ span }) =>
    binding.text[span.start] === '|' ? binding.span(Math.min(binding.lineEnd(span.start), span.end), span.end) : [],
  );
  if (examples.length === 0) return [];
  const joined = new JoinedExamples(binding, examples);
  const file = joined.source.path;

  const { project, plan, library } = builds.forFile(file, picked).build;
  const { files } = project;
  // The joined file is on no disk and in no buffer, and only this build sees it.
  const host = Object.assign(Object.create(files) as FileHost, {
    read: (each: string) => (each === file ? joined.source : files.read(each)),
  });
  const build = new Build(project, { ...plan, inputs: [{ file, role: 'board' }] }, host, library, () => undefined);

  const moved = (fix: Fix): Fix[] => {
    const edits = fix.edits.flatMap(({ span, text }) => {
      const place = joined.inBinding(span);
      return place ? { span: place, text } : [];
    });
    return edits.length === fix.edits.length ? [{ ...fix, edits }] : [];
  };
  return diagnose({ build, origin: undefined }, { onFault, isShown: (each) => each === file }).flatMap((diagnostic) => {
    const { code, severity, span, related, fixes, node } = diagnostic;
    if (span.source !== joined.source || IGNORED_CODES.includes(code)) return [];
    // Two examples often show the same controller, and share no message RAM.
    if (code === 'can-config' && related.some((each) => joined.areApart(span, each.span))) return [];
    const top = severity === 'info' ? binding.firstLine : undefined;
    const place = joined.inBinding(span) ?? (severity === 'error' ? joined.endBefore(span) : top);
    if (!place) return [];
    return {
      ...diagnostic,
      places: [place],
      node: node === undefined ? undefined : build.current().tree.atPath(node),
      related: related.flatMap((each) => {
        const other = joined.inBinding(each.span);
        return other ? { ...each, span: other } : [];
      }),
      fixes: () => fixes().flatMap(moved),
    };
  });
}
