// Fetches Kconfig files on the second thread, in the order in which the reader will ask for them.
// It only looks for `source` lines. A file that it misses, or fetches for nothing, changes no result.
import path from 'node:path';
import type { Disk } from '../text/disk';
import { FileHost } from '../text/file-host';
import { LIMITS } from '../text/limits';
import type { Fetched, SourceTrail } from '../text/search';
import { expandGlob } from './glob';
import { KCONFIG_LIMITS } from './limits';

const SOURCE_LINE = /^[ \t]*o?(r?)source[ \t]+"(.*?)"/gm;

/** It throws `BadLine` at a pattern that matches too many files. */
export function* sourcedFiles(trail: SourceTrail, disk: Disk): Generator<[string, Fetched], void> {
  const files = new FileHost(disk);
  const [pending, seen] = [[trail.root], new Set<string>()];
  let [lines, characters] = [0, 0];
  for (let file; characters < KCONFIG_LIMITS.characters && (file = pending.pop());) {
    if (seen.has(file)) continue;
    seen.add(file);
    const fetched = trail.generated.has(file) ? undefined : fetch(file, disk);
    if (fetched) yield [file, fetched];
    const text = fetched?.text ?? trail.generated.get(file) ?? '';
    characters += text.length;
    for (const [, isRelative, written = ''] of text.includes('source')
      ? [...text.matchAll(SOURCE_LINE)].reverse()
      : []) {
      const pattern = written.replace(/\$\((\w+)\)/g, (_, name: string) => trail.environment.get(name) ?? '');
      if (++lines + pending.length > LIMITS.includesPerInput) return;
      pending.push(...expandGlob(files, isRelative ? path.dirname(file) : trail.sourceTree, pattern).reverse());
    }
  }
}

function fetch(file: string, disk: Disk): Fetched {
  const stat = disk.stat(file);
  const text = stat?.kind === 'file' && stat.size <= LIMITS.fileBytes ? disk.readUtf8(file) : undefined;
  return { stat, text };
}
