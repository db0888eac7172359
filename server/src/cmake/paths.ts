/** Paths as CMake spells them, with forward slashes on every platform. */
import path from 'node:path';

export const isWindows = (): boolean => path.sep === '\\';

export const withSlashes = (file: string): string => (isWindows() ? file.replaceAll('\\', '/') : file);

/** `/`, a drive or a share's two slashes; empty for a relative path. */
export function rootOf(file: string): string {
  return (isWindows() ? /^(?:[A-Za-z]:[/\\]?|[/\\]{1,2})/ : /^\//).exec(file)?.[0] ?? '';
}

export const isAbsolute = (file: string): boolean => rootOf(file) !== '' || file.startsWith('~');

/** With forward slashes, none doubled and none at the end. */
export function tidied(file: string): string {
  const slashed = file.replaceAll('\\', '/');
  const root = rootOf(slashed);
  return root + slashed.slice(root.length).split('/').filter(Boolean).join('/');
}

/** Without `.` and `..`. */
export function absolute(file: string, base: string): string {
  const whole = tidied(rootOf(file) ? file : `${base}/${file}`);
  const root = rootOf(whole);
  return root + path.posix.normalize(`/${whole.slice(root.length)}`).slice(1);
}

export function folderOf(file: string): string {
  const tidy = tidied(file);
  return tidy.slice(0, Math.max(tidy.lastIndexOf('/'), rootOf(tidy).length));
}

export const nameOf = (file: string): string => file.slice(withSlashes(file).lastIndexOf('/') + 1);

export const relative = (folder: string, file: string): string => withSlashes(path.relative(folder, file));
