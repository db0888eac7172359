import type { Node } from '../devicetree/node';
import type { FileHost } from '../text/file-host';
import type { Binding, PropertySpec } from './binding';
import { BindingLibrary } from './library';

const FILES_BY_PATH: readonly [RegExp, string][] = [
  [/^\/$/, 'root'],
  [/^\/(aliases|chosen|cpus|memory|reserved-memory)(?:@[^/]*)?$/, '$1'],
  [/^\/zephyr,user$/, 'zephyr-user'],
  [/^\/cpus\/cpu(?:@[^/]*)?$/, 'cpu'],
  [/^\/reserved-memory\/[^/]+$/, 'reserved-region'],
];

/** Our descriptions of the specification's nodes and properties. They explain and complete, and never cause a report. */
export class StandardBindings {
  private readonly library: BindingLibrary;

  constructor(files: FileHost, folder: string) {
    this.library = new BindingLibrary(files, [folder]);
  }

  /** For a node whose path gives it a meaning, such as `/chosen`. */
  specialFor(node: Node): Binding | undefined {
    const match = FILES_BY_PATH.find(([pattern]) => pattern.test(node.path));
    return match && this.library.withFileName(`${node.path.replace(...match)}.yaml`);
  }

  specsOf(node: Node): ReadonlyMap<string, PropertySpec> {
    return (this.specialFor(node) ?? this.library.withFileName('any-node.yaml'))?.properties ?? new Map();
  }
}
