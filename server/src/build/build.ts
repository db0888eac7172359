import { BoundTree } from '../bindings/bound-tree';
import type { BindingLibrary } from '../bindings/library';
import { BoardReader } from '../devicetree/board-reader';
import { readLayer, type Foundation, type Layer } from '../devicetree/layer';
import { Tree } from '../devicetree/tree';
import type { KconfigSetup } from '../kconfig/reader';
import { HeaderIndex } from '../preprocessor/header-index';
import { initialState } from '../preprocessor/preprocess';
import type { Input, Plan } from '../project/plan';
import { configuredFor } from '../project/planner';
import type { Project } from '../project/project';
import { releaseHas } from '../project/release';
import type { FileHost } from '../text/file-host';
import { lazy } from '../text/memo';
import { Source } from '../text/source';
import { HandedOptions } from './handed-options';
import { KconfigBuild } from './kconfig-build';
import { Snapshot } from './snapshot';
import type { Sysbuild } from './sysbuild';

/** A plan, kept up to date with the files. An edit redoes the input that it is in and those after it, and no other. */
export class Build {
  readonly kconfig: KconfigBuild;
  private readonly foundation: Foundation;
  private readonly linuxBoard: BoardReader;
  private readonly headers = lazy(() => new HeaderIndex(this.files, this.plan.includePaths));
  private readonly handed: HandedOptions;
  private latest?: Snapshot;
  private alone?: { readonly snapshot: Snapshot; readonly revision: number };
  /** The library's revision when the latest snapshot was bound to it. */
  private boundAt?: number;

  constructor(
    readonly project: Project,
    readonly plan: Plan,
    private readonly files: FileHost,
    readonly library: () => BindingLibrary,
    kconfigSetup: () => KconfigSetup | undefined,
    /** Given when the plan is for one of its images. */
    readonly sysbuild?: Sysbuild,
  ) {
    this.kconfig = new KconfigBuild(files, () => this.current(), kconfigSetup);
    const options = plan.isLinux ? [] : configuredFor(project, plan).cachedOptions;
    this.handed = new HandedOptions(options, sysbuild, plan.sysbuild?.image);
    this.foundation = { preprocessor: initialState(plan.defines) };
    this.linuxBoard = new BoardReader(this.foundation, { files, includePaths: plan.includePaths });
  }

  current(): Snapshot {
    const { files, plan, latest } = this;
    const stale = latest?.layers.findIndex((layer) =>
      [...layer.sources].some((source) => files.read(source.path) !== source),
    );
    if (latest && stale === -1 && (this.boundAt === undefined || this.boundAt === this.library().revision))
      return latest;
    this.boundAt = undefined;

    const layers: Layer[] = latest?.layers.slice(0, stale === -1 ? undefined : stale) ?? [];
    const scope = { files, includePaths: plan.includePaths };
    for (const { file, role } of plan.inputs.slice(layers.length)) {
      const source = files.readOrEmpty(file);
      // A board may leave its .dts empty, and start the tree in the overlay of each revision.
      const startsTree = role === 'board' && layers.every(({ document }) => document.statements.length === 0);
      const below = layers.at(-1) ?? this.foundation;
      if (!plan.isLinux) layers.push(readLayer(source, below, scope, startsTree));
      else if (role === 'board') layers.push(this.linuxBoard.read(source));
      // Linux compiles each input by itself, so an overlay has none of the board's macros.
      else layers.push(readLayer(source, { ...this.foundation, merged: below.merged }, scope, true, 'dtc'));
    }
    return (this.latest = this.snapshotOf(plan, layers));
  }

  /** The board with none of the other files. It stays the same object for as long as the board does. */
  boardAlone(): Snapshot {
    const leading = (inputs: readonly Input[]): Input[] => inputs.filter(({ role }) => role === 'board');
    const plan = {
      ...this.plan,
      inputs: leading(this.plan.inputs),
      fragments: leading(this.plan.fragments),
      unread: [],
    };
    const layers = this.current().layers.slice(0, plan.inputs.length);
    const { revision } = this.library();
    if (this.alone?.revision !== revision || this.alone.snapshot.layers.at(-1) !== layers.at(-1))
      this.alone = { snapshot: this.snapshotOf(plan, layers), revision };
    return this.alone.snapshot;
  }

  private snapshotOf(plan: Plan, layers: readonly Layer[]): Snapshot {
    const { files } = this;
    const scope = { files, includePaths: plan.includePaths };
    const last = layers.at(-1) ?? readLayer(new Source('', ''), this.foundation, scope, false);
    const tree = new Tree(last.merged);
    const bound = lazy(() => {
      const result = new BoundTree(tree, this.library(), (convention) => releaseHas(files, plan.zephyr, convention));
      if (tree === this.latest?.tree) this.boundAt = result.library.revision;
      for (const { file } of [...result.loaded.values()].flat()) if (file) files.watch(file);
      return result;
    });
    return new Snapshot(plan, files, layers, last.preprocessor.macros, tree, bound, this.headers, this.handed);
  }
}
