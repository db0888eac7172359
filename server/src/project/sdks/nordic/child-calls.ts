/** Finds the child images that the SDK and the application's modules may add, by evaluating their `add_child_image()` calls. */
import path from 'node:path';
import type { Command } from '../../../cmake/interpreter';
import { isKnown, type Unknown } from '../../../cmake/unknown';
import { memo } from '../../../text/memo';
import { textIn } from '../../../syntax/yaml';
import { variablesFrom, type OptionValue } from '../../configure/options';
import { byKeyword, knownAfter } from '../../configure/zephyr-commands';
import type { Image } from '../../image';
import type { Project } from '../../project';
import { readYaml } from '../../yaml-file';
import { scriptAfter, sdkFile, sdkFolder } from './sdk-script';

/** A call that copies another image has no source. */
export interface ChildCall extends Pick<Image, 'name' | 'source' | 'board'> {
  /** Only an image on another core has a domain. */
  readonly domain: string | undefined;
  readonly additions: readonly Addition[];
}

/** This is a fragment or an overlay that the SDK adds to an image. */
interface Addition {
  readonly command: 'add_overlay_config' | 'add_overlay_dts';
  readonly file: string;
  /** It rests on no unknown option, beyond those that the image itself rests on. */
  readonly isSure: boolean;
}

/** Each option that decides an image's name doubles the runs, unless they exclude each other as the SDK's do. */
const MOST_RUNS = 40;

/** The SDK dropped child images in 3.0. */
export function hasChildImages(project: Project): boolean {
  return sdkFile(project, 'cmake', 'multi_image.cmake') !== undefined;
}

const known = new WeakMap<Project, ChildCall[]>();

/** With no option known, these are all that are built at least sometimes. */
export function childCalls(project: Project, option?: OptionValue): ChildCall[] {
  const find = (): ChildCall[] =>
    hasChildImages(project) ? callers(project).flatMap((folder) => callsIn(project, folder, option)) : [];
  return option ? find() : memo(known, project, find);
}

/** Returns the SDK's own folders that add images, and those of any module or application that does. */
function callers(project: Project): string[] {
  const { files, modules, application } = project;
  const ofModules = modules.map(({ identifier, folder }) => {
    const stated = textIn(readYaml(files, path.join(folder, 'zephyr', 'module.yml')), 'build', 'cmake');
    const outside = project.withoutBoard().variable(`ZEPHYR_${identifier}_CMAKE_DIR`);
    return path.resolve(folder, stated ?? outside ?? 'zephyr');
  });
  const ofSdk = ['samples', 'tests'].map((name) => path.join(sdkFolder(project) ?? '', name));
  return [...new Set([...ofSdk, ...ofModules, ...(application === undefined ? [] : [application])])].filter((folder) =>
    /\badd_child_image(_from_source)?\s*\(/.test(files.scan(path.join(folder, 'CMakeLists.txt'))),
  );
}

function callsIn(project: Project, folder: string, option: OptionValue | undefined): ChildCall[] {
  const calls = new Map<string, ChildCall>();
  const waiting: Record<string, string | undefined>[] = [{}];
  for (const [index, assumed] of waiting.entries()) {
    if (index >= MOST_RUNS) break;
    let deciding: string | undefined;
    const added: (Omit<Addition, 'isSure'> & { image: string; doubt: Unknown | undefined })[] = [];
    const note =
      (command: Addition['command']): Command =>
      ([image = '', file = ''], { doubt }) =>
        void added.push({ command, image, file, doubt });
    const add: Command = (args, cmake) => {
      const words = byKeyword(args, /^(NAME|SOURCE_DIR|DOMAIN|BOARD|PRELOAD_IMAGE)$/);
      const [name, written, domain, board] = knownAfter(words, 'NAME', 'SOURCE_DIR', 'DOMAIN', 'BOARD');
      const source = written && path.resolve(folder, written);
      const additions = added
        .filter(({ image }) => image === name)
        .map(({ command, file, doubt }) => ({ command, file, isSure: doubt === cmake.doubt && isKnown(file) }));
      const isThere = source !== undefined && project.files.isFolder(source);
      if (name) calls.set(name, { name, source: isThere ? source : undefined, domain, board, additions });
      else deciding ??= cmake.unknownIn(words.get('NAME')?.[0] ?? '')?.what;
    };
    const commands: Record<string, Command> = {
      add_child_image: add,
      add_child_image_from_source: add,
      add_overlay_config: note('add_overlay_config'),
      add_overlay_dts: note('add_overlay_dts'),
      ...Object.fromEntries(['add_subdirectory', 'include', 'find_package'].map((name) => [name, () => undefined])),
    };
    const variable = variablesFrom((name) => (name in assumed ? assumed[name] : option ? option(name) : null));
    scriptAfter(project.withoutBoard(), {}, commands, variable).addSubdirectory(folder);
    // One call serves all images of the network core, so its name is known only once the option that picks it is.
    if (deciding?.startsWith('CONFIG_') && !(deciding in assumed))
      waiting.push({ ...assumed, [deciding]: 'y' }, { ...assumed, [deciding]: undefined });
  }
  return [...calls.values()];
}
