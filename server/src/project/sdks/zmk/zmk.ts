/** ZMK, the keyboard firmware. Its users keep a repository of settings, which GitHub Actions builds with ZMK's own application. */
import path from 'node:path';
import { scalarIn } from '../../../syntax/yaml';
import type { FileHost } from '../../../text/file-host';
import { ancestors, slashed } from '../../../text/paths';
import type { Workspace } from '../../workspace';
import { readChecked } from '../../yaml-file';
import { isZephyrFolder } from '../../zephyr';
import type { Firmware } from '../firmware';
import type { Sdk, WorkspaceFinder } from '../sdk';
import { BUILD_LIST, targetsIn } from './build-list';
import { guessesFor } from './guesses';
import { findZmk, isModule, isRepository, isZmk, modulesAskedFor } from './layouts';

export const zmk: Sdk = {
  firmwareAt(files, folder, finder) {
    for (const each of ancestors(folder)) {
      if (isZmk(files, each)) return ownApplication(each, finder.around(each));
      // A workspace, or a program that has nothing to do with ZMK, may lie in the repository.
      if (isZephyrFolder(files, each) || files.isFile(path.join(each, 'prj.conf'))) return undefined;
      if (isRepository(files, each, folder)) return ofRepository(files, each, finder);
    }
    return undefined;
  },
};

function ofRepository(files: FileHost, folder: string, finder: WorkspaceFinder): Firmware {
  const config = path.join(folder, 'config');
  const [source, workspace = finder.none()] = findZmk(files, folder, finder) ?? [];
  const { root: matrix, breakage } = readChecked(files, path.join(folder, 'build.yaml'), BUILD_LIST) ?? {};
  const { found, absent } = modulesAskedFor(files, folder, workspace);
  const modules = [...found, ...(isModule(files, folder) ? [folder] : [])];
  const own = ownApplication(source, workspace);
  return {
    ...own,
    folder,
    workspace: { ...workspace, vendorFolders: [...workspace.vendorFolders, ...(source ? [source] : []), ...found] },
    ownFolders: ['config', 'boards', 'dts', 'snippets'].map((name) => path.join(folder, name)),
    definitions: { ZMK_CONFIG: slashed(config), ZMK_EXTRA_MODULES: modules.map(slashed).join(';') },
    facts: {
      ...own.facts,
      absentModules: source === undefined ? [] : absent,
      absence: source === undefined ? absenceNote(files, folder) : undefined,
    },
    // The template's list has nothing but comments, which the workflow allows.
    breakages: breakage && scalarIn(matrix) !== null ? [breakage] : [],
    targets: targetsIn(matrix, folder),
  };
}

function absenceNote(files: FileHost, repository: string): string {
  const has = (...names: string[]): boolean => files.isFile(path.join(repository, ...names));
  const commands = has('.west', 'config') ? '"west update"' : '"west init -l config" and "west update"';
  const cure = has('config', 'west.yml')
    ? `run ${commands} at the top of this repository`
    : 'clone ZMK beside this repository, and run "west init -l app" and "west update" there';
  return `ZMK is not on disk, so little but syntax is checked. For the rest, ${cure}.`;
}

/** ZMK's application with no repository, as its own shields and boards are built. */
function ownApplication(source: string | undefined, workspace: Workspace): Firmware {
  return {
    folder: source ?? '',
    source,
    workspace,
    ownFolders: [],
    definitions: {},
    seldomExported: ['ZMK_CONFIG'],
    afterShields: source && path.join(source, 'boards', 'post_boards_shields.cmake'),
    facts: { absentModules: [], compatiblePrefix: 'zmk,', roleSymbols: ['ZMK_SPLIT_ROLE_CENTRAL'] },
    breakages: [],
    targets: [],
    guessesFor,
  };
}
