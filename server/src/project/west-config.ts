import path from 'node:path';
import type { FileHost } from '../text/file-host';

/** The options in `.west/config`, by names such as `build.board`. */
export function readWestConfig(files: FileHost, top: string): Map<string, string> {
  const options = new Map<string, string>();
  let section = '';
  for (const line of files.read(path.join(top, '.west', 'config'))?.text.split(/\r?\n/) ?? []) {
    section = /^\s*\[(.*)\]/.exec(line)?.[1] ?? section;
    const [, key, value = ''] = /^\s*([\w.-]+)\s*[=:](.*)/.exec(line) ?? [];
    if (key) options.set(`${section}.${key.toLowerCase()}`, value.trim());
  }
  return options;
}
