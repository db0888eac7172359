import type { Diagnostic } from '../rules/diagnose';

/** Those that touch some lines of one file. */
export function onLines(all: readonly Diagnostic[], file: string, firstLine: number, lastLine: number): Diagnostic[] {
  return all.filter(
    ({ span: { source, start, end } }) =>
      source.path === file && source.positionAt(end).line >= firstLine && source.positionAt(start).line <= lastLine,
  );
}
