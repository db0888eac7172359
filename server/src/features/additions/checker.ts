/** Holds what a trial has written to every rule before it is offered, and supplies what they find lacking. */
import { basename } from 'node:path';
import type { Build } from '../../build/build';
import { optionValuesOf } from '../../build/option-values';
import type { Node } from '../../devicetree/node';
import { withDescendants } from '../../devicetree/tree';
import type { ReadFile } from '../../program/program';
import { programOf, readProgram } from '../../program/programs';
import { Obstacle, type Trial } from '../../rules/authoring/trial';
import { diagnose, type Diagnostic } from '../../rules/diagnose';
import type { Fix } from '../../text/edit';
import { driverOptionsOf, optionForDriver, sourcesOfDriver, supplyRandomness, turnDriverOn } from './drivers';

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
const MOST_REASONS = 3;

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
      yield* supplyRandomness(trial);
      const all = yield* diagnosticsOf(trial.build);
      const fresh = all.length > 0 ? yield* this.newAmong(all) : [];
      const [first] = fresh;
      const lacking = first || round === MOST_ROUNDS ? undefined : optionForDriver(trial, path);
      if (lacking) {
        trial.apply(lacking.edits);
        continue;
      }
      if (!first) {
        this.refuseWithoutHal(trial);
        refuseWithoutPartner(trial, trial.node(path));
        return verdictOn(trial, trial.node(path), all);
      }
      const fix = CURABLE.includes(first.code) ? first.fixes().find((each) => isWhole(first, each)) : undefined;
      if (!fix || round === MOST_ROUNDS) throw new Obstacle(`It would not work: ${reasonsAmong(fresh)}`);
      trial.apply(fix.edits);
      for (const guess of fix.guesses ?? []) trial.guess(guess);
    }
  }

  /** A driver that the trial turns on may include a header that is not there. */
  private refuseWithoutHal({ build }: Trial): void {
    const [program, before] = [programOf(build), this.origin.kconfig.current()];
    if (!program || !before) return;
    const isNew = ({ compiled: { isSure, options } }: ReadFile): boolean =>
      isSure && options.some((option) => optionValuesOf(before)(option) === undefined);
    const lacking = program.files.filter(
      ({ compiled, unknown = '' }) => compiled.isDriver && /^[\w/-]+\.h$/.test(unknown),
    );
    // Where the board's own drivers lack headers too, the workspace is only a part of the real one.
    const file = lacking.every(isNew) ? lacking.find((each) => isNowhere(build, each)) : undefined;
    if (file)
      throw new Obstacle(
        `${basename(file.source.path)} needs ${file.unknown}, and no module of this workspace has it. The part's HAL is missing.`,
      );
  }

  private *newAmong(all: readonly Diagnostic[]): Generator<undefined, Diagnostic[]> {
    const before = (this.before ??= yield* diagnosticsOf(this.origin));
    // Line numbers and ordinals in a message move with the edit.
    const keyOf = ({ code, node, message }: Diagnostic): string => `${code} ${node ?? message.replace(/\d+/g, '')}`;
    const known = new Set(before.map(keyOf));
    return all.filter((each) => !known.has(keyOf(each)));
  }
}

/** A driver may look another node up by name, as a video bridge does its camera. No line of the user's is to blame, so no rule says so. */
function refuseWithoutPartner({ build }: Trial, node: Node): void {
  const looksInVain = ({ facts }: ReadFile): boolean =>
    facts?.undeclared.some(({ name }) => /DT_(N_NODELABEL|N_ALIAS|CHOSEN)_/.test(name)) === true;
  const file = sourcesOfDriver(programOf(build), node).find(looksInVain);
  if (file)
    throw new Obstacle(
      `${basename(file.source.path)} looks for another node that ${node.displayName} is connected to. Only you can say which.`,
    );
}

/** Those that have no fix are the real obstacles. */
function reasonsAmong(diagnostics: readonly Diagnostic[]): string {
  const stubborn = diagnostics.filter((each) => each.fixes().length === 0).slice(0, MOST_REASONS);
  return (stubborn.length > 0 ? stubborn : diagnostics.slice(0, 1)).map(({ message }) => message).join(' ');
}

/** The fix for a missing property leaves blanks where it found no value. */
function isWhole({ code }: Diagnostic, { edits, guesses }: Fix): boolean {
  return edits.length > 0 && (code !== 'missing-property' || guesses !== undefined);
}

function* diagnosticsOf(build: Build): Generator<undefined, Diagnostic[]> {
  yield* build.kconfig.steps();
  yield* readProgram(build);
  const all = diagnose({ build, origin: undefined }, { isShown: () => false });
  return all.filter(({ severity }) => severity === 'error' || severity === 'warning');
}

function verdictOn({ build }: Trial, node: Node, earlier: readonly Diagnostic[]): Verdict {
  const [program, model] = [programOf(build), build.kconfig.current()?.model];
  const hasDriver = !!model && driverOptionsOf(model, node).length > 0;
  const nodes = withDescendants(node).filter(({ isEnabled }) => isEnabled);
  const known = nodes.find((each) => program?.devices.has(each));
  const hasSources = program?.files.some(({ compiled }) => compiled.isDriver) === true;
  const device = known ?? (hasDriver && !(hasSources && program.lacksDevice(node)) ? node : undefined);
  const unread = sourcesOfDriver(program, node).find(({ facts }) => !facts);
  const caveat = earlier.some(({ severity }) => severity === 'error')
    ? 'The build has other errors, so this was not checked against the drivers.'
    : !device
      ? `No driver of this build makes a device of ${node.displayName}, so C can only read its properties.`
      : unread?.unknown !== undefined
        ? `${basename(unread.source.path)} was not checked, since it needs ${unread.unknown}, which was not found. If a module is missing, the build will stop there.`
        : "The driver's source could not be read, so what it needs beyond its binding was not checked.";
  return { caveats: known && earlier.every(({ severity }) => severity !== 'error') ? [] : [caveat], device };
}

function isNowhere(build: Build, { unknown = '' }: ReadFile): boolean {
  const { files, plan } = build.current();
  const name = new RegExp(`^${basename(unknown, '.h')}\\.h$`);
  return plan.vendorFolders.every((folder) => files.walk(folder, name).length === 0);
}
