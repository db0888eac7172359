/** Picks the diagnostics that touch some lines of one file. */
import type { Diagnostic } from '../rules/diagnose';

export function onLines(all: readonly Diagnostic[], file: string, firstLine: number, lastLine: number): Diagnostic[] {
  return all.filter(
    ({ span: { source, start, end } }) =>
      source.path === file && source.positionAt(end).line >= firstLine && source.positionAt(start).line <= lastLine,
  );
}
