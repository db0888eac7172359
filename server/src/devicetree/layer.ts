import path from 'node:path';
import type { Include } from '../preprocessor/include-search';
import { preprocess, type PreprocessorState, type SearchScope } from '../preprocessor/preprocess';
import type { SyntaxProblem } from '../syntax/problem';
import type { Source, Span } from '../text/source';
import type { Dialect } from './dialect';
import { Merge } from './merge';
import { parseDocument, type Document } from './parser/document';
import { DtsIncludes } from './parser/dts-includes';

/** One input file and all that it includes, applied on top of the layers before it. It never changes. */
export interface Layer {
  readonly input: Source;
  /** It is fresh for as long as these are. */
  readonly sources: ReadonlySet<Source>;
  readonly includes: readonly Include[];
  readonly problems: readonly SyntaxProblem[];
  readonly inactive: readonly Span[];
  readonly document: Document;
  readonly preprocessor: PreprocessorState;
  readonly merged: Merge;
}

export interface Foundation {
  readonly preprocessor: PreprocessorState;
  readonly merged?: Merge;
  /** It comes from the input's own text, up to this line end. */
  readonly resumesAt?: number;
}

export function readLayer(
  input: Source,
  below: Foundation,
  scope: SearchScope,
  startsTree: boolean,
  dialect: Dialect = 'zephyr',
): Layer {
  const preprocessed = preprocess(input, below.preprocessor, scope, below.resumesAt);
  const own = new DtsIncludes(scope.files, dialect === 'dtc' ? [path.dirname(input.path), ...scope.includePaths] : []);
  const document = parseDocument(own.expand(preprocessed.output), startsTree, own.readBinary.bind(own), dialect);
  const merged = new Merge(
    below.merged,
    document.statements,
    document.isPlugin ? 'plugin' : dialect,
    below.resumesAt !== undefined,
  );
  // The real build stops at such a problem, and the text that is left would only confuse the parser.
  const isGarbled = own.problems.length > 0 || preprocessed.problems.some((problem) => problem.losesStructure);
  const obstacle = input.text === '' ? scope.files.obstacleAt(input.path) : undefined;
  const unread = obstacle ? [{ message: `This file ${obstacle}.`, span: input.span(0, 0), losesStructure: true }] : [];
  return {
    input,
    sources: new Set([...preprocessed.sources, ...own.log.sources]),
    includes: [...preprocessed.includes, ...own.log.includes],
    problems: [
      ...unread,
      ...preprocessed.problems,
      ...own.problems,
      ...(isGarbled ? [] : [...document.problems, ...merged.problems]),
    ],
    inactive: preprocessed.inactive,
    document,
    preprocessor: preprocessed.state,
    merged,
  };
}
