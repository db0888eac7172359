import path from 'node:path';
import type { FileHost } from '../text/file-host';
import { relativeWithSlashes } from '../text/paths';

const DEFINE = /^[ \t]*#[ \t]*define[ \t]+(\w+)/gm;

/** Which header to include for a macro. Only headers meant for devicetree count, since the rest are C. */
export class HeaderIndex {
  /** Each header's names as one string, which is far smaller than a table of them. */
  private readonly headers: { readonly name: string; readonly macros: string }[] = [];

  constructor(files: FileHost, includePaths: readonly string[]) {
    const seen = new Set<string>();
    for (const folder of includePaths) {
      const isForDevicetree = folder.split(path.sep).slice(-2).includes('dts');
      for (const file of files.walk(folder, /\.h$/)) {
        const name = relativeWithSlashes(folder, file);
        if (seen.has(file) || !(isForDevicetree || name.includes('dt-bindings/'))) continue;
        seen.add(file);
        const names = Array.from(files.scan(file).matchAll(DEFINE), ([, macro]) => macro);
        this.headers.push({ name, macros: ['', ...names, ''].join(' ') });
      }
    }
  }

  /** As they are written between `<` and `>`. */
  defining(macro: string): string[] {
    return this.headers.filter(({ macros }) => macros.includes(` ${macro} `)).map(({ name }) => name);
  }
}
