import path from 'node:path';
import type { Build } from '../build/build';
import { Builds } from '../build/builds';
import type { Choice } from '../build/choice';
import { parseDefinition, withDefinedBoard } from '../project/cmake-arguments';
import { kindOf } from '../project/file-kind';
import type { LinuxProject } from '../project/linux/linux-project';
import type { BuildOptions } from '../project/plan';
import type { Project } from '../project/project';
import type { Environment } from '../project/workspace';
import type { FileHost } from '../text/file-host';
import { isWithin } from '../text/paths';
import type { Source } from '../text/source';

const MOST_UNOPENED = 2;
/** Each is read again to see whether it includes the file. */
const MOST_BOARDS_IN_USE = 3;

/** What the user picked for one application, for one folder outside any, or for one file of Linux's. */
export interface Selection {
  /** Another application, whose build these files are to be seen in. */
  readonly application?: string;
  /** With `application`: the image of its sysbuild that these files are for. */
  readonly image?: string;
  /** Whether the application is built with sysbuild, where the user has said so. */
  readonly sysbuild?: boolean;
  readonly board?: string;
  readonly shields?: readonly string[];
  readonly snippets?: readonly string[];
  /** CMake's `-D` arguments, each as `NAME=VALUE`. */
  readonly definitions?: readonly string[];
}

export interface Setup {
  readonly environment: Environment;
  /** By the folder that they were made for. */
  readonly selections: Readonly<Record<string, Selection | undefined>>;
}

export interface Scope {
  /** The key of its selection. */
  readonly folder: string;
  readonly project: Project;
  readonly selection: Selection;
  readonly linux?: LinuxProject;
}

/** Knows which build each open file is seen in. A file keeps its build while it is edited, so that errors do not jump. */
export class OpenFiles {
  /** Goes up whenever every build is replaced. */
  generation = 0;
  private readonly choices = new Map<string, Choice | undefined>();
  /** For files that were closed, or asked about without being opened. A view keeps its build through these. */
  private readonly unopened = new Map<string, Choice>();
  /** A module's Kconfig files that were lent a build before it was read: whether that may still turn out to read them. */
  private readonly onTrust = new Map<string, boolean>();
  private cached?: { readonly builds: Builds; readonly generation: number };

  constructor(
    private readonly files: FileHost,
    private setup: Setup,
    private readonly bundledBindings: string,
  ) {}

  get paths(): string[] {
    return [...this.choices.keys()];
  }

  get builds(): Builds {
    if (this.cached?.generation !== this.files.generation) {
      this.cached = {
        builds: new Builds(this.files, this.setup.environment, this.bundledBindings),
        generation: this.files.generation,
      };
      this.generation++;
      for (const file of this.paths) this.choices.set(file, undefined);
      this.unopened.clear();
      this.onTrust.clear();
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

  /** Whether asking for the file's build would mean finding and reading a board. */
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
        this.choices.set(other, undefined);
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
    const { projects } = this.builds;
    const own = projects.ofFile(file);
    const { board } = this.setup.selections[file] ?? {};
    const linux = this.builds.linux.ofFile(file, { board });
    // Dozens of unrelated boards share a folder.
    if (linux) return { folder: file, project: own, selection: { board }, linux };
    const folder = own.application ?? path.dirname(file);
    const { application, image } = this.setup.selections[folder] ?? {};
    if (application === undefined || typeof own.subbuild === 'object' || !this.files.isFolder(application))
      return { folder, project: own, selection: this.setup.selections[folder] ?? {} };
    const main = projects.ofApplication(application);
    return {
      folder,
      project:
        image === undefined
          ? main.forFile(file)
          : main.forSubbuild({ name: image, source: folder, hasMainBoard: false }),
      selection: this.setup.selections[application] ?? {},
    };
  }

  choiceFor(file: string): Choice {
    const { builds } = this;
    const known = (this.has(file) ? this.choices : this.unopened).get(file);
    const isValid =
      known?.build.current().reads(file) === true && known.holds?.() !== false && !this.losesTrust(file, known.build);
    // A file of Kconfig's that has no board yet takes one from any build that turns out to read it.
    if (isValid && (known.build.plan.board !== undefined || known.build.plan.isLinux || kindOf(file) === 'devicetree'))
      return known;
    const { project, selection, linux } = this.scopeOf(file);
    const picked = optionsOf(selection);
    const open = [...this.choices.values()].filter((each) => each !== undefined).reverse();
    const inUse = open.flatMap(({ build: { plan } }) =>
      plan.isLinux && plan.board ? (plan.inputs[0]?.file ?? []) : [],
    );
    const borrowed = picked.board === undefined && !linux ? this.lenderAmong(open, file, project) : undefined;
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

  /** Waiting to see whether a build reads a module's Kconfig file would mean reading all of Kconfig once more, with no board. */
  private lenderAmong(open: readonly Choice[], file: string, project: Project): Choice | undefined {
    const sure = open.find(({ build }) => canLend(build, file, project));
    const isShared = kindOf(file) === 'kconfig' && project.application === undefined && project.subbuild === undefined;
    if (sure || !isShared || this.onTrust.get(file) === false) return sure;
    const likely = open.find(({ build }) => willRead(build, file));
    if (likely) this.onTrust.set(file, true);
    return likely;
  }

  private losesTrust(file: string, { kconfig }: Build): boolean {
    if (this.onTrust.get(file) !== true || !kconfig.isRead || kconfig.hasRead(file)) return false;
    this.onTrust.set(file, false);
    return true;
  }

  private remember(file: string, choice: Choice): void {
    this.unopened.delete(file);
    (this.has(file) ? this.choices : this.unopened).set(file, choice);
    for (const old of [...this.unopened.keys()].slice(0, -MOST_UNOPENED)) this.unopened.delete(old);
  }
}

export function optionsOf({ board, shields, snippets, sysbuild, definitions = [] }: Selection): BuildOptions {
  const parsed = definitions.map(parseDefinition).filter((each) => each !== undefined);
  return withDefinedBoard({ board, shields, snippets, sysbuild, definitions: Object.fromEntries(parsed) });
}

/** A file that many builds read is seen in the one that the user is working on. */
function canLend(build: Build, file: string, project: Project): boolean {
  const { application } = project;
  const kind = kindOf(file);
  if (build.plan.board === undefined || build.plan.isLinux || !build.current().reads(file)) return false;
  if (build.plan.isSysbuild !== (project.subbuild === 'sysbuild')) return false;
  if (application === undefined) return kind !== 'kconfig' || build.kconfig.hasRead(file);
  if (kind === 'devicetree') return file.endsWith('.dtsi');
  return build.project.site === project.site && project.usualBoards().length === 0;
}

function willRead({ plan, kconfig, project }: Build, file: string): boolean {
  if (plan.board === undefined || plan.isLinux || plan.isSysbuild || kconfig.isRead) return false;
  return project.modules.some(({ folder }) => isWithin(file, folder));
}
