/** Checks a build: its devicetree, its project files, and its Kconfig and its drivers if those have been read. */
import type { Build } from '../build/build';
import type { Choice } from '../build/choice';
import type { Snapshot } from '../build/snapshot';
import type { Program } from '../program/program';
import { programOf } from '../program/programs';
import { lazy, memo } from '../text/memo';
import { PROGRAM_RULES, PROJECT_RULES } from './all';
import { inWordsOfC } from './c-findings';
import { ProgramContext } from './checks/program/context';
import { ProjectContext, topsOf } from './checks/project/context';
import { isMootUnder } from './checks/project/tool-layout';
import type { Context } from './context';
import { findInKconfig, findInTree } from './findings';
import { KconfigContext } from './kconfig/context';
import { isSamePlace, report, type DiagnoseOptions, type Diagnostic } from './report';
import type { Found } from './rule';
import { covers, run } from './run';
import { despite, stockFlawOf } from './stock-board';

export type { DiagnoseOptions, Diagnostic };

export function diagnose({ build, withoutBoard }: Choice, options: DiagnoseOptions): Diagnostic[] {
  if (!withoutBoard) return diagnoseBuild(build, options);
  // The board is only assumed, so an error stays one only if it is also found with no board at all.
  const onAnyBoard = lazy(() => diagnoseBuild(withoutBoard, { ...options, severities: undefined }));
  const { board } = build.plan;
  const assumption = board ? `This assumes the board ${board}.` : 'This assumes that the file is a whole board.';
  return diagnoseBuild(build, options, (each) =>
    each.severity !== 'error' ||
    onAnyBoard().some(({ code, span }) => code === each.code && isSamePlace(span, each.span))
      ? each
      : { ...each, severity: 'warning', message: `${each.message} ${assumption}` },
  );
}

function diagnoseBuild(build: Build, options: DiagnoseOptions, amend?: (each: Diagnostic) => Diagnostic): Diagnostic[] {
  const { context, found } = findInBuild(build, options);
  return report(found, context, options, amend);
}

interface KeptFindings {
  readonly state: readonly unknown[];
  /** Whether each file that was asked about was shown. */
  readonly shown: ReadonlyMap<string, boolean>;
  readonly found: readonly Found[];
}

/** Each C file of a build asks for its share of the same findings. */
const keptFindings = new WeakMap<Program, KeptFindings>();

/** What the compiler and the linker would say of one C file. */
export function stopsIn(build: Build, file: string, options: DiagnoseOptions): Found[] {
  const program = programOf(build);
  if (!program?.sureFiles.some(({ source }) => source.path === file)) return [];
  // An edit to a C file takes its findings away before the program is read again.
  const state = [build.current(), build.kconfig.current(), build.project.files.changes.count];
  let kept = keptFindings.get(program);
  if (
    !kept?.state.every((each, index) => each === state[index]) ||
    [...kept.shown].some(([each, was]) => options.isShown(each) !== was)
  ) {
    const shown = new Map<string, boolean>();
    const isShown = (each: string): boolean => memo(shown, each, () => options.isShown(each));
    keptFindings.set(program, (kept = { state, shown, found: findInBuild(build, { ...options, isShown }).found }));
  }
  return kept.found.filter(({ places }) => places.find(Boolean)?.source.path === file);
}

function findInBuild(build: Build, { isShown, onFault }: DiagnoseOptions): { context: Context; found: Found[] } {
  const { context, found: inTree } = findInTree(build.current(), build, onFault);
  const configuration = build.kconfig.current();
  const kconfig = configuration && new KconfigContext(context, configuration, build.project);
  const inKconfig = kconfig ? findInKconfig(kconfig, onFault) : [];
  const flaw = stockFlawOf(build, configuration, { inTree, inKconfig }, isShown);
  const project = new ProjectContext(build, context, flaw, isShown);
  const aboutOptions = inKconfig
    .filter((each) => !isMootUnder(project, each))
    .map((each) => outsideCache(each, context.snapshot, isShown));
  const found = [
    ...despite(flaw, 'devicetree', inTree, context, isShown).filter((each) => !isMootUnder(project, each)),
    ...run(PROJECT_RULES, context.dialect, onFault, (rule) => rule.check(project)),
    ...despite(flaw, 'kconfig', aboutOptions, context, isShown).map((each) => ({ ...each, isFromKconfig: true })),
  ];
  const program = programOf(build);
  // The real build would stop before it compiles anything, and the drivers would only echo that mistake.
  const isCompiled =
    program && kconfig && !flaw && context.hasFullZephyrTree && !found.some(({ severity }) => severity === 'error');
  const inProgram = isCompiled
    ? run(PROGRAM_RULES, context.dialect, onFault, (rule) => rule.check(new ProgramContext(program, kconfig)))
    : [];
  const told = inProgram.map((each) => inWordsOfC(build, each, onFault));
  return { context, found: withDriversWord(found, told) };
}

/** A warning that a device will be lacking gives way to the error that the build stops for that. */
function withDriversWord(found: readonly Found[], inProgram: readonly Found[]): Found[] {
  const isSuperseded = (each: Found): boolean =>
    /^(node|parent|reference)-disabled$|^missing-driver$/.test(each.code) &&
    inProgram.some((other) => other.places.some((place) => covers({ ...other, places: [place] }, each)));
  // One mistake may upset a driver in several ways.
  const isFirstThere = (each: Found, index: number): boolean =>
    !inProgram.slice(0, index).some((other) => covers(other, each));
  const told = inProgram.filter(isFirstThere).map((each) => ({ ...each, isFromKconfig: true }));
  return [...told, ...found.filter((each) => !isSuperseded(each))];
}

/** An option from CMake's cache stands on the line that set it. One from the command line has only the top of a file. */
function outsideCache(finding: Found, snapshot: Snapshot, isShown: DiagnoseOptions['isShown']): Found {
  const index = finding.places.findIndex((place) => place && snapshot.handed.optionAt(place));
  const place = finding.places[index];
  const option = place && snapshot.handed.optionAt(place);
  if (!option) return finding;
  const { origin, isForced, line } = option;
  // Sysbuild forces the same list on every image, and a vendor's line in it that does nothing is nobody's mistake.
  if (isForced && !(origin && /\.(cmake|txt)$/.test(origin.source.path) && !snapshot.isVendor(origin.source.path)))
    return { ...finding, places: index === 0 ? [] : finding.places.toSpliced(index, 1) };
  if (origin) return { ...finding, places: finding.places.with(index, origin) };
  const message = `-D${line}: ${finding.message}`;
  const places = finding.places.toSpliced(index, 1, ...topsOf(snapshot, isShown, 'fragments-first'));
  // Several reports about the command line may stand at the top of one file.
  return { ...finding, places, message, mistake: message };
}
