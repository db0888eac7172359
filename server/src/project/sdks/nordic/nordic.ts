/** Nordic's nRF Connect SDK. */
import path from 'node:path';
import type { Project } from '../../project';
import { compareVersions } from '../../zephyr';
import type { Sdk } from '../sdk';
import { childImageFiles, childImageOf, strayChildFiles } from './child-images';
import { controllerCoreFor } from './network-core';
import { partitionManager } from './partition-manager';
import { sdkFile } from './sdk-script';

/** Returns undefined when the build does not have the SDK. */
function nordicVersion(project: Project): number[] | undefined {
  const file = sdkFile(project, 'VERSION');
  const text = file && project.files.read(file)?.text;
  return text?.match(/\d+/g)?.slice(0, 3).map(Number);
}

/** In 2.7 sysbuild was the default only for the SDK's own samples. See the SDK's migration guide to sysbuild. */
function prefersSysbuild(project: Project): boolean | undefined {
  const version = nordicVersion(project);
  if (!version) return undefined;
  const isOwnSample = project.vendorFolders.some((folder) => project.application?.startsWith(folder + path.sep));
  return compareVersions(version, isOwnSample ? [2, 7] : [2, 8]) >= 0;
}

export const nordic: Sdk = {
  prefersSysbuild,
  imageOf: childImageOf,
  imageFiles: childImageFiles,
  strayFiles: strayChildFiles,
  otherCoreFor: controllerCoreFor,
  layoutTool: partitionManager,
};
