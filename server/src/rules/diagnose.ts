import type { Choice } from '../build/builds';
import type { Snapshot } from '../build/snapshot';
import type { Fix } from '../text/edit';
import { lazy } from '../text/memo';
import { lineOf, type Span } from '../text/source';
import { ALL_RULES } from './all-rules';
import { Context } from './context';
import type { Finding, Related, Severity } from './rule';
import { isSilenced } from './silencing';

export interface Diagnostic {
  readonly code: string;
  readonly severity: Severity;
  readonly message: string;
  readonly span: Span;
  /** A path. */
  readonly node?: string;
  readonly binding?: string;
  readonly related: readonly Related[];
  readonly fixes: () => Fix[];
}

export interface DiagnoseOptions {
  /** Vendor files for which this is true are reported on too. */
  readonly isShown: (file: string) => boolean;
  readonly severities?: Readonly<Record<string, Severity | 'off' | undefined>>;
  /** When given, a rule that throws is reported here and costs only its own findings. */
  readonly onFault?: (error: unknown) => void;
}

export function diagnose({ build, withoutBoard }: Choice, options: DiagnoseOptions): Diagnostic[] {
  const snapshot = build.current();
  const onAnyBoard = lazy(() => (withoutBoard ? run(withoutBoard.current(), options) : []));
  return run(snapshot, options).flatMap((diagnostic) => {
    const { code, span, severity } = diagnostic;
    const chosen = options.severities?.[code];
    if (chosen === 'off' || isSilenced(span, code)) return [];
    const isCertain =
      !withoutBoard ||
      severity !== 'error' ||
      onAnyBoard().some((other) => other.code === code && isSamePlace(other.span, span));
    if (isCertain) return { ...diagnostic, severity: chosen ?? severity };
    const assumption = snapshot.plan.board
      ? `This assumes the board ${snapshot.plan.board}.`
      : 'This assumes that the file is a whole board.';
    return { ...diagnostic, severity: chosen ?? 'warning', message: `${diagnostic.message} ${assumption}` };
  });
}

function run(snapshot: Snapshot, options: DiagnoseOptions): Diagnostic[] {
  const context = new Context(snapshot);
  const placed = new Map<string, Diagnostic>();
  const inVendorFiles: Diagnostic[] = [];
  for (const rule of ALL_RULES) {
    for (const finding of findingsOf(() => rule.check(context), options)) {
      const places = finding.places.filter((place): place is Span => place !== undefined && place.source.path !== '');
      const shown =
        places.find((place) => context.isUsers(place)) ?? places.find((place) => options.isShown(place.source.path));
      const span = shown ?? (finding.severity === 'error' ? places[0] : undefined);
      if (!span) continue;
      const diagnostic = at(span, rule.code, finding, places, context);
      const key = `${rule.code} ${span.start} ${span.source.path}`;
      if (!shown) inVendorFiles.push(diagnostic);
      else if (!placed.has(key)) placed.set(key, diagnostic);
    }
  }
  const diagnostics = withoutGarbledLines([...placed.values()]);
  const [hidden] = diagnostics.some(({ severity }) => severity === 'error') ? [] : inVendorFiles;
  if (hidden) diagnostics.push(broughtForward(hidden, context, options));
  return diagnostics.sort(
    (a, b) => a.span.source.path.localeCompare(b.span.source.path) || a.span.start - b.span.start,
  );
}

/** On a line that has a syntax error, whatever else looks wrong was probably misread. */
function withoutGarbledLines(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  const lineKey = ({ span }: Diagnostic): string => `${lineOf(span)} ${span.source.path}`;
  const garbled = new Set(diagnostics.filter(({ code }) => code === 'syntax-error').map(lineKey));
  return diagnostics.filter((diagnostic) => diagnostic.code === 'syntax-error' || !garbled.has(lineKey(diagnostic)));
}

function findingsOf(check: () => Iterable<Finding>, { onFault }: DiagnoseOptions): Finding[] {
  try {
    return [...check()];
  } catch (error) {
    if (!onFault) throw error;
    onFault(error);
    return [];
  }
}

function at(span: Span, code: string, finding: Finding, [first]: readonly Span[], context: Context): Diagnostic {
  const blamedByBuild = first && first !== span ? [{ span: first, message: 'The build would point here' }] : [];
  const { severity, message, binding } = finding;
  return {
    code,
    severity,
    message,
    span,
    node: finding.node?.isUnplaced ? undefined : finding.node?.path,
    binding,
    related: [...blamedByBuild, ...(finding.related ?? [])].filter(
      (each) => each.span.source.path !== '' && !isSamePlace(each.span, span),
    ),
    fixes: () => (finding.fixes?.() ?? []).flatMap((fix) => (fix && permitted(fix, context)) ?? []),
  };
}

/** Only the user's files are edited. Text that a macro wrote cannot be replaced, and adding beside it may not help. */
function permitted(fix: Fix, context: Context): Fix | undefined {
  const nearMacros = fix.edits.filter(({ span }) => span.macro !== undefined);
  if (!fix.edits.every(({ span }) => context.isUsers(span)) || nearMacros.some(({ span }) => span.end > span.start))
    return undefined;
  return nearMacros.length > 0 ? { ...fix, isPreferred: false } : fix;
}

/** Vendor files stay quiet, but a build that will stop must not look clean. Its first error goes to the top of the user's file. */
function broughtForward(diagnostic: Diagnostic, context: Context, { isShown }: DiagnoseOptions): Diagnostic {
  const { snapshot } = context;
  const inputs = snapshot.layers.map((layer) => layer.input);
  const source =
    inputs.findLast((input) => context.isUsers(input.span(0, 0))) ?? snapshot.sources.find(({ path }) => isShown(path));
  if (!source) return diagnostic;
  return {
    ...diagnostic,
    span: source.span(0, source.lineEnd(0)),
    message: `The build stops at ${snapshot.describe(diagnostic.span)}: ${diagnostic.message}`,
    related: [{ span: diagnostic.span, message: 'The build stops here' }],
  };
}

function isSamePlace(a: Span, b: Span): boolean {
  return a.source.path === b.source.path && a.start === b.start;
}
