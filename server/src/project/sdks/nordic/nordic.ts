/** Nordic's nRF Connect SDK. */
import path from 'node:path';
import type { Project } from '../../project';
import { compareVersions } from '../../workspace';
import type { Sdk } from '../sdk';

/** Undefined when the build does not have the SDK. */
export function nordicVersion({ files, modules }: Project): number[] | undefined {
  const folder = modules.find(({ identifier }) => identifier === 'NRF')?.folder;
  const text = folder && files.read(path.join(folder, 'VERSION'))?.text;
  return text?.match(/\d+/g)?.slice(0, 3).map(Number);
}

export const nordic: Sdk = {
  // In 2.7 that held only for the SDK's own samples. See its migration guide to sysbuild.
  prefersSysbuild(project) {
    const version = nordicVersion(project);
    if (!version) return undefined;
    const isOwnSample = project.vendorFolders.some((folder) => project.application?.startsWith(folder + path.sep));
    return compareVersions(version, isOwnSample ? [2, 7] : [2, 8]) >= 0;
  },
};
