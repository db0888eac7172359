import path from 'node:path';

/** The folder itself, then each one above it. */
export function ancestors(folder: string): string[] {
  const parent = path.dirname(folder);
  return parent === folder ? [folder] : [folder, ...ancestors(parent)];
}

/** Windows ignores case. */
const comparable = (file: string): string => (path.sep === '\\' ? file.toLowerCase() : file);

export function isWithin(file: string, folder: string): boolean {
  const [inner, outer] = [comparable(file), comparable(folder)];
  return inner.startsWith(outer) && ((inner[outer.length] ?? path.sep) === path.sep || outer.endsWith(path.sep));
}

/** As an editor's URIs give it: with the platform's separator, and a drive letter in lower case. */
export function asEditorsSpell(file: string): string {
  return path.normalize(file).replace(/^[A-Z](?=:\\)/, (drive) => drive.toLowerCase());
}

/** A file's name without its folder and extension. */
export function stemOf(file: string): string {
  return path.basename(file, path.extname(file));
}

/** As CMake and Kconfig spell it, on every platform. */
export function slashed(file: string): string {
  return file.replaceAll(path.sep, '/');
}

/** As an `#include` line spells it, on every platform. */
export function relativeWithSlashes(folder: string, file: string): string {
  return slashed(path.relative(folder, file));
}
