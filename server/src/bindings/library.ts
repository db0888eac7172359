import path from 'node:path';
import { parseYaml, textIn } from '../syntax/yaml';
import type { FileHost } from '../text/file-host';
import { lazy } from '../text/memo';
import { isWithin } from '../text/paths';
import { matchIn, type Search } from '../text/search';
import { Source } from '../text/source';
import type { Binding } from './binding';
import { SchemaLibrary } from './dt-schema/schema-library';
import { isJsonSchema } from './dt-schema/scan';
import { BindingReader } from './reader';

const COMPATIBLE_LINE = /^["']?compatible["']?[ \t]*:[\s[-]*["']?([^\s"'#\]]+)/m;
const STARTS_OFF_MARGIN = /^(?:[ \t]*(?:#.*|---)?\r?\n)*(?:[ \t]+[^\s#]|\{)/;
const MOST_SAMPLES = 9;
const YAML_FILE = /\.ya?ml$/;
const PATTERNS = [COMPATIBLE_LINE, STARTS_OFF_MARGIN];

export function searchOfBindings(folder: string): Search {
  return { folder, name: YAML_FILE, patterns: PATTERNS };
}

/** The bindings in a list of folders. Files are only searched for their compatible, and parsed when asked for. */
export class BindingLibrary {
  /** Goes up when a file is read again. */
  revision = 0;
  /** Set when the folders hold Linux's json-schema, and not Zephyr's format. */
  readonly schemas?: SchemaLibrary;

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
    const paths = [...new Set(all.flatMap((folder) => files.walk(folder, YAML_FILE)))];
    if (areMostlySchemas(files, paths)) this.schemas = new SchemaLibrary(files, folders, paths);
    else {
      const unseen = new Set(paths);
      for (const folder of all)
        files.search(searchOfBindings(folder)).forEach((match, file) => unseen.delete(file) && this.index(file, match));
    }
    this.reader = new BindingReader(files, this.pathsByName);
  }

  get fileNames(): string[] {
    return [...this.pathsByName.keys()];
  }

  get compatibles(): string[] {
    return this.schemas?.compatibles ?? [...this.filesByCompatible.keys()];
  }

  /** One for each bus that the device can be on. */
  withCompatible(compatible: string): Binding[] {
    if (this.schemas) return this.schemas.withCompatible(compatible);
    return this.filesOf(compatible).map((file) => this.reader.read(file));
  }

  filesOf(compatible: string): readonly string[] {
    return this.filesByCompatible.get(compatible) ?? [];
  }

  withFileName(name: string): Binding | undefined {
    const file = this.pathOf(name);
    return file === undefined ? undefined : this.read(file);
  }

  pathOf(name: string): string | undefined {
    return this.pathsByName.get(name);
  }

  read(file: string): Binding {
    return this.reader.read(file);
  }

  /** Follows a change to a file that it has asked about. Returns false when the index is out of date. */
  follow(file: string): boolean {
    if (!YAML_FILE.test(file)) return false;
    this.reader.forget(file);
    this.revision++;
    if (this.schemas) return this.schemas.follow(file);
    if (![...this.folders, this.fallback].some((folder) => folder !== undefined && isWithin(file, folder))) return true;
    const indexed = [...this.filesByCompatible].find(([, files]) => files.includes(file))?.[0];
    return indexed === this.compatibleOf(file, matchIn(this.files.scan(file), PATTERNS));
  }

  /** A file whose keys are indented has to be parsed. */
  private compatibleOf(file: string, match: string | undefined): string | undefined {
    return match === '' ? textIn(parseYaml(new Source('', this.files.scan(file))).root, 'compatible') : match;
  }

  private index(file: string, match: string | undefined): void {
    this.pathsByName.set(file.slice(file.lastIndexOf(path.sep) + 1), file);
    const compatible = this.compatibleOf(file, match);
    if (compatible === undefined) return;
    if (!this.filesByCompatible.has(compatible)) return void this.filesByCompatible.set(compatible, [file]);
    const isFallback = (each: string): boolean => this.fallback !== undefined && isWithin(each, this.fallback);
    const others = this.filesByCompatible.get(compatible)?.filter((each) => isFallback(file) || !isFallback(each));
    this.filesByCompatible.set(compatible, [...(others ?? []), file]);
  }

  /** Names by prefix. Empty when no folder has a list, and then any prefix will do. */
  private readVendors(): Map<string, string> {
    if (this.schemas) return this.schemas.vendors();
    const folders = this.fallback === undefined ? this.folders : [this.fallback, ...this.folders];
    const text = folders.map((folder) => this.files.scan(path.join(folder, 'vendor-prefixes.txt'))).join('\n');
    return new Map(
      Array.from(text.matchAll(/^([^\s#]+)\t(.*)/gm), ([, prefix = '', name = '']) => [prefix, name.trim()]),
    );
  }
}

/** By a few files from all over the list, since a Zephyr module may keep a schema among its own bindings. */
function areMostlySchemas(files: FileHost, paths: readonly string[]): boolean {
  const step = Math.ceil(paths.length / MOST_SAMPLES);
  const samples = paths.filter((_, index) => index % step === 0);
  return samples.filter((file) => isJsonSchema(files.scan(file))).length > samples.length / 2;
}
