/** Recognises a user's repository, and finds ZMK and the repository's modules in the places where people keep them. */
import path from 'node:path';
import { itemsIn, textIn } from '../../../syntax/yaml';
import type { FileHost } from '../../../text/file-host';
import { pathsIn } from '../../../text/listing';
import { readModule } from '../../modules';
import type { Workspace } from '../../workspace';
import { readYaml } from '../../yaml-file';
import type { WorkspaceFinder } from '../sdk';

const KEYBOARD_FILE = /\.(keymap|zmk\.yml)$/;

/** Says whether it is ZMK's application, the `app` folder of a checkout. */
export function isZmk(files: FileHost, folder: string): boolean {
  return ['dts/behaviors.dtsi', 'CMakeLists.txt'].every((name) => files.isFile(path.join(folder, name)));
}

/** This is the test that ZMK's workflow makes. */
export function isModule(files: FileHost, repository: string): boolean {
  return files.isFile(path.join(repository, 'zephyr', 'module.yml'));
}

/** It has a `config` folder for ZMK, or it is a module of keyboards. `below` is the folder that was asked about. */
export function isRepository(files: FileHost, folder: string, below: string): boolean {
  const hasKeyboard = (each: string): boolean => pathsIn(files, each, KEYBOARD_FILE).length > 0;
  const hasList = files.isFile(path.join(folder, 'build.yaml'));
  if (projectsOf(files, folder).some(({ isZmk }) => isZmk)) return true;
  if (hasList && hasKeyboard(path.join(folder, 'config'))) return true;
  if (!isModule(files, folder)) return false;
  return hasList ? files.walk(path.join(folder, 'boards'), KEYBOARD_FILE).length > 0 : hasKeyboard(below);
}

/** Looks for ZMK and a Zephyr in the repository's workspace, in that of `ZEPHYR_BASE`, then in a checkout beside it. */
export function findZmk(files: FileHost, repository: string, finder: WorkspaceFinder): [string, Workspace] | undefined {
  function* workspaces(): Generator<Workspace, void> {
    yield finder.around(repository);
    yield finder.ofEnvironment(repository);
    for (const each of [path.join(repository, 'zmk'), ...pathsIn(files, path.dirname(repository), /zmk/i)])
      if (isZmk(files, path.join(each, 'app'))) yield finder.around(each);
  }
  for (const workspace of workspaces()) {
    const folders = [workspace.manifestRepository ?? [], workspace.vendorFolders.map((each) => path.join(each, 'app'))];
    const source = folders.flat().find((each) => isZmk(files, each));
    if (source !== undefined && workspace.zephyr) return [source, workspace];
  }
  return undefined;
}

/** Finds the projects of the repository's manifest. In another manifest's workspace, people clone those nearby. */
export function modulesAskedFor(
  files: FileHost,
  repository: string,
  workspace: Workspace,
): { found: string[]; absent: string[] } {
  const projects = projectsOf(files, repository).filter(({ isZmk }) => !isZmk);
  if (workspace.manifestRepository === path.join(repository, 'config'))
    return {
      found: [],
      absent: workspace.absentProjects.filter((name) => projects.some((each) => each.name === name)),
    };
  const [found, absent]: [string[], string[]] = [[], []];
  const known = new Set(workspace.vendorFolders.map((each) => path.basename(each)));
  const parents = [repository, path.dirname(repository), path.join(path.dirname(repository), 'zmk-modules')];
  for (const { name, folder } of projects.filter((each) => !known.has(path.basename(each.folder)))) {
    const places = parents.flatMap((parent) => [path.join(parent, folder), path.join(parent, name)]);
    const place = places.find((each) => readModule(files, each));
    if (place === undefined) absent.push(name);
    else found.push(place);
  }
  return { found, absent };
}

function projectsOf(files: FileHost, repository: string): { name: string; folder: string; isZmk: boolean }[] {
  const file = path.join(repository, 'config', 'west.yml');
  return itemsIn(files.isFile(file) ? readYaml(files, file) : undefined, 'manifest', 'projects').map((project) => {
    const name = textIn(project, 'name') ?? '';
    const folder = textIn(project, 'path') ?? name;
    // A fork may go by another name, but the workflow looks for it in this folder.
    return { name, folder, isZmk: name === 'zmk' || folder === 'zmk' };
  });
}
