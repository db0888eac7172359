/** The one way from findings to diagnostics, for every kind of file: hedging, placing, silencing and setting severities. */
import { kindOf } from '../project/file-kind';
import type { Unread } from '../project/unread';
import type { Fix } from '../text/edit';
import { lazy } from '../text/memo';
import { lineOf, type Span } from '../text/source';
import type { Context } from './context';
import type { Finding, Found, Related, Severity } from './rule';
import type { OnFault } from './run';
import { isSilenced } from './silencing';

export interface Diagnostic {
  readonly code: string;
  readonly severity: Severity;
  readonly message: string;
  readonly span: Span;
  /** The path of the node that it is about. */
  readonly node?: string;
  readonly binding?: string;
  readonly related: readonly Related[];
  readonly fixes: () => Fix[];
  readonly isFromKconfig?: boolean;
  /** The image that it was found in, when that was checked along with the main one. */
  readonly image?: string;
}

export interface DiagnoseOptions {
  /** Vendor files for which this is true are reported on too. */
  readonly isShown: (file: string) => boolean;
  readonly severities?: Readonly<Record<string, Severity | 'off' | undefined>>;
  readonly onFault?: OnFault;
}

/**
 * `context` is absent for a file that is checked by itself, outside any build. `amend` may change a diagnostic before
 * the user's severities apply.
 */
export function report(
  found: readonly (Found & Pick<Diagnostic, 'isFromKconfig'>)[],
  context: Context | undefined,
  { isShown, severities = {} }: DiagnoseOptions,
  amend = (diagnostic: Diagnostic): Diagnostic => diagnostic,
): Diagnostic[] {
  const visible = new Map<string, Diagnostic>();
  const inVendorFiles: Diagnostic[] = [];
  const garbledLines = new Set<string>();
  for (const each of found) {
    const finding = hedged(each, context?.snapshot.plan.unread ?? []);
    const places = placesOf(finding);
    const shown = each.rule.isAboutFiles
      ? places[0]
      : (places.find((place) => context?.isUsers(place)) ?? places.find(({ source }) => isShown(source.path)));
    const span = shown ?? (finding.severity === 'error' ? places[0] : undefined);
    if (!span) continue;
    const placed = { ...at(span, each.code, finding, context), isFromKconfig: each.isFromKconfig };
    const key = `${each.code} ${each.mistake ?? `${span.start} ${span.source.path}`}`;
    if (shown && each.code === 'syntax-error' && !each.rule.isAboutFiles) garbledLines.add(lineKey(placed));
    if (!shown) inVendorFiles.push(placed);
    else if (!visible.has(key)) visible.set(key, placed);
  }

  const severityOf = ({ code, severity }: Diagnostic): Severity | 'off' => severities[code] ?? severity;
  const isWanted = (each: Diagnostic): boolean => severityOf(each) !== 'off' && !isSilenced(each.span, each.code);
  const staysError = (each: Diagnostic): boolean => each.severity === 'error' && severityOf(each) === 'error';
  // On a line that has a syntax error, whatever else looks wrong was probably misread.
  const own = [...visible.values()].filter((each) => each.code === 'syntax-error' || !garbledLines.has(lineKey(each)));
  const diagnostics = own.filter(isWanted);
  // Vendor files stay quiet, but a build that will stop must not look clean, whatever else has been silenced.
  const wanted = diagnostics.some(staysError) ? [] : inVendorFiles.filter(isWanted);
  const hidden = wanted.find(staysError) ?? wanted[0];
  if (hidden && context) {
    const forward = broughtForward(hidden, context, isShown);
    // A comment on that line that silences another report was written for that one.
    const isCommentTaken = own.some((each) => lineKey(each) === lineKey(forward) && isSilenced(each.span, each.code));
    if (isCommentTaken || isWanted(forward)) diagnostics.push(forward);
  }
  return diagnostics
    .map(amend)
    .flatMap((each) => {
      const severity = severityOf(each);
      return severity === 'off' ? [] : { ...each, severity };
    })
    .sort((a, b) => a.span.source.path.localeCompare(b.span.source.path) || a.span.start - b.span.start);
}

/** Leaves out the places that are in no file, such as generated text. */
export function placesOf({ places }: Finding): Span[] {
  return places.filter((place): place is Span => place !== undefined && place.source.path !== '');
}

/** The first thing that the build leaves unread and that might cure the finding. */
export function possibleCureOf({ curedBy }: Finding, unread: readonly Unread[]): Unread | undefined {
  if (curedBy === undefined) return undefined;
  return unread.find(
    (each) => curedBy === 'values' || each[curedBy === 'symbols' ? 'mayDefineSymbols' : 'mayChangeDevicetree'],
  );
}

/** A finding that something unread may cure is no error, says why, and has no sure fix. */
function hedged(finding: Finding, unread: readonly Unread[]): Finding {
  const cure = possibleCureOf(finding, unread);
  if (!cure) return finding;
  return {
    ...finding,
    severity: finding.severity === 'error' ? 'warning' : finding.severity,
    message: `${finding.message} This leaves out ${cure.what}, which may change that.`,
    fixes: () => finding.fixes?.().map((fix) => fix && { ...fix, isPreferred: false }) ?? [],
  };
}

const lineKey = ({ span }: Diagnostic): string => `${lineOf(span)} ${span.source.path}`;

function at(span: Span, code: string, finding: Finding, context: Context | undefined): Diagnostic {
  const [first] = placesOf(finding);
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
    fixes: lazy(() =>
      (finding.fixes?.() ?? []).flatMap((fix) => (fix && context ? permitted(fix, context) : fix) ?? []),
    ),
  };
}

/** Only the user's files are edited. Text that a macro wrote cannot be replaced, and adding beside it may not help. */
function permitted(fix: Fix, context: Context): Fix | undefined {
  if (fix.rename && context.snapshot.isVendor(fix.rename.from)) return undefined;
  const nearMacros = fix.edits.filter(({ span }) => span.macro !== undefined);
  if (!fix.edits.every(({ span }) => context.isUsers(span)) || nearMacros.some(({ span }) => span.end > span.start))
    return undefined;
  return nearMacros.length > 0 ? { ...fix, isPreferred: false } : fix;
}

/** Moves an error from a vendor's file to the top of the user's. */
function broughtForward(diagnostic: Diagnostic, context: Context, isShown: DiagnoseOptions['isShown']): Diagnostic {
  const { snapshot } = context;
  const from = snapshot.layers.findIndex(({ sources }) => sources.has(diagnostic.span.source));
  const overlays = snapshot.layers.slice(Math.max(from, 0)).map((layer) => layer.input);
  const fragments = snapshot.plan.fragments.flatMap(({ file }) => snapshot.files.read(file) ?? []);
  const isKconfigs = ['kconfig', 'fragment'].includes(kindOf(diagnostic.span.source.path) ?? '');
  const own = (isKconfigs ? fragments : [...overlays, ...fragments]).filter((each) => context.isUsers(each.span(0, 0)));
  const source = own.find(({ path }) => isShown(path)) ?? own[0] ?? snapshot.sources.find(({ path }) => isShown(path));
  if (!source) return diagnostic;
  return {
    ...diagnostic,
    span: source.firstLine,
    message: `The build stops at ${snapshot.describe(diagnostic.span)}: ${diagnostic.message}`,
    related: [{ span: diagnostic.span, message: 'The build stops here' }],
  };
}

export function isSamePlace(a: Span, b: Span): boolean {
  return a.source.path === b.source.path && a.start === b.start;
}
