import path from 'node:path';
import type { Command } from '../../cmake/interpreter';
import { isKnown } from '../../cmake/unknown';
import { slashed } from '../../text/paths';
import { Script } from '../configure/script';
import { byKeyword } from '../configure/zephyr-commands';
import type { Image } from '../image';
import type { Project } from '../project';

/** The application itself, MCUboot, and those that the `sysbuild.cmake` of the application or of a SoC vendor adds. */
export function imagesOf(project: Project): Image[] {
  const { files, application, modules, workspace } = project;
  if (application === undefined) return [];
  const socs = workspace.zephyr && path.join(workspace.zephyr.base, 'soc');
  const vendors = socs === undefined ? [] : files.list(socs).map(({ name }) => path.join(socs, name));
  const mcuboot = modules.find(({ identifier }) => identifier === 'MCUBOOT');
  const images = [
    ...[application, ...vendors].flatMap((folder) => addedIn(project, application, folder)),
    { name: 'mcuboot', source: mcuboot && path.join(mcuboot.folder, 'boot', 'zephyr'), hasMainBoard: true },
    { name: path.basename(application), source: application, hasMainBoard: true },
  ];
  return images.map((image) =>
    image.source && files.isFolder(image.source) ? image : { ...image, source: undefined },
  );
}

/** The board and sysbuild's options are left unknown, so every image is found that is built at least sometimes. */
function addedIn(project: Project, application: string, folder: string): Image[] {
  const file = path.join(folder, 'sysbuild.cmake');
  if (!project.files.isFile(file)) return [];
  const images: Image[] = [];
  const add: Command = (args) => {
    const options = byKeyword(args, /^(APPLICATION|SOURCE_DIR|BOARD|BOARD_REVISION|APP_TYPE|BUILD_ONLY)$/);
    const after = (keyword: string): string | undefined => options.get(keyword)?.slice(0, 1).find(isKnown);
    const [name, source, revision] = ['APPLICATION', 'SOURCE_DIR', 'BOARD_REVISION'].map(after);
    const board = after('BOARD')?.replace(/^[^/]+/, (plain) => (revision ? `${plain}@${revision}` : plain));
    if (name)
      images.push({ name, source: source && path.resolve(folder, source), hasMainBoard: !options.has('BOARD'), board });
  };
  const known = {
    APP_DIR: slashed(application),
    DEFAULT_IMAGE: path.basename(application),
    ZEPHYR_BASE: slashed(project.workspace.zephyr?.base ?? ''),
    ...Object.fromEntries(
      project.modules.map((each) => [`ZEPHYR_${each.identifier}_MODULE_DIR`, slashed(each.folder)]),
    ),
  };
  new Script(project, known, { externalzephyrproject_add: add }, (name, cmake) =>
    /^(SB_CONFIG_|(NORMALIZED_)?BOARD)/.test(name) ? cmake.unknown(name) : undefined,
  ).include(file);
  return images;
}
