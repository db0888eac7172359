import path from 'node:path';
import { parseYaml, textIn } from '../syntax/yaml';
import type { FileHost } from '../text/file-host';
import { lazy } from '../text/memo';
import { isWithin } from '../text/paths';
import { Source } from '../text/source';
import type { Binding } from './binding';
import { BindingReader } from './reader';

const COMPATIBLE_LINE = /^["']?compatible["']?[ \t]*:[\s[-]*["']?([^\s"'#\]]+)/m;
const STARTS_OFF_MARGIN = /^(?:[ \t]*(?:#.*|---)?\r?\n)*(?:[ \t]+[^\s#]|\{)/;

/** The bindings in a list of folders. Files are only searched for their compatible, and parsed when asked for. */
export class BindingLibrary {
  private readonly filesByCompatible = new Map<string, string[]>();
  private readonly pathsByName = new Map<string, string>();
  private readonly reader: BindingReader;
  readonly vendors = lazy(() => this.readVendors());

  /** A binding in `fallback` gives way to any other for the same compatible. */
  constructor(
    private readonly files: FileHost,
    private readonly folders: readonly string[],
    private readonly fallback?: string,
  ) {
    const all = fallback === undefined ? folders : [fallback, ...folders];
    for (const file of new Set(all.flatMap((folder) => files.walk(folder, /\.ya?ml$/)))) this.index(file);
    this.reader = new BindingReader(files, this.pathsByName);
  }

  get compatibles(): string[] {
    return [...this.filesByCompatible.keys()];
  }

  /** One for each bus that the device can be on. */
  withCompatible(compatible: string): Binding[] {
    return this.filesByCompatible.get(compatible)?.map((file) => this.reader.read(file)) ?? [];
  }

  withFileName(name: string): Binding | undefined {
    const file = this.pathsByName.get(name);
    return file === undefined ? undefined : this.reader.read(file);
  }

  private index(file: string): void {
    this.pathsByName.set(path.basename(file), file);
    const text = this.files.scan(file);
    const found =
      COMPATIBLE_LINE.exec(text)?.[1] ?? (STARTS_OFF_MARGIN.test(text) ? parsedCompatible(text) : undefined);
    if (found === undefined) return;
    // A copy, since a slice would keep the whole file in memory.
    const compatible = Buffer.from(found).toString();
    const isFallback = (each: string): boolean => this.fallback !== undefined && isWithin(each, this.fallback);
    const others = this.filesByCompatible.get(compatible)?.filter((each) => isFallback(file) || !isFallback(each));
    this.filesByCompatible.set(compatible, [...(others ?? []), file]);
  }

  /** Names by prefix. Empty when no folder has a list, and then any prefix will do. */
  private readVendors(): Map<string, string> {
    const folders = this.fallback === undefined ? this.folders : [this.fallback, ...this.folders];
    const text = folders.map((folder) => this.files.scan(path.join(folder, 'vendor-prefixes.txt'))).join('\n');
    return new Map(
      Array.from(text.matchAll(/^([^\s#]+)\t(.*)/gm), ([, prefix = '', name = '']) => [prefix, name.trim()]),
    );
  }
}

function parsedCompatible(text: string): string | undefined {
  return textIn(parseYaml(new Source('', text)).root, 'compatible');
}
