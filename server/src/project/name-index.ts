import path from 'node:path';
import { parseYaml, type Yaml } from '../syntax/yaml';
import type { FileHost } from '../text/file-host';
import { memo } from '../text/memo';
import type { Search } from '../text/search';
import { Source } from '../text/source';

const NAME = /\b(?:name|extend)["']?:\s*["']?([\w.+-]+)/g;

const WHOLE_TEXT = [/([^]*)/];

export function searchOfNames(folder: string, name: RegExp): Search {
  return { folder, name, patterns: WHOLE_TEXT };
}

export interface IndexedFile {
  readonly folder: string;
  readonly root: Yaml;
}

/** Finds which of hundreds of `board.yml` or `soc.yml` files mention a name, so that only those are parsed. */
export class NameIndex {
  private readonly sources: Source[];
  private readonly byName = new Map<string, Set<Source>>();
  private readonly parsed = new Map<Source, IndexedFile>();

  constructor(files: FileHost, folders: readonly string[], name: RegExp) {
    const texts = new Map(folders.flatMap((folder) => [...files.search(searchOfNames(folder, name))]));
    this.sources = Array.from(texts, ([file, text = '']) => new Source(file, text));
    for (const source of this.sources) {
      for (const [, name = ''] of source.text.matchAll(NAME)) memo(this.byName, name, () => new Set()).add(source);
    }
  }

  mentioning(name: string): IndexedFile[] {
    return Array.from(this.byName.get(name) ?? [], (source) => this.parse(source));
  }

  all(): IndexedFile[] {
    return this.sources.map((source) => this.parse(source));
  }

  private parse(source: Source): IndexedFile {
    return memo(this.parsed, source, () => ({ folder: path.dirname(source.path), root: parseYaml(source).root }));
  }
}
