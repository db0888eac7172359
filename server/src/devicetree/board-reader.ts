import type { SearchScope } from '../preprocessor/preprocess';
import { Source } from '../text/source';
import { readLayer, type Foundation, type Layer } from './layer';

const OPENING_PIECE = /\s+|\/\/.*|\/\*[^]*?\*\/|\/dts-v1\/;|(#include[ \t]*["<][^\n">]*[">])(?=[ \t]*\r?\n)/gy;

/**
 * Reads a Linux board again and again. Most of it comes from the `#include` lines that it opens with, so what those gave
 * is kept while the rest of the file is edited.
 */
export class BoardReader {
  private last?: Source;
  private opening?: Layer;

  constructor(
    private readonly foundation: Foundation,
    private readonly scope: SearchScope,
  ) {}

  read(input: Source): Layer {
    const isEdited = this.last !== undefined && this.last !== input;
    this.last = input;
    return (isEdited ? this.resumed(input) : undefined) ?? this.whole(input);
  }

  private whole(input: Source): Layer {
    return readLayer(input, this.foundation, this.scope, true, 'dtc');
  }

  /** Nothing where the two parts cannot be read apart. */
  private resumed(input: Source): Layer | undefined {
    const lastInclude = [...input.text.matchAll(OPENING_PIECE)].findLast(([, include]) => include !== undefined);
    if (!lastInclude) return undefined;
    const resumesAt = lastInclude.index + lastInclude[0].length;
    const opening = this.openingWith(new Source(input.path, input.text.slice(0, resumesAt)));
    const first = opening.document;
    if (opening.problems.length + first.strayWords.length > 0 || first.isPlugin) return undefined;
    const rest = readLayer(input, { ...opening, resumesAt }, this.scope, true, 'dtc');
    const second = rest.document;
    if (second.hasHeader || second.reservations.length > 0) return undefined;
    const includes = opening.includes.map((each) =>
      each.span.source === opening.input ? { ...each, span: input.span(each.span.start, each.span.end) } : each,
    );
    return {
      ...rest,
      sources: new Set([input, ...[...opening.sources].filter((each) => each !== opening.input), ...rest.sources]),
      includes: [...includes, ...rest.includes],
      inactive: [...opening.inactive, ...rest.inactive],
      document: {
        ...first,
        statements: [...first.statements, ...second.statements],
        problems: second.problems,
        warnings: [...first.warnings, ...second.warnings],
        strayWords: second.strayWords,
        badNames: [...first.badNames, ...second.badNames],
      },
    };
  }

  private openingWith(text: Source): Layer {
    const { opening, scope } = this;
    const isFresh =
      opening?.input.text === text.text &&
      [...opening.sources].every((source) => source === opening.input || scope.files.read(source.path) === source);
    return isFresh ? opening : (this.opening = this.whole(text));
  }
}
