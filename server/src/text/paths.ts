import path from 'node:path';

/** The folder itself, then each one above it. */
export function ancestors(folder: string): string[] {
  const parent = path.dirname(folder);
  return parent === folder ? [folder] : [folder, ...ancestors(parent)];
}

export function isWithin(file: string, folder: string): boolean {
  return file === folder || file.startsWith(folder.endsWith(path.sep) ? folder : folder + path.sep);
}

/** A file's name without its folder and extension. */
export function stemOf(file: string): string {
  return path.basename(file, path.extname(file));
}

/** As an `#include` line spells it, on every platform. */
export function relativeWithSlashes(folder: string, file: string): string {
  return path.relative(folder, file).replaceAll(path.sep, '/');
}
