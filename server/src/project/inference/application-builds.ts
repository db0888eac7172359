/** The builds that an application seems to be meant for, when nobody has named one. */
import path from 'node:path';
import { pathsIn } from '../../text/listing';
import { isWithin } from '../../text/paths';
import { BOARD_FILE, type Board } from '../boards';
import { listedTargets } from '../listed-targets';
import type { BuildOptions } from '../plan';
import type { Project } from '../project';
import { targetName, targetsOf, type Target } from '../target';
import { targetsNamedBy, targetsNamedByFolders } from './names';
import { testScenarios } from './test-scenarios';

const SIMULATED = /^(qemu_|native_|unit_testing)|_bsim\b/;

/**
 * The integration platforms of its Twister file; then the boards that it defines or has files for, and the file's other
 * platforms, real hardware first; then the boards of the module that it lies in.
 */
export function buildsOfApplication(project: Project): BuildOptions[] {
  const { application, files, site } = project;
  if (application === undefined || site.firmware) return listedTargets(project);
  const inside = (folder: string): string[] => pathsIn(files, folder);
  const named = overlaysAndFragments(project).flatMap((file) => targetsNamedBy(project, file)[0]?.target ?? []);
  const inFolders = (project.isSetByCmake('APPLICATION_CONFIG_DIR') ? inside(application).flatMap(inside) : [])
    .filter((folder) => files.isFile(path.join(folder, 'prj.conf')))
    .flatMap((folder) => targetsNamedByFolders(project, path.join(folder, 'prj.conf')).slice(0, 1));
  const definedIn = (root: string | undefined): Target[] =>
    (root === undefined ? [] : boardsDefinedIn(project, root)).flatMap((board) => targetsOf(board).slice(0, 1));
  const asBuilds = (targets: readonly Target[]): BuildOptions[] =>
    Array.from(new Set(targets.map(targetName)), (board) => ({ board }));

  const scenarios = testScenarios(files, application);
  const listed = (isIntegration: boolean): BuildOptions[] =>
    scenarios.flatMap((each) => (each.isIntegration === isIntegration ? each.options : []));
  const own = [...asBuilds([...definedIn(application), ...named, ...inFolders]), ...listed(false)];
  const isSimulated = ({ board = '' }: BuildOptions): number => Number(SIMULATED.test(board));
  const builds = [...listed(true), ...own.sort((a, b) => isSimulated(a) - isSimulated(b))];
  if (builds.length > 0) return builds;
  const around = project.modules.filter(
    ({ folder }) => isWithin(application, folder) && !site.vendorFolders.includes(folder),
  );
  return asBuilds(around.flatMap(({ roots }) => definedIn(roots.get('board'))));
}

/** Returns the folders in which the application's files may be named for boards. */
export function overlayFolders({ application }: Project): string[] {
  return application === undefined ? [] : [path.join(application, 'boards'), application];
}

export function overlaysAndFragments(project: Project, folders = overlayFolders(project)): string[] {
  return folders.flatMap((folder) => pathsIn(project.files, folder, /\.(overlay|conf)$/));
}

export function boardsDefinedIn({ files, boards }: Project, root: string): Board[] {
  return files.walk(path.join(root, 'boards'), BOARD_FILE).flatMap((file) => boards.inFolder(path.dirname(file)));
}
