/** Finds the shields below a project's board roots. */
import path from 'node:path';
import { itemsIn, textIn } from '../syntax/yaml';
import type { FileHost } from '../text/file-host';
import { pathsIn } from '../text/listing';
import { stemOf } from '../text/paths';
import { SHIELD } from './breakages/yaml-formats';
import { readChecked } from './yaml-file';

export interface Shield {
  readonly name: string;
  readonly fullName: string | undefined;
  readonly folder: string;
}

export function findShields(files: FileHost, boardRoots: readonly string[]): Shield[] {
  return boardRoots
    .map((root) => path.join(root, 'boards', 'shields'))
    .flatMap((parent) => pathsIn(files, parent).flatMap((folder) => shieldsIn(files, folder)));
}

/** Before `shield.yml` existed, each overlay beside a `Kconfig.shield` was a shield. That serves for a broken one too. */
export function shieldsIn(files: FileHost, folder: string): Shield[] {
  const { root: description, breakage } = readChecked(files, path.join(folder, 'shield.yml'), SHIELD) ?? {};
  if (description && !breakage) {
    const entries = [...itemsIn(description, 'shield'), ...itemsIn(description, 'shields')];
    return entries.map((entry) => ({
      name: textIn(entry, 'name') ?? '',
      fullName: textIn(entry, 'full_name'),
      folder,
    }));
  }
  if (!breakage && !files.isFile(path.join(folder, 'Kconfig.shield'))) return [];
  const overlays = files.list(folder).filter(({ name }) => name.endsWith('.overlay'));
  return overlays.map(({ name }) => ({ name: stemOf(name), fullName: undefined, folder }));
}
