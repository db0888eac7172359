/** Joins the diagnostics of several targets, so that each is reported once. */
import path from 'node:path';
import type { Diagnostic } from '../../rules/diagnose';
import type { Fix } from '../../text/edit';
import { memo } from '../../text/memo';

export interface SharedDiagnostic extends Diagnostic {
  /** The names of the targets that it holds for. */
  readonly boards: readonly string[];
}

/** This is what is kept of one target. Nothing in it may hold on to the build. */
export interface Outcome {
  readonly name: string;
  readonly diagnostics: readonly Diagnostic[];
  /** These are its devicetree files and fragments. */
  readonly reads: ReadonlySet<string>;
  /** This is why it could not be checked. */
  readonly failure?: string;
}

/** A fix stays preferred only if every target that would feel it asks for it: one board's cure may break the next. */
export function merge(outcomes: readonly Outcome[], application: string): SharedDiagnostic[] {
  const merged = new Map<string, Diagnostic & { boards: string[] }>();
  const askers = new Map<string, Set<Outcome>>();
  for (const outcome of outcomes) {
    for (const diagnostic of outcome.diagnostics) {
      const { span, code, severity, message } = diagnostic;
      const key = JSON.stringify([span.source.path, span.start, span.end, code, severity, message]);
      const { boards } = memo(merged, key, () => ({ ...diagnostic, boards: [] }));
      if (boards.at(-1) !== outcome.name) boards.push(outcome.name);
      for (const fix of diagnostic.fixes()) if (fix.isPreferred) memo(askers, keyOf(fix), () => new Set()).add(outcome);
    }
  }
  const feels = ({ reads, failure }: Outcome, file: string): boolean =>
    reads.has(file) || (path.dirname(file) === application && (failure !== undefined || isUnread(file)));
  const isUnread = (file: string): boolean =>
    file.endsWith('.overlay') && outcomes.every(({ reads }) => !reads.has(file));
  const suitsAll = (fix: Fix): boolean => {
    const asking = askers.get(keyOf(fix));
    return outcomes.every((each) => asking?.has(each) || !fix.edits.some(({ span }) => feels(each, span.source.path)));
  };
  return [...merged.values()]
    .map((each) => {
      const fixes = each.fixes().map((fix) => ({ ...fix, isPreferred: fix.isPreferred && suitsAll(fix) }));
      return { ...each, fixes: () => fixes };
    })
    .sort((a, b) => a.span.source.path.localeCompare(b.span.source.path) || a.span.start - b.span.start);
}

/** A line that one target ignores is no mistake when another target that reads it takes it. */
export function withoutLinesForOthers(outcomes: readonly Outcome[]): Outcome[] {
  const isIgnored = ({ code, severity }: Diagnostic): boolean => code === 'unmet-dependency' && severity !== 'error';
  const isTaken = ({ span: { source, start } }: Diagnostic): boolean =>
    outcomes.some(
      ({ reads, diagnostics }) =>
        reads.has(source.path) &&
        !diagnostics.some(
          (each) => isIgnored(each) && each.span.source.path === source.path && each.span.start === start,
        ),
    );
  return outcomes.map((outcome) => ({
    ...outcome,
    diagnostics: outcome.diagnostics.filter((each) => !isIgnored(each) || !isTaken(each)),
  }));
}

function keyOf({ edits, rename }: Fix): string {
  return JSON.stringify([rename, edits.map(({ span, text }) => [span.source.path, span.start, span.end, text])]);
}
