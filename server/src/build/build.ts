/** Keeps a plan up to date with the files. An edit redoes the input that it is in and those after it, and no other. */
import { isDeepStrictEqual } from 'node:util';
import { BoundTree } from '../bindings/bound-tree';
import type { BindingLibrary } from '../bindings/library';
import type { Layer } from '../devicetree/layer';
import { Tree } from '../devicetree/tree';
import type { KconfigSetup } from '../kconfig/reader';
import { HeaderIndex } from '../preprocessor/header-index';
import { asInputs, type Input, type Plan } from '../project/plan';
import { configuredFor } from '../project/planner';
import type { Project } from '../project/project';
import { releaseHas } from '../project/release';
import type { FileHost } from '../text/file-host';
import { lazy } from '../text/memo';
import type { Source } from '../text/source';
import { HandedOptions } from './handed-options';
import { KconfigBuild } from './kconfig-build';
import { Layers } from './layers';
import { Snapshot } from './snapshot';
import type { Sysbuild } from './sysbuild';

export class Build {
  readonly kconfig: KconfigBuild;
  private readonly layers: Layers;
  private readonly headers = lazy(() => {
    const { includePaths } = this.plan;
    return this.files.kept.resultOf(`headers ${includePaths.join()}`, (files) => new HeaderIndex(files, includePaths));
  });
  private readonly handed: HandedOptions;
  private latest?: Snapshot;
  private alone?: { readonly snapshot: Snapshot; readonly revision: number };
  /** This was the library's revision when the latest snapshot was bound to it. */
  private boundAt?: number;

  constructor(
    readonly project: Project,
    readonly plan: Plan,
    private readonly files: FileHost,
    readonly library: () => BindingLibrary,
    private readonly kconfigSetup: () => KconfigSetup | undefined,
    /** It is given when the plan is for one of sysbuild's images. */
    readonly sysbuild?: Sysbuild,
    /** These builds are or were in use. This one takes over what they have read, as far as that is still true. */
    earlier: readonly Build[] = [],
  ) {
    const similar = earlier.filter((each) => isSimilar(each.plan, plan));
    const readings = new Set(similar.flatMap((each) => each.kconfig.readings));
    this.kconfig = new KconfigBuild(files, () => this.current(), kconfigSetup, [...readings]);
    const options = plan.isLinux ? [] : configuredFor(project, plan).cachedOptions;
    this.handed = new HandedOptions(options, sysbuild, plan.sysbuild?.image, similar[0]?.handed);
    this.layers = new Layers(
      files,
      plan,
      similar.map((each) => each.layers),
    );
  }

  current(): Snapshot {
    const [{ latest }, layers] = [this, this.layers.current()];
    if (latest?.layers === layers && (this.boundAt === undefined || this.boundAt === this.library().revision))
      return latest;
    this.boundAt = undefined;
    return (this.latest = this.snapshotOf(this.plan, layers));
  }

  /** Returns the board with none of the other files. It stays the same object for as long as the board does. */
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
    const last = layers.at(-1) ?? this.layers.empty();
    const tree = new Tree(last.merged);
    const bound = lazy(() => {
      const result = new BoundTree(tree, this.library(), (convention) => releaseHas(files, plan.zephyr, convention));
      if (tree === this.latest?.tree) this.boundAt = result.library.revision;
      for (const { file } of [...result.loaded.values()].flat()) if (file) files.watch(file);
      return result;
    });
    const supposing = (sources: readonly Source[]): Build => this.supposing(sources);
    return new Snapshot(
      plan,
      files,
      layers,
      last.preprocessor.macros,
      tree,
      bound,
      this.headers,
      this.handed,
      supposing,
    );
  }

  private supposing(sources: readonly Source[]): Build {
    const { files, project, library, kconfigSetup, sysbuild } = this;
    const created = sources.flatMap(({ path }) => (path.endsWith('.overlay') && !files.isFile(path) ? path : []));
    const at = this.plan.inputs.findLastIndex(({ role }) => role === 'board' || role === 'shield') + 1;
    const plan = { ...this.plan, inputs: this.plan.inputs.toSpliced(at, 0, ...asInputs('application', created)) };
    return new Build(project, plan, files.supposing(sources), library, kconfigSetup, sysbuild, [this]);
  }
}

/** Says whether the plans differ at most in which overlays and fragments they take, and in what led to those. */
function isSimilar(a: Plan, b: Plan): boolean {
  const { inputs, fragments, definitions, snippets, searchesFor, guest, buildFolder, sysbuild } = b;
  const aside = { inputs, fragments, definitions, snippets, searchesFor, guest, buildFolder, sysbuild };
  return isDeepStrictEqual({ ...a, ...aside }, { ...b, ...aside });
}
