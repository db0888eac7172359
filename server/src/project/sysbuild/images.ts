/** Finds an application's images without running sysbuild, and tells from a file's name which of them it is for. */
import path from 'node:path';
import type { Command } from '../../cmake/interpreter';
import { pathsIn } from '../../text/listing';
import { relativeWithSlashes, slashed } from '../../text/paths';
import { asDefinitions } from '../cmake-arguments';
import { Script } from '../configure/script';
import { byKeyword, knownAfter } from '../configure/zephyr-commands';
import { kindOf } from '../file-kind';
import type { Image, Subbuild } from '../image';
import type { Definitions } from '../plan';
import type { Project } from '../project';
import { withSuffix } from '../target';

/** Returns undefined for a file of the application's own build. */
export function subbuildOf(project: Project, file: string): Subbuild | undefined {
  const { files, application, site } = project;
  const [child] = site.sdks.flatMap((sdk) => sdk.imageOf?.(project, file) ?? []);
  if (child) return child;
  const kind = kindOf(file);
  if (kind === 'kconfig')
    return /[\\/](Kconfig\.sysbuild[^\\/]*$|share[\\/]sysbuild[\\/])/.test(file) ? 'sysbuild' : undefined;
  const relative = application === undefined ? '' : relativeWithSlashes(application, file);
  if (/^sysbuild[^/]*\.conf$/.test(relative)) return 'sysbuild';
  const [, folder, stem] = /^sysbuild\/(?:(?!snippets\/)([^/]+)\/|([^/]+)\.(?:conf|overlay)$)/.exec(relative) ?? [];
  const name = folder ?? stem;
  const alike = name === undefined ? [] : project.images().filter((each) => `${name}_`.startsWith(`${each.name}_`));
  const image = alike.find((each) => each.name === name) ?? (stem === undefined ? undefined : alike[0]);
  if (image) return image;
  const isConventional = /^(prj(_.*)?\.conf|(boards|socs)\/.*)$/.test(relative) || file.endsWith('_defconfig');
  const text = kind === 'fragment' && !isConventional ? (files.read(file)?.text ?? '') : '';
  if (/^SB_CONFIG_/m.test(text) && !/^CONFIG_/m.test(text)) return 'sysbuild';
  return name === undefined ? undefined : { name, source: undefined, hasMainBoard: false };
}

/** Returns what sysbuild hands to an image, as far as the names of the application's files tell. */
export function definitionsByName(
  { files, application = '' }: Project,
  { name, source }: Pick<Image, 'name' | 'source'>,
  suffix: string | undefined,
): Definitions {
  const own = path.join(application, 'sysbuild', name);
  const named = (extension: string): string[] | undefined => {
    const file = withSuffix(own, suffix)
      .map((stem) => stem + extension)
      .find((each) => files.isFile(each));
    return file === undefined ? undefined : [file];
  };
  const configFolder = files.isFolder(own) || source === undefined ? own : undefined;
  return asDefinitions({ configFolder, overlays: named('.overlay'), extraConf: named('.conf') });
}

/** Returns the application's files that are named for one of its images. */
export function filesOfImages({ files, application = '', images }: Project): string[] {
  return images()
    .map(({ name }) => path.join(application, 'sysbuild', name))
    .flatMap((stem) => [`${stem}.conf`, `${stem}.overlay`, path.join(stem, 'prj.conf')])
    .filter((file) => files.isFile(file));
}

/** Returns the application itself, MCUboot, and those that the `sysbuild.cmake` of the application or of a SoC vendor adds. */
export function imagesOf(project: Project): Image[] {
  const { files, application, modules, workspace } = project;
  if (application === undefined) return [];
  const vendors = workspace.zephyr ? pathsIn(files, path.join(workspace.zephyr.base, 'soc')) : [];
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
    const [name, source, written, revision] = knownAfter(
      options,
      'APPLICATION',
      'SOURCE_DIR',
      'BOARD',
      'BOARD_REVISION',
    );
    const board = written?.replace(/^[^/]+/, (plain) => (revision ? `${plain}@${revision}` : plain));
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
