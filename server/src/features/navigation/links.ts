/** Finds the files that a devicetree file includes. */
import { findInclude, searchFolders } from '../../preprocessor/include-search';
import type { Span } from '../../text/source';
import { writtenIn } from '../mentions/written';
import type { View } from '../view';

export interface Link {
  readonly span: Span;
  readonly file: string;
}

/** The includes that lead to a file, also in branches that are not taken. */
export function linksIn({ snapshot, source }: View): Link[] {
  const { layers, files, plan } = snapshot;
  const followed = layers.flatMap(({ includes }) => includes).filter(({ span }) => span.source === source);
  const byStart = new Map(followed.map((include) => [include.span.start, include]));
  for (const { text, span, isQuoted } of writtenIn(source).includes) {
    if (byStart.has(span.start)) continue;
    byStart.set(span.start, findInclude(files, text, span, searchFolders(source, isQuoted, plan.includePaths)));
  }
  return [...byStart.values()].flatMap(({ span, file }) => (file === undefined ? [] : { span, file }));
}
