import path from 'node:path';
import type { BoundTree } from '../bindings/bound-tree';
import type { Layer } from '../devicetree/layer';
import type { Tree } from '../devicetree/tree';
import type { HeaderIndex } from '../preprocessor/header-index';
import type { Include } from '../preprocessor/include-search';
import type { MacroTable } from '../preprocessor/macro';
import { kindOf } from '../project/file-kind';
import { isVendorFile, type Plan } from '../project/plan';
import type { FileHost } from '../text/file-host';
import { isWithin, relativeWithSlashes } from '../text/paths';
import { lineOf, type Source, type Span } from '../text/source';
import type { Build } from './build';
import type { HandedOptions } from './handed-options';

/** A build at one moment. Every rule and feature reads from this. */
export class Snapshot {
  constructor(
    readonly plan: Plan,
    readonly files: FileHost,
    /** One for each input of the plan. */
    readonly layers: readonly Layer[],
    /** As they stand after the last input. */
    readonly macros: MacroTable,
    readonly tree: Tree,
    private readonly bind: () => BoundTree,
    readonly headers: () => HeaderIndex,
    readonly handed: HandedOptions,
    /** Gives the build as it would be with these texts. An overlay that does not exist yet joins it. */
    readonly supposing: (sources: readonly Source[]) => Build,
  ) {}

  get bound(): BoundTree {
    return this.bind();
  }

  get hasBoard(): boolean {
    return this.plan.inputs[0]?.role === 'board';
  }

  get sources(): Source[] {
    return [...new Set(this.layers.flatMap((layer) => [...layer.sources]))];
  }

  get missingIncludes(): Include[] {
    return this.layers.flatMap((layer) => layer.includes.filter((include) => include.file === undefined));
  }

  /** How many names lead nowhere. It tells a board that suits a file from one that does not. */
  get looseEnds(): number {
    const perLayer = this.layers.map(({ merged, document }) => merged.unresolved.length + document.strayWords.length);
    return perLayer.reduce(
      (sum, count) => sum + count,
      this.missingIncludes.length + this.tree.danglingReferences.length,
    );
  }

  /** Nothing is missing from the tree or stands in the wrong place, so Kconfig can rely on it. */
  get isFitForKconfig(): boolean {
    const isGarbled = this.layers.some(({ problems }) => problems.some((problem) => problem.losesStructure));
    return (
      this.plan.board !== undefined &&
      !isGarbled &&
      this.missingIncludes.length === 0 &&
      this.tree.unplacedNodes.length === 0
    );
  }

  /** Which Kconfig files are read is known only after reading them, so any is taken to be. */
  reads(file: string): boolean {
    if (kindOf(file) === 'kconfig') return true;
    const source = this.files.read(file);
    if (source === undefined) return false;
    return (
      this.plan.fragments.some((fragment) => this.files.read(fragment.file) === source) ||
      this.layers.some((layer) => layer.sources.has(source))
    );
  }

  isVendor(file: string): boolean {
    return isVendorFile(this.plan, file);
  }

  /** Relative to the application or the workspace, where it is inside one. */
  shortPath(file: string): string {
    const base = [this.plan.application, this.plan.top].find(
      (folder) => folder !== undefined && isWithin(file, folder),
    );
    return base === undefined ? path.basename(file) : relativeWithSlashes(base, file);
  }

  describe(span: Span): string {
    const option = this.handed.optionAt(span);
    if (option?.origin) return this.describe(option.origin);
    if (option) return option.isForced ? 'sysbuild' : `-D${option.line}`;
    return `${this.shortPath(span.source.path)}:${lineOf(span)}`;
  }
}
