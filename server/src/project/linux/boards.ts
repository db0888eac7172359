/** Finds the boards of a kernel tree, each of which is one `.dts` file. */
import path from 'node:path';
import type { FileHost } from '../../text/file-host';
import { lazy, memo } from '../../text/memo';
import { nearestNames } from '../../text/nearest-name';
import { isWithin, relativeWithSlashes, stemOf } from '../../text/paths';
import { didYouMean } from '../../text/phrases';
import { includedNames } from '../inference/source-search';
import { PlanError } from '../plan';
import type { Kernel } from './kernel';

export class KernelBoards {
  readonly all = lazy(() => [...this.kernel.sources.values()].flatMap((folder) => this.files.walk(folder, /\.dts$/)));
  /** The includers are kept by the folder that was searched, and then by the included file. */
  private readonly indexes = new Map<string, Map<string, string[]>>();

  constructor(
    private readonly files: FileHost,
    readonly kernel: Kernel,
  ) {}

  /** Returns a name such as `arm64/freescale/imx8mm-evk`. */
  nameOf(board: string): string {
    const [architecture, folder] = this.homeOf(board) ?? [];
    if (folder === undefined) return stemOf(board);
    return `${architecture}/${relativeWithSlashes(folder, board).replace(/\.dts$/, '')}`;
  }

  /** Takes the full name, any end of it, or the file's path from the top of the tree. */
  named(name: string): string {
    const wanted = `/${name.replace(/\.dt[sb]$/, '').replace(/^(?:arch\/(\w+)\/boot\/dts|src\/(\w+))\//, '$1$2/')}`;
    const [found, other] = this.all()
      .filter((board) => stemOf(board) === path.posix.basename(wanted))
      .filter((board) => `/${this.nameOf(board)}`.endsWith(wanted));
    if (found === undefined)
      throw new PlanError(
        `There is no board named ${name}.${didYouMean(nearestNames(path.posix.basename(wanted), this.all().map(stemOf)))}`,
      );
    if (other !== undefined) throw new PlanError(`${name} may be ${this.nameOf(found)} or ${this.nameOf(other)}.`);
    return found;
  }

  /**
   * The `.dts` and `.dtso` files whose text includes this one, the most direct first. Its own folder nearly always has
   * one, so the thousands of other files are read only when the caller asks for more.
   */
  *includersOf(file: string): Generator<string, void> {
    const home = this.homeOf(file)?.[1];
    const rings = [[path.dirname(file)], home === undefined ? [] : [home], [...this.kernel.sources.values()]];
    const given = new Set([file]);
    for (const ring of rings) {
      const reached = new Set([file]);
      for (const each of reached) {
        const includers = ring.flatMap(
          (folder) => memo(this.indexes, folder, () => this.index(folder)).get(each) ?? [],
        );
        for (const includer of includers) {
          reached.add(includer);
          if (includer.endsWith('.dtsi') || given.has(includer)) continue;
          given.add(includer);
          yield includer;
        }
      }
    }
  }

  private homeOf(file: string): [string, string] | undefined {
    return [...this.kernel.sources].find(([, folder]) => isWithin(file, folder));
  }

  private index(folder: string): Map<string, string[]> {
    const key = JSON.stringify(['kernel includers', folder, [...this.kernel.sources]]);
    return this.files.kept.resultOf(key, (files) => this.read(files, folder));
  }

  private read(files: FileHost, folder: string): Map<string, string[]> {
    const index = new Map<string, string[]>();
    for (const includer of files.walk(folder, /\.dts[io]?$/)) {
      for (const name of includedNames(files.scan(includer))) {
        if (name.endsWith('.h')) continue;
        const [first = '', ...rest] = name.split('/');
        const prefixed = this.kernel.sources.get(first);
        const included = prefixed === undefined ? [] : [path.join(prefixed, ...rest)];
        // A copy, since a slice would keep the whole file in memory.
        for (const each of [path.join(path.dirname(includer), name), ...included])
          memo(index, Buffer.from(each).toString(), () => []).push(includer);
      }
    }
    return index;
  }
}
