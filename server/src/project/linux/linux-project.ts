/** Plans the builds of Linux's files. */
import path from 'node:path';
import type { FileHost } from '../../text/file-host';
import { memo } from '../../text/memo';
import { nearestNames } from '../../text/nearest-name';
import { stemOf } from '../../text/paths';
import { didYouMean } from '../../text/phrases';
import { kindOf } from '../file-kind';
import type { BoardOrigin } from '../inference/origins';
import { asInputs, PlanError, unlessRefused, type BuildOptions, type Plan } from '../plan';
import type { Projects } from '../projects';
import { KernelBoards } from './boards';
import { architectureInPath, architecturesOf } from './kconfig-setup';
import { findKernel, holdsSchemas } from './kernel';
import { isOverlay, listedBases, namesakesOf, saysPlugin } from './overlays';

interface LinuxCandidate {
  readonly plan: Plan;
  readonly origin: BoardOrigin | undefined;
  /** Where the base is only guessed, this plan has the same overlay with no base. */
  readonly withoutBase?: Plan;
}

/** A Kconfig file that every architecture reads is seen in this one. */
const USUAL_ARCHITECTURE = 'arm64';

/** Tells Linux's files from Zephyr's, and searches each tree once. */
export class LinuxProjects {
  private readonly trees = new Map<string, KernelBoards>();

  constructor(
    private readonly files: FileHost,
    private readonly projects: Projects,
  ) {}

  /** A file is Linux's when it is in a kernel tree, was given json-schema bindings, or is an overlay for dtc. */
  ofFile(file: string, options: BuildOptions): LinuxProject | undefined {
    const { files } = this;
    const isDevicetree = kindOf(file) === 'devicetree';
    const around = findKernel(files, path.dirname(file));
    const schemas = around || !isDevicetree ? [] : (options.bindings ?? []).filter((each) => holdsSchemas(files, each));
    const kernel = around ?? schemas.flatMap((folder) => findKernel(files, folder) ?? [])[0];
    if (!kernel && schemas.length === 0 && !(isDevicetree && this.isForDtc(file, options))) return undefined;
    const boards = kernel && memo(this.trees, kernel.root, () => new KernelBoards(files, kernel));
    return new LinuxProject(files, file, boards, options);
  }

  /** Zephyr refuses `/plugin/;`. So a file that has it is Linux's, unless it stands where Zephyr would pick it up. */
  private isForDtc(file: string, { bindings = [] }: BuildOptions): boolean {
    if (!saysPlugin(this.files, file)) return false;
    const { application, workspace } = this.projects.ofFile(file);
    // With no Zephyr, bindings in its format are the user's way to have any devicetree checked.
    if (!workspace.zephyr && bindings.length > 0) return false;
    const isZephyrsPlace =
      application !== undefined || (!!workspace.zephyr && /[\\/](boards|snippets)[\\/]/.test(file));
    return /\.dtso?$/.test(file) || !isZephyrsPlace;
  }
}

/** Lists the builds that one file of Linux's can be seen in. */
export class LinuxProject {
  constructor(
    private readonly files: FileHost,
    private readonly file: string,
    private readonly boards: KernelBoards | undefined,
    private readonly options: BuildOptions,
  ) {}

  /** Throws `PlanError` when the options name something that does not exist. Gives the pick's name in full. */
  checkedPick(): string | undefined {
    const { board, shields, snippets, fileSuffix } = this.options;
    if (shields?.length || snippets?.length || fileSuffix !== undefined)
      throw new PlanError('Shields, snippets and file suffixes are for Zephyr, and this file is for Linux.');
    if (board === undefined) return undefined;
    if (this.isDevicetree) return this.nameOf(this.boardNamed(board));
    if (this.architectures.includes(board)) return board;
    throw new PlanError(
      `There is no architecture named ${board}.${didYouMean(nearestNames(board, this.architectures))}`,
    );
  }

  /** Returns what the user can pick: boards, or architectures for a Kconfig file. */
  picks(): { suggested: string[]; all: string[] } {
    const { files, file, boards } = this;
    if (!this.isDevicetree)
      return { suggested: [], all: this.ownArchitecture ? [this.ownArchitecture] : this.architectures };
    const units = [file, ...(boards?.includersOf(file) ?? [])].filter((each) => !each.endsWith('.dtsi'));
    const overlays = units.filter((each) => isOverlay(files, each));
    const bases = overlays.flatMap((each) => [
      ...listedBases(files, each).flatMap(([base]) => base ?? []),
      ...namesakesOf(files, each),
    ]);
    const suited = [...units.filter((each) => !overlays.includes(each)), ...bases];
    const names = (list: readonly string[]): string[] => [...new Set(list.map((each) => this.nameOf(each)))];
    // A board that does not include the file would be of no use.
    return overlays.length > 0
      ? { suggested: names(bases), all: names(boards?.all() ?? []) }
      : { suggested: [], all: names(suited) };
  }

  /** The likeliest comes first. Building one shows whether it reads the file. `inUse` are the boards of other open files. */
  *candidates(inUse: readonly string[]): Generator<LinuxCandidate, void> {
    const { files, file } = this;
    if (!this.isDevicetree) return;
    const picked = this.pickedBoard;
    if (isOverlay(files, file)) return yield* this.forOverlay(file, picked);
    if (picked !== undefined) yield { plan: this.planFor([picked]), origin: 'picked' };
    if (file.endsWith('.dts')) yield { plan: this.planFor([file]), origin: 'file-name' };
    for (const board of inUse) yield { plan: this.planFor([board]), origin: 'includer' };
    for (const unit of this.boards?.includersOf(file) ?? []) {
      if (isOverlay(files, unit)) yield* this.forOverlay(unit, picked);
      else yield { plan: this.planFor([unit]), origin: 'includer' };
    }
  }

  /** Returns the file with no board under it. A Kconfig file never has one. */
  alone(): LinuxCandidate {
    const { file, options, architectures } = this;
    if (this.isDevicetree) return { plan: this.planFor([], [file]), origin: undefined };
    const usual = [options.board, USUAL_ARCHITECTURE].find(
      (each) => each !== undefined && architectures.includes(each),
    );
    const architecture = this.ownArchitecture ?? usual ?? architectures[0];
    const fragments = [
      ...(kindOf(file) === 'fragment' ? asInputs('application', [file]) : []),
      ...asInputs('extra', options.extraConf ?? []),
    ];
    const origin = this.ownArchitecture ? 'file-name' : architecture === options.board ? 'picked' : undefined;
    return { plan: { ...this.planFor([]), architecture, inputs: [], fragments, bindingPaths: [] }, origin };
  }

  private get isDevicetree(): boolean {
    return kindOf(this.file) === 'devicetree';
  }

  private get architectures(): string[] {
    return this.boards ? architecturesOf(this.files, this.boards.kernel.root) : [];
  }

  private get ownArchitecture(): string | undefined {
    return this.boards && architectureInPath(this.boards.kernel.root, this.file);
  }

  /** A stored pick may name a board that is gone. */
  private get pickedBoard(): string | undefined {
    const { board } = this.options;
    return board === undefined ? undefined : unlessRefused(() => this.boardNamed(board));
  }

  private boardNamed(name: string): string {
    const beside = path.resolve(path.dirname(this.file), `${name.replace(/\.dt[sb]$/, '')}.dts`);
    if (this.files.isFile(beside)) return beside;
    if (this.boards) return this.boards.named(name);
    throw new PlanError(`There is no file ${beside}.`);
  }

  private nameOf(board: string): string {
    return this.boards?.nameOf(board) ?? stemOf(board);
  }

  private *forOverlay(overlay: string, picked: string | undefined): Generator<LinuxCandidate, void> {
    const listed = listedBases(this.files, overlay);
    if (picked !== undefined)
      yield { plan: this.planFor(listed.find(([base]) => base === picked) ?? [picked], [overlay]), origin: 'picked' };
    for (const below of listed) yield { plan: this.planFor(below, [overlay]), origin: 'makefile' };
    const withoutBase = this.planFor([], [overlay]);
    for (const base of namesakesOf(this.files, overlay))
      yield { plan: this.planFor([base], [overlay]), origin: 'file-name', withoutBase };
    yield { plan: withoutBase, origin: undefined };
  }

  private planFor([board, ...applied]: readonly string[], own: readonly string[] = []): Plan {
    const { bindings = [], includes = [], extraOverlays = [] } = this.options;
    const kernel = this.boards?.kernel;
    const overlays = [...applied, ...own];
    const extra = extraOverlays.filter((each) => !overlays.includes(each));
    return {
      isLinux: true,
      kernel: kernel?.root,
      ownFile: this.file,
      top: kernel?.root,
      isSysbuild: false,
      board: board && this.nameOf(board),
      shields: [],
      snippets: [],
      searchesFor: [],
      inputs: [
        ...asInputs('board', board === undefined ? [] : [board]),
        ...asInputs('application', overlays),
        ...asInputs('extra', extra),
      ],
      fragments: [],
      defines: ['__DTS__'],
      includePaths: [...includes, ...(kernel?.includePaths ?? [])],
      bindingPaths: [...new Set([...bindings, ...(kernel ? [kernel.bindings] : [])])],
      usesStarterBindings: false,
      vendorFolders: kernel ? [kernel.root] : [],
      absentProjects: [],
      unread: [],
    };
  }
}
