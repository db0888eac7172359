import path from 'node:path';
import type { FileHost } from '../../text/file-host';
import { asIdentifier } from '../../kconfig/text-functions';
import { commandsIn, expanded } from '../cmake-commands';
import type { Module } from '../modules';

/** One of the programs that sysbuild builds for an application. */
export interface Image {
  readonly name: string;
  /** Absent when it is not in the workspace, or when we cannot tell where it is. */
  readonly source: string | undefined;
  readonly hasMainBoard: boolean;
  /** Otherwise its own, where that is written out. */
  readonly board?: string;
}

/** The application itself, MCUboot, and those that the `sysbuild.cmake` of the application or of a SoC vendor adds. */
export function imagesOf(
  files: FileHost,
  application: string,
  zephyrBase: string | undefined,
  modules: readonly Module[],
): Image[] {
  const known = new Map([
    ['APP_DIR', application],
    ['ZEPHYR_BASE', zephyrBase],
    ...modules.map(({ name, folder }) => [`ZEPHYR_${asIdentifier(name)}_MODULE_DIR`, folder] as const),
  ]);
  const socs = zephyrBase === undefined ? undefined : path.join(zephyrBase, 'soc');
  const vendors = socs === undefined ? [] : files.list(socs).map(({ name }) => path.join(socs, name));
  const mcuboot = expanded('${ZEPHYR_MCUBOOT_MODULE_DIR}/boot/zephyr', (name) => known.get(name));
  const images = [
    ...[application, ...vendors].flatMap((folder) => addedIn(files, folder, new Map(known))),
    { name: 'mcuboot', source: mcuboot && path.resolve(mcuboot), hasMainBoard: true },
    { name: path.basename(application), source: application, hasMainBoard: true },
  ];
  return images.map((image) =>
    image.source && files.isFolder(image.source) ? image : { ...image, source: undefined },
  );
}

/** Conditions are passed over: an image that has files is built at least sometimes. */
function addedIn(files: FileHost, folder: string, values: Map<string, string | undefined>): Image[] {
  const valueOf = (text: string | undefined): string | undefined =>
    text === undefined ? undefined : expanded(text, (name) => values.get(name));
  values.set('CMAKE_CURRENT_LIST_DIR', folder);
  const images: Image[] = [];
  for (const { name: command, args } of commandsIn(files.read(path.join(folder, 'sysbuild.cmake'))?.text ?? '')) {
    const [variable = '', value] = args;
    // One that is set twice depends on a condition.
    if (command === 'set') values.set(variable, values.has(variable) ? undefined : valueOf(value));
    if (command !== 'externalzephyrproject_add') continue;
    const after = (keyword: string): string | undefined => valueOf(args[args.indexOf(keyword) + 1 || -1]);
    const [name, source, revision] = ['APPLICATION', 'SOURCE_DIR', 'BOARD_REVISION'].map(after);
    const board = after('BOARD')?.replace(/^[^/]+/, (plain) => (revision ? `${plain}@${revision}` : plain));
    if (name)
      images.push({
        name,
        source: source && path.resolve(folder, source),
        hasMainBoard: !args.includes('BOARD'),
        board,
      });
  }
  return images;
}
