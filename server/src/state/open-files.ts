/** Knows which build each open file is seen in. */
import type { Build } from '../build/build';
import { Builds } from '../build/builds';
import type { Choice } from '../build/choice';
import { kindOf } from '../project/file-kind';
import type { FileHost } from '../text/file-host';
import { isWithin } from '../text/paths';
import type { Source } from '../text/source';
import { Lending } from './lending';
import { optionsOf, scopeOf, type Scope, type Setup } from './picks';

const MOST_UNOPENED = 2;
/** Each of these boards is read again to see whether it includes the file. */
const MOST_BOARDS_IN_USE = 3;

/** A file keeps its build while it is edited, so that errors do not jump. */
export class OpenFiles {
  /** It goes up whenever every build is replaced. */
  generation = 0;
  /** These belong to no file, and are held so that later builds can take over from them. */
  spareBuilds: readonly Build[] = [];
  private readonly choices = new Map<string, Choice | undefined>();
  /** These are for files that were closed, or asked about without being opened. A view keeps its build through these. */
  private readonly unopened = new Map<string, Choice>();
  /** A file's lost choice stays here until it has a new one, which takes over what is still true. */
  private readonly former = new Map<string, Choice>();
  private lending = new Lending();
  private cached?: { readonly builds: Builds; readonly generation: number };

  constructor(
    readonly files: FileHost,
    private setup: Setup,
    private readonly bundledBindings: string,
  ) {}

  get paths(): string[] {
    return [...this.choices.keys()];
  }

  get builds(): Builds {
    if (this.cached?.generation !== this.files.generation) {
      this.cached = {
        builds: new Builds(this.files, this.setup.environment, this.bundledBindings, () => this.earlierBuilds()),
        generation: this.files.generation,
      };
      this.generation++;
      for (const file of this.former.keys()) if (!this.has(file)) this.former.delete(file);
      for (const file of [...this.paths, ...this.unopened.keys()]) this.retire(file);
      this.lending = new Lending();
    }
    return this.cached.builds;
  }

  has(file: string): boolean {
    return this.choices.has(file);
  }

  /** A file stays ours while it is open, whatever is typed into it. */
  claims(file: string): boolean {
    return this.has(file) || (kindOf(file) !== undefined && this.builds.projects.claims(file));
  }

  sourceOf(file: string): Source {
    return this.files.readOrEmpty(file);
  }

  knownBuildOf(file: string): Build | undefined {
    return this.knownChoiceOf(file)?.build;
  }

  knownChoiceOf(file: string): Choice | undefined {
    return this.choices.get(file) ?? this.unopened.get(file);
  }

  /** Says whether asking for the file's build would mean finding and reading a board. */
  needsLoading(file: string): boolean {
    return this.cached?.generation !== this.files.generation || !this.choices.get(file);
  }

  add(file: string): void {
    if (this.choices.has(file)) return;
    this.choices.set(file, undefined);
    // The overlay that the user has just opened may tell the board better than a guess did.
    for (const [other, choice] of file.endsWith('.overlay') ? this.choices : []) {
      const { application } = choice?.build.plan ?? {};
      if (choice?.origin === 'application' && application !== undefined && isWithin(file, application))
        this.retire(other);
    }
  }

  /** The one opened last comes first. */
  private get overlays(): string[] {
    return this.paths.filter((file) => file.endsWith('.overlay')).reverse();
  }

  remove(file: string): void {
    const choice = this.choices.get(file);
    this.choices.delete(file);
    if (choice) this.remember(file, choice);
  }

  configure(changes: Partial<Setup>): void {
    const setup = { ...this.setup, ...changes };
    if (JSON.stringify(setup) !== JSON.stringify(this.setup)) [this.setup, this.cached] = [setup, undefined];
  }

  /** A saved file may now include one that had no build, or have lost the mistake that kept it from fitting a board. */
  reconsiderUnsure(): void {
    if (
      [...this.choices.values()].some(
        (choice) => choice && (choice.withoutBoard ?? !(choice.build.plan.board ?? choice.build.plan.architecture)),
      )
    )
      this.cached = undefined;
  }

  scopeOf(file: string): Scope {
    return scopeOf(file, this.builds, this.setup);
  }

  choiceFor(file: string): Choice {
    const { builds } = this;
    const known = (this.has(file) ? this.choices : this.unopened).get(file);
    const isValid =
      known?.build.current().reads(file) === true &&
      known.holds?.() !== false &&
      !this.lending.losesTrust(file, known.build);
    // A file of Kconfig's that has no board yet takes one from any build that turns out to read it.
    if (isValid && (known.build.plan.board !== undefined || known.build.plan.isLinux || kindOf(file) === 'devicetree'))
      return known;
    const { project, selection, linux } = this.scopeOf(file);
    const picked = optionsOf(selection);
    const open = [...this.choices.values()].filter((each) => each !== undefined).reverse();
    const inUse = open.flatMap(({ build: { plan } }) =>
      plan.isLinux && plan.board ? (plan.inputs[0]?.file ?? []) : [],
    );
    const borrowed = picked.board === undefined && !linux ? this.lending.lenderAmong(open, file, project) : undefined;
    const found =
      borrowed ??
      (isValid
        ? known
        : builds.forFile(
            file,
            picked,
            project,
            linux ? [...new Set(inUse)].slice(0, MOST_BOARDS_IN_USE) : this.overlays,
          ));
    const others = [...open, ...this.unopened.values()];
    const twin = others.find(({ build }) => JSON.stringify(build.plan) === JSON.stringify(found.build.plan));
    const choice = twin ? { ...found, build: twin.build } : found;
    this.remember(file, choice);
    return choice;
  }

  private earlierBuilds(): Build[] {
    const choices = [...this.former.values(), ...this.choices.values(), ...this.unopened.values()];
    const builds = choices.flatMap((each) => [each?.build, each?.withoutBoard, each?.build.sysbuild?.ownIfPlanned]);
    return [...new Set([...builds, ...this.spareBuilds])].filter((each) => each !== undefined);
  }

  private retire(file: string): void {
    const choice = this.knownChoiceOf(file);
    if (choice) this.former.set(file, choice);
    this.unopened.delete(file);
    if (this.has(file)) this.choices.set(file, undefined);
  }

  private remember(file: string, choice: Choice): void {
    this.former.delete(file);
    this.unopened.delete(file);
    (this.has(file) ? this.choices : this.unopened).set(file, choice);
    for (const old of [...this.unopened.keys()].slice(0, -MOST_UNOPENED)) this.unopened.delete(old);
  }
}
