/** Tells the folders that are somebody else's, and that the user is not meant to edit. */
import path from 'node:path';
import type { FileHost } from '../text/file-host';
import { isWithin } from '../text/paths';
import type { Workspace } from './workspace';

/**
 * West's projects are vendors', and the repository with the manifest is usually the user's. It is an SDK when it extends
 * Zephyr's build system with a CMake package, or when it has samples and the user works outside it, in `folder`.
 */
export function vendorFoldersFor(files: FileHost, workspace: Workspace, folder: string): string[] {
  const { manifestRepository: repository, vendorFolders, modules } = workspace;
  if (repository === undefined || !modules.some((module) => module.folder === repository)) return [...vendorFolders];
  const has = (...names: string[]): boolean => files.isFolder(path.join(repository, ...names));
  const isSdk =
    has('share', 'zephyrbuild-package') || (!isWithin(folder, repository) && (has('samples') || has('examples')));
  return isSdk ? [...vendorFolders, repository] : [...vendorFolders];
}
