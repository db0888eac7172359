/** Recognises a Linux source tree, or the copy of its devicetrees that U-Boot keeps in `dts/upstream`. */
import path from 'node:path';
import { isJsonSchema } from '../../bindings/dt-schema/scan';
import type { FileHost } from '../../text/file-host';
import { foldersIn } from '../../text/listing';
import { ancestors } from '../../text/paths';

export interface Kernel {
  readonly root: string;
  readonly bindings: string;
  readonly includePaths: readonly string[];
  /** Each architecture has a folder of devicetree sources, which need not exist. */
  readonly sources: ReadonlyMap<string, string>;
}

/** Returns the tree that a folder is in. */
export function findKernel(files: FileHost, folder: string): Kernel | undefined {
  for (const root of ancestors(folder)) {
    const at = (name: string): string => path.join(root, name);
    const has = (...names: string[]): boolean => names.every((name) => files.isFolder(at(name)));
    const sources = (parent: string, below: string): Map<string, string> =>
      new Map(foldersIn(files, at(parent)).map((each) => [path.basename(each), path.join(each, below)]));
    if (has('Documentation/devicetree/bindings', 'arch')) {
      // The build has only the first. The second is where its links lead, and serves a checkout that has no links.
      const includePaths = [at('scripts/dtc/include-prefixes'), at('include')];
      const bindings = at('Documentation/devicetree/bindings');
      return { root, bindings, includePaths, sources: sources('arch', 'boot/dts') };
    }
    if (has('Bindings', 'src', 'include/dt-bindings'))
      return { root, bindings: at('Bindings'), includePaths: [at('include'), at('src')], sources: sources('src', '') };
  }
  return undefined;
}

/** This is enough to get past a few files that are neither kind of binding. */
const MOST_SAMPLES = 10;

/** Says whether a folder's bindings are json-schema, and so not Zephyr's. */
export function holdsSchemas(files: FileHost, folder: string): boolean {
  const samples = files.walk(folder, /\.yaml$/).slice(0, MOST_SAMPLES);
  return samples.some((file) => isJsonSchema(files.scan(file)));
}
