/** Searches the text of devicetree sources. That only suggests builds: building one shows whether it reads a file. */
import path from 'node:path';
import type { FileHost } from '../../text/file-host';
import { memo } from '../../text/memo';
import { DEVICETREE_FILE } from '../file-kind';
import type { Shield } from '../shields';

const INCLUDE = /^[ \t]*(?:#[ \t]*include|\/include\/)[ \t]*[<"]([^>"\n]+)/gm;

export function includedNames(text: string): string[] {
  return Array.from(text.matchAll(INCLUDE), ([, name = '']) => name);
}

interface Mention {
  readonly includer: string;
  /** This is the included path, without any leading `../`. */
  readonly tail: string;
}

export class SourceSearch {
  private readonly indexes = new Map<string, Map<string, Mention[]>>();

  constructor(private readonly files: FileHost) {}

  includersOf(file: string, folder: string): string[] {
    const index = (): Map<string, Mention[]> =>
      this.files.kept.resultOf(`includers ${folder}`, (files) => indexOf(files, folder));
    const mentions = memo(this.indexes, folder, index).get(path.basename(file)) ?? [];
    const includers = mentions.filter(({ tail }) => file.endsWith(path.sep + tail)).map(({ includer }) => includer);
    const isBeside = (each: string): number => Number(path.dirname(each) === path.dirname(file));
    return includers.filter((each) => each !== file).sort((a, b) => isBeside(b) - isBeside(a));
  }

  /** Returns the folders below `boards` that define the most labels among those that a shield's overlay needs. */
  foldersWithLabelsFor({ name, folder: shieldFolder }: Shield, boards: string): string[] {
    const overlay = path.join(shieldFolder, `${name}.overlay`);
    const included = this.files
      .walk(shieldFolder, DEVICETREE_FILE)
      .filter((file) => this.includersOf(file, shieldFolder).includes(overlay));
    const text = [overlay, ...included].map((file) => this.files.scan(file)).join('\n');
    const needed = new Set(Array.from(text.matchAll(/&(\w+)/g), ([, label = '']) => label));
    for (const [, label = ''] of text.matchAll(/(\w+):/g)) needed.delete(label);
    const definition = new RegExp(`\\b(?:${[...needed].join('|') || 'arduino_header'}):`, 'g');
    const found = new Map<string, Set<string>>();
    for (const file of this.files.walk(boards, /\.dtsi?$/)) {
      for (const [label] of this.files.scan(file).matchAll(definition))
        memo(found, path.dirname(file), () => new Set()).add(label);
    }
    return [...found].sort(([, a], [, b]) => b.size - a.size).map(([folder]) => folder);
  }
}

function indexOf(files: FileHost, folder: string): Map<string, Mention[]> {
  const index = new Map<string, Mention[]>();
  for (const includer of files.walk(folder, DEVICETREE_FILE)) {
    for (const name of includedNames(files.scan(includer))) {
      // A copy, since a slice would keep the whole file in memory.
      const tail = Buffer.from(path.normalize(name).replace(/^(\.\.[\\/])+/, '')).toString();
      memo(index, path.basename(tail), () => []).push({ includer, tail });
    }
  }
  return index;
}
