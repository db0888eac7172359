/** Finds the files of an application that look like overlays or fragments, rightly named or not. */
import path from 'node:path';
import type { FileHost } from '../../text/file-host';
import { nearestNames } from '../../text/nearest-name';
import { relativeWithSlashes } from '../../text/paths';

type Extension = '.overlay' | '.conf';

/** This is a file that looks like an overlay or a fragment, in a place where one may be expected to be picked up. */
export interface ApplicationFile {
  readonly file: string;
  /** This folder is directly below the application. It is empty for a file at the top. */
  readonly folder: string;
  /** This is the rest of its path, without the extension. */
  readonly name: string;
  /** This is the extension that the file should have. */
  readonly extension: Extension;
}

const LIKELY_FOLDER = /^(boards?|socs?|src)$/i;
const DEFINES_HARDWARE = /^(board\.yml|Kconfig\.board|Kconfig\.shield|shield\.yml)$/;

export function applicationFiles(files: FileHost, application: string): ApplicationFile[] {
  const below = (folder: string, depth: number): string[] => {
    const entries = files.list(folder);
    if (entries.some(({ name }) => DEFINES_HARDWARE.test(name))) return [];
    return entries.flatMap(({ name, isFolder }) => {
      if (!isFolder) return path.join(folder, name);
      return depth > 0 ? below(path.join(folder, name), depth - 1) : [];
    });
  };
  const folders = files.list(application).filter(({ name }) => LIKELY_FOLDER.test(name));
  // A target's slashes are sometimes taken for folders.
  const inFolders = folders.flatMap(({ name }) => below(path.join(application, name), name === 'boards' ? 3 : 0));
  return [...below(application, 0), ...inFolders].flatMap((file) => asApplicationFile(application, file) ?? []);
}

export function asApplicationFile(application: string, file: string): ApplicationFile | undefined {
  const [, folder = '', name, written = ''] =
    /^(?:([^/]+)\/)?(.+?)\.([a-z]+)(?:\.txt)?$/i.exec(relativeWithSlashes(application, file)) ?? [];
  const extension = extensionMeantBy(written.toLowerCase());
  const isPlaced = folder === '' || LIKELY_FOLDER.test(folder);
  return name !== undefined && extension && isPlaced ? { file, folder, name, extension } : undefined;
}

function extensionMeantBy(written: string): Extension | undefined {
  if (/^(overlay|dts[io]?|dto)$/.test(written) || nearestNames(written, ['overlay']).length > 0) return '.overlay';
  return /^(conf|k?config|cfg)$/.test(written) || nearestNames(written, ['conf']).length > 0 ? '.conf' : undefined;
}
