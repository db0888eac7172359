import type { Build } from '../build/build';
import type { Choice } from '../build/choice';
import type { Snapshot } from '../build/snapshot';
import { toolLayoutOf } from '../build/tool-layout';
import { kindOf } from '../project/file-kind';
import type { Fix } from '../text/edit';
import { lazy, memo } from '../text/memo';
import { lineOf, type Span } from '../text/source';
import { DEVICETREE_RULES } from './checks/devicetree/all';
import { underLayout } from './checks/hardware/tool-layout';
import { KCONFIG_RULES } from './checks/kconfig/all';
import { PROJECT_RULES, STOCK_RULES } from './checks/project/all';
import { projectContext, topsOf } from './checks/project/context';
import { Context } from './context';
import { encodingDiagnostics } from './encoding/of-build';
import type { Checked } from './focus';
import { CURABLE_BY_INPUTS, hedged } from './hedging';
import { KconfigContext } from './kconfig/context';
import { findingsOf, type Coded, type Finding, type Related, type Severity } from './rule';
import { isSilenced } from './silencing';
import { despite, stockFlawOf } from './stock-board';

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
  readonly isFromKconfig?: boolean;
  /** The image that it was found in, when that was checked along with the main one. */
  readonly image?: string;
}

export interface DiagnoseOptions {
  /** Vendor files for which this is true are reported on too. */
  readonly isShown: (file: string) => boolean;
  readonly severities?: Readonly<Record<string, Severity | 'off' | undefined>>;
  /** When given, a rule that throws is reported here and costs only its own findings. */
  readonly onFault?: (error: unknown) => void;
}

/** Kconfig is checked too, if it has been read. */
export function diagnose({ build, withoutBoard }: Choice, options: DiagnoseOptions): Diagnostic[] {
  const onAnyBoard = lazy(() => (withoutBoard ? run(withoutBoard, options) : []));
  return run(build, options).flatMap((diagnostic) => {
    const { code, span, severity } = diagnostic;
    const chosen = options.severities?.[code];
    if (chosen === 'off' || isSilenced(span, code)) return [];
    const isCertain =
      !withoutBoard ||
      severity !== 'error' ||
      onAnyBoard().some((other) => other.code === code && isSamePlace(other.span, span));
    if (isCertain) return { ...diagnostic, severity: chosen ?? severity };
    const assumption = build.plan.board
      ? `This assumes the board ${build.plan.board}.`
      : 'This assumes that the file is a whole board.';
    return { ...diagnostic, severity: chosen ?? 'warning', message: `${diagnostic.message} ${assumption}` };
  });
}

/** An edit to a fragment leaves the snapshot as it is, and with it what the devicetree rules found. */
const devicetreeResults = new WeakMap<Snapshot, ReturnType<typeof checkDevicetree>>();
const lastChecks = new WeakMap<Build, Checked | undefined>();

function checkDevicetree(build: Build, options: DiagnoseOptions): { context: Context; found: Coded[] } {
  const context = new Context(build.current(), lastChecks.get(build));
  let isThorough = true;
  const onFault = (error: unknown): void => {
    isThorough = false;
    if (!options.onFault) throw error;
    options.onFault(error);
  };
  const found = findingsOf(DEVICETREE_RULES, context, onFault);
  lastChecks.set(build, isThorough ? context.outcome(found.flatMap(({ finding }) => finding.node ?? [])) : undefined);
  return { context, found };
}

function run(build: Build, options: DiagnoseOptions): Diagnostic[] {
  const snapshot = build.current();
  const { context, found: inTree } = memo(devicetreeResults, snapshot, () => checkDevicetree(build, options));
  const { isShown, onFault } = options;
  const configuration = build.kconfig.current();
  const inKconfig = configuration
    ? findingsOf(KCONFIG_RULES, new KconfigContext(context, configuration, build.project), onFault)
    : [];
  const flaw = stockFlawOf(build, configuration, { inTree, inKconfig }, isShown);
  const unread = build.plan.unread.find((each) => each.mayChangeDevicetree);
  const inProject = context.isLinux ? [] : findingsOf(PROJECT_RULES, projectContext(build, isShown), onFault);
  // A broken project file has its own report, and may well be why the stock board fails.
  const isExplained = inProject.some(
    ({ code, finding }) => code === 'invalid-project-file' && finding.severity === 'error',
  );
  const found = [
    ...(isExplained ? [] : findingsOf(STOCK_RULES, { snapshot, flaw, isShown }, onFault)),
    ...[
      ...underLayout(toolLayoutOf(build), despite(flaw, 'devicetree', inTree, context, isShown), context),
      ...inProject,
    ].map(({ code, finding }) => ({
      code,
      finding: CURABLE_BY_INPUTS.has(code) ? hedged(finding, unread) : finding,
    })),
  ];
  const aboutOptions = inKconfig.map(({ code, finding }) => ({
    code,
    finding: outsideCache(finding, snapshot, isShown),
  }));

  const placed = new Map<string, Diagnostic>();
  const inVendorFiles: Diagnostic[] = [];
  for (const [index, { code, finding }] of [
    ...found,
    ...despite(flaw, 'kconfig', aboutOptions, context, isShown),
  ].entries()) {
    const places = finding.places.filter((place): place is Span => place !== undefined && place.source.path !== '');
    const shown =
      places.find((place) => context.isUsers(place)) ?? places.find((place) => options.isShown(place.source.path));
    const span = shown ?? (finding.severity === 'error' ? places[0] : undefined);
    if (!span) continue;
    const diagnostic = { ...at(span, code, finding, places, context), isFromKconfig: index >= found.length };
    // Several reports about the command line may stand at the top of one file.
    const key = `${code} ${span.start} ${span.source.path} ${finding.message.startsWith('-D') ? finding.message : ''}`;
    if (!shown) inVendorFiles.push(diagnostic);
    else if (!placed.has(key)) placed.set(key, diagnostic);
  }
  const diagnostics = withoutGarbledLines([...placed.values()]);
  const [hidden] = diagnostics.some(({ severity }) => severity === 'error') ? [] : inVendorFiles;
  if (hidden) diagnostics.push(broughtForward(hidden, context, options));
  diagnostics.push(...encodingDiagnostics(build, context, configuration?.model));
  return diagnostics.sort(
    (a, b) => a.span.source.path.localeCompare(b.span.source.path) || a.span.start - b.span.start,
  );
}

/** An option from CMake's cache stands on the line that set it. One from the command line has only the top of a file. */
function outsideCache(finding: Finding, snapshot: Snapshot, isShown: DiagnoseOptions['isShown']): Finding {
  const index = finding.places.findIndex((place) => place && snapshot.handed.optionAt(place));
  const place = finding.places[index];
  const option = place && snapshot.handed.optionAt(place);
  if (!option) return finding;
  const { origin, isForced, line } = option;
  // Sysbuild forces the same list on every image, and a vendor's line in it that does nothing is nobody's mistake.
  if (isForced && !(origin && /\.(cmake|txt)$/.test(origin.source.path) && !snapshot.isVendor(origin.source.path)))
    return { ...finding, places: index === 0 ? [] : finding.places.toSpliced(index, 1) };
  const places = finding.places.toSpliced(
    index,
    1,
    ...(origin ? [origin] : topsOf(snapshot, isShown, 'fragments-first')),
  );
  return { ...finding, places, message: origin ? finding.message : `-D${line}: ${finding.message}` };
}

/** On a line that has a syntax error, whatever else looks wrong was probably misread. */
function withoutGarbledLines(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  const lineKey = ({ span }: Diagnostic): string => `${lineOf(span)} ${span.source.path}`;
  const garbled = new Set(diagnostics.filter(({ code }) => code === 'syntax-error').map(lineKey));
  return diagnostics.filter((diagnostic) => diagnostic.code === 'syntax-error' || !garbled.has(lineKey(diagnostic)));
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
    fixes: lazy(() => (finding.fixes?.() ?? []).flatMap((fix) => (fix && permitted(fix, context)) ?? [])),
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

/** Vendor files stay quiet, but a build that will stop must not look clean. Its first error goes to the top of the user's file. */
function broughtForward(diagnostic: Diagnostic, context: Context, { isShown }: DiagnoseOptions): Diagnostic {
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

function isSamePlace(a: Span, b: Span): boolean {
  return a.source.path === b.source.path && a.start === b.start;
}
