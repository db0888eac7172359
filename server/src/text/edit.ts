import type { Source, Span } from './source';

/** An edit to a source that is on neither disk nor buffer creates its file. */
export interface Edit {
  readonly span: Span;
  readonly text: string;
}

export interface Fix {
  readonly title: string;
  readonly edits: readonly Edit[];
  /** A fix that renames a file has no edits. The new name is never one that is taken. */
  readonly rename?: { readonly from: string; readonly to: string };
  /** A file to save again as plain UTF-8, which no edit can do. Such a fix has none. */
  readonly resave?: string;
  /** These are the values in it that the wiring or the data sheet must confirm. */
  readonly guesses?: readonly string[];
  /** Sure enough to be applied unseen, by `dtk check --fix`. */
  readonly isPreferred: boolean;
}

export function sureFix(title: string, ...edits: Edit[]): Fix {
  return { title, edits, isPreferred: true };
}

export function possibleFix(title: string, ...edits: Edit[]): Fix {
  return { title, edits, isPreferred: false };
}

export function insertBefore(span: Span, text: string): Edit {
  return { span: { ...span, end: span.start }, text };
}

export function insertAfter(span: Span, text: string): Edit {
  return { span: { ...span, start: span.end }, text };
}

/** Takes the whole line when nothing else stands on it. */
export function remove(span: Span): Edit {
  const { source } = span;
  const [start, end] = [source.lineStart(span.start), source.lineEnd(span.end)];
  const rest = source.text.slice(start, span.start) + source.text.slice(span.end, end);
  if (rest.trim() !== '') return { span, text: '' };
  const lineEnding = /^\r?\n?/.exec(source.text.slice(end, end + 2))?.[0] ?? '';
  return { span: { ...span, start, end: end + lineEnding.length }, text: '' };
}

export function overlap(a: Edit, b: Edit): boolean {
  return a.span.source.path === b.span.source.path && a.span.start <= b.span.end && b.span.start <= a.span.end;
}

export function editsByFile(edits: readonly Edit[]): { source: Source; own: Edit[] }[] {
  const sources = new Map(edits.map(({ span }) => [span.source.path, span.source]));
  return [...sources].map(([file, source]) => ({ source, own: edits.filter(({ span }) => span.source.path === file) }));
}

export function applyEdits(text: string, edits: readonly Edit[]): string {
  let result = '';
  let copiedTo = 0;
  for (const edit of edits.toSorted((a, b) => a.span.start - b.span.start)) {
    result += text.slice(copiedTo, edit.span.start) + edit.text;
    copiedTo = edit.span.end;
  }
  return result + text.slice(copiedTo);
}

/** A stretch of the first text, or new text. */
type Piece = { readonly start: number; readonly end: number } | string;

/** Joins edits to `original` with later ones to the text that those gave, into edits to `original` that are no larger. */
export function composeEdits(original: Source, earlier: readonly Edit[], later: readonly Edit[]): Edit[] {
  const lengthOf = (piece: Piece): number => (typeof piece === 'string' ? piece.length : piece.end - piece.start);
  const between = (pieces: readonly Piece[], from: number, to: number): Piece[] => {
    let offset = 0;
    return pieces.flatMap((piece) => {
      const [start, end] = [Math.max(from - offset, 0), Math.min(to - offset, lengthOf(piece))];
      offset += lengthOf(piece);
      if (start >= end) return [];
      return typeof piece === 'string'
        ? piece.slice(start, end)
        : { start: piece.start + start, end: piece.start + end };
    });
  };
  const edited = (pieces: readonly Piece[], edits: readonly Edit[]): Piece[] => {
    const sorted = edits.toSorted((a, b) => a.span.start - b.span.start);
    const starts = [0, ...sorted.map(({ span }) => span.end)];
    return starts.flatMap((start, index) => [
      ...between(pieces, start, sorted[index]?.span.start ?? Infinity),
      sorted[index]?.text ?? '',
    ]);
  };
  const { length } = original.text;
  const edits: Edit[] = [];
  let [keptTo, text] = [0, ''];
  for (const piece of [
    ...edited(edited([{ start: 0, end: length }], earlier), later),
    { start: length, end: length },
  ]) {
    if (typeof piece === 'string') text += piece;
    else {
      if (text !== original.text.slice(keptTo, piece.start))
        edits.push({ span: original.span(keptTo, piece.start), text });
      [keptTo, text] = [piece.end, ''];
    }
  }
  return edits;
}
