/** ZMK, the keyboard firmware. Its users keep a repository of settings, which GitHub Actions builds with ZMK's own application. */
import path from 'node:path';
import { itemsIn, scalarIn, textIn, valueAt } from '../../../syntax/yaml';
import type { FileHost } from '../../../text/file-host';
import { ancestors, isWithin, slashed } from '../../../text/paths';
import { readModule } from '../../modules';
import type { Workspace } from '../../workspace';
import { readChecked, readYaml } from '../../yaml-file';
import type { Firmware } from '../firmware';
import type { Sdk, WorkspaceFinder } from '../sdk';
import { BUILD_LIST, targetsIn } from './build-list';
import { guessesFor } from './guesses';

export const zmk: Sdk = {
  firmwareAt(files, folder, finder) {
    for (const each of ancestors(folder)) {
      if (isZmk(files, each)) return ownApplication(each, finder.around(each));
      if (isRepository(files, each)) {
        const firmware = ofRepository(files, each, finder);
        // The workspace may lie in the repository.
        const isInside = (vendor: string): boolean => isWithin(folder, vendor) && !isWithin(each, vendor);
        return firmware.workspace.vendorFolders.some(isInside) ? undefined : firmware;
      }
    }
    return undefined;
  },
};

function isZmk(files: FileHost, folder: string): boolean {
  return ['dts/behaviors.dtsi', 'CMakeLists.txt'].every((name) => files.isFile(path.join(folder, name)));
}

/** The projects of the repository's own manifest. */
function projectsOf(files: FileHost, repository: string): { name: string; folder: string; imports?: string }[] {
  const manifest = readYaml(files, path.join(repository, 'config', 'west.yml'));
  return itemsIn(manifest, 'manifest', 'projects').map((project) => {
    const name = textIn(project, 'name') ?? '';
    const imports = textIn(project, 'import') ?? textIn(valueAt(project, 'import'), 'file');
    return { name, folder: textIn(project, 'path') ?? name, imports };
  });
}

function isRepository(files: FileHost, folder: string): boolean {
  const config = path.join(folder, 'config');
  if (!files.isFolder(config)) return false;
  const hasList = files.isFile(path.join(folder, 'build.yaml'));
  if (!hasList && !files.isFile(path.join(config, 'west.yml'))) return false;
  return (
    projectsOf(files, folder).some(({ name }) => name === 'zmk') ||
    files.list(config).some(({ name }) => name.endsWith('.keymap'))
  );
}

/** The first workspace that has ZMK and a Zephyr: the repository's, that of `ZEPHYR_BASE`, or that of a checkout beside it. */
function findZmk(files: FileHost, repository: string, finder: WorkspaceFinder): [string, Workspace] | undefined {
  const parent = path.dirname(repository);
  const beside = files.list(parent).flatMap(({ name }) => (/zmk/i.test(name) ? path.join(parent, name) : []));
  const places = [
    () => finder.around(repository),
    () => finder.ofEnvironment(repository),
    ...[path.join(repository, 'zmk'), ...beside]
      .filter((each) => isZmk(files, path.join(each, 'app')))
      .map((each) => () => finder.around(each)),
  ];
  for (const place of places) {
    const workspace = place();
    const folders = [workspace.manifestRepository ?? [], workspace.vendorFolders.map((each) => path.join(each, 'app'))];
    const source = folders.flat().find((each) => isZmk(files, each));
    if (source !== undefined && workspace.zephyr) return [source, workspace];
  }
  return undefined;
}

function ofRepository(files: FileHost, folder: string, finder: WorkspaceFinder): Firmware {
  const config = path.join(folder, 'config');
  const [source, workspace = finder.none()] = findZmk(files, folder, finder) ?? [];
  const { root: matrix, fault } = readChecked(files, path.join(folder, 'build.yaml'), BUILD_LIST) ?? {};
  const { found, absent } = modulesBeside(files, folder, workspace);
  const modules = [...found, ...(files.isFile(path.join(folder, 'zephyr', 'module.yml')) ? [folder] : [])];
  const isInitialised = files.isFile(path.join(folder, '.west', 'config'));
  const commands = isInitialised ? '"west update"' : '"west init -l config" and "west update"';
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
      absence:
        source === undefined
          ? `ZMK is not on disk, so little but syntax is checked. For the rest, run ${commands} in ${path.basename(folder)}.`
          : undefined,
    },
    // The template's list has nothing but comments, which the workflow allows.
    faults: fault && scalarIn(matrix) !== null ? [fault] : [],
    targets(project) {
      const listed = targetsIn(matrix, folder);
      if (listed.length > 0) return listed;
      const keymaps = files.list(config).filter(({ name }) => name.endsWith('.keymap'));
      return keymaps
        .flatMap(({ name }) => guessesFor(project, path.join(config, name)))
        .map((options) => ({ options }));
    },
  };
}

/** A workspace that was made from another manifest lacks the repository's modules, so people clone those nearby. */
function modulesBeside(
  files: FileHost,
  repository: string,
  workspace: Workspace,
): { found: string[]; absent: string[] } {
  const [found, absent]: [string[], string[]] = [[], []];
  const isOwn = workspace.manifestRepository === path.join(repository, 'config');
  const known = new Set(workspace.vendorFolders.map((each) => path.basename(each)));
  const parents = [repository, path.dirname(repository), path.join(path.dirname(repository), 'zmk-modules')];
  for (const { name, folder, imports } of isOwn ? [] : projectsOf(files, repository)) {
    if (name === 'zmk' || imports === 'app/west.yml' || known.has(path.basename(folder))) continue;
    const places = parents.flatMap((parent) => [path.join(parent, folder), path.join(parent, name)]);
    const place = places.find((each) => readModule(files, each));
    if (place === undefined) absent.push(name);
    else found.push(place);
  }
  return { found, absent };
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
    faults: [],
    targets: () => [],
    guessesFor,
  };
}
