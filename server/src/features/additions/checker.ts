/** Turns on the drivers of what a trial has written, and holds the result to every rule before it is offered. */
import { basename } from 'node:path';
import type { Build } from '../../build/build';
import { asToken } from '../../c/names';
import type { Node } from '../../devicetree/node';
import { withDescendants } from '../../devicetree/tree';
import { gateOf } from '../../kconfig/causes';
import { driversOf } from '../../kconfig/drivers';
import { programOf, readProgram } from '../../program/programs';
import { Obstacle, type Trial } from '../../rules/authoring/trial';
import { likeliestDriver } from '../../rules/checks/kconfig/missing-driver';
import { diagnose, type Diagnostic } from '../../rules/diagnose';
import { driverOffFinding } from '../../rules/kconfig/driver-off';
import { editsFor } from '../../rules/kconfig/fragment-edits';
import { findRemedy } from '../../rules/kconfig/remedy';
import type { Fix } from '../../text/edit';
import { kconfigContextOf } from '../kconfig-context';

/** The first fix of these rules supplies something that is lacking, and takes nothing away. */
const CURABLE = [
  'missing-property',
  'missing-driver',
  'init-priority',
  'driver-assertion',
  'reference-disabled',
  'parent-disabled',
];
const MOST_ROUNDS = 8;

interface Verdict {
  readonly caveats: string[];
  /** This is the node, or the first below it, whose device C can get. */
  readonly device: Node | undefined;
}

export class Checker {
  private before?: Diagnostic[];

  constructor(private readonly origin: Build) {}

  /** Throws an `Obstacle` when the build would have a new error or warning that no fix cures. */
  *complete(trial: Trial, path: string): Generator<undefined, Verdict> {
    yield* this.origin.kconfig.steps();
    for (let round = 0; ; round++) {
      for (const each of new Set([path, ...trial.needed])) yield* turnDriverOn(trial, each);
      const all = yield* diagnosticsOf(trial.build);
      const [first] = all.length > 0 ? yield* this.newAmong(all) : [];
      if (!first) return verdictOn(trial, trial.node(path), all);
      const fix = CURABLE.includes(first.code) ? first.fixes().find((each) => isWhole(first, each)) : undefined;
      if (!fix || round === MOST_ROUNDS) throw new Obstacle(`It would not work: ${first.message}`);
      trial.apply(fix.edits);
      for (const guess of fix.guesses ?? []) trial.guess(guess);
    }
  }

  private *newAmong(all: readonly Diagnostic[]): Generator<undefined, Diagnostic[]> {
    const before = (this.before ??= yield* diagnosticsOf(this.origin));
    // Line numbers and ordinals in a message move with the edit.
    const keyOf = ({ code, node, message }: Diagnostic): string => `${code} ${node ?? message.replace(/\d+/g, '')}`;
    const known = new Set(before.map(keyOf));
    return all.filter((each) => !known.has(keyOf(each)));
  }
}

/** The fix for a missing property leaves blanks where it found no value. */
function isWhole({ code }: Diagnostic, { edits, guesses, isPreferred }: Fix): boolean {
  return edits.length > 0 && (code !== 'missing-property' || isPreferred || guesses !== undefined);
}

function* diagnosticsOf(build: Build): Generator<undefined, Diagnostic[]> {
  yield* build.kconfig.steps();
  yield* readProgram(build);
  const all = diagnose({ build, origin: undefined }, { isShown: () => false });
  return all.filter(({ severity }) => severity === 'error' || severity === 'warning');
}

function* turnDriverOn(trial: Trial, path: string): Generator<undefined, void> {
  yield* trial.build.kconfig.steps();
  const context = kconfigContextOf(trial.build);
  const node = trial.node(path);
  if (!context?.hasFullModel) return;
  const drivers = driversOf(context.model, node.compatibles);
  const driver = likeliestDriver(context, node, drivers, (each) => context.causesOf(gateOf(each)));
  if (!driver || drivers.some((each) => context.configuration.levelOf(each) > 0)) return;
  const fragment = context.mainFragment;
  const remedy = fragment && findRemedy(context, { symbol: driver, value: 'y' }, { fragment });
  const causes = context.causesOf(gateOf(driver));
  const settings = causes.flatMap((cause) => (cause.kind === 'setting' ? [[cause.symbol, cause.value] as const] : []));
  // The plain way breaks something else, and the rules can say best what that is.
  const isPlain = fragment && causes.length > 0 && settings.length === causes.length;
  const edits =
    remedy?.edits ?? (isPlain ? editsFor(context.configuration, new Map(settings), { fragment }) : undefined);
  if (!edits) throw new Obstacle(driverOffFinding(context, node, { driver, causes }).message);
  trial.apply(edits);
}

function verdictOn({ build }: Trial, node: Node, earlier: readonly Diagnostic[]): Verdict {
  const [program, model] = [programOf(build), build.kconfig.current()?.model];
  const hasDriver = !!model && driversOf(model, node.compatibles).length > 0;
  const nodes = withDescendants(node).filter(({ isEnabled }) => isEnabled);
  const known = nodes.find((each) => program?.devices.has(each));
  const hasSources = program?.files.some(({ compiled }) => compiled.isDriver) === true;
  const device = known ?? (hasDriver && !(hasSources && program.lacksDevice(node)) ? node : undefined);
  const unread = program?.files.find(
    ({ facts, source }) => !facts && node.compatibles.some((each) => source.text.includes(asToken(each))),
  );
  const caveat = earlier.some(({ severity }) => severity === 'error')
    ? 'The build has other errors, so this was not checked against the drivers.'
    : !device
      ? `No driver of this build makes a device of ${node.displayName}, so C can only read its properties.`
      : unread?.unknown !== undefined
        ? `${basename(unread.source.path)} was not checked, since it needs ${unread.unknown}, which was not found. If a module is missing, the build will stop there.`
        : "The driver's source could not be read, so what it needs beyond its binding was not checked.";
  return { caveats: known && earlier.every(({ severity }) => severity !== 'error') ? [] : [caveat], device };
}
