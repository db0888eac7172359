/** Reads Zephyr modules, and puts them in the order of the build. */
import path from 'node:path';
import { asIdentifier } from '../kconfig/text-functions';
import { itemsIn, scalarIn, textIn, textsIn, valueAt } from '../syntax/yaml';
import type { FileHost } from '../text/file-host';
import { Source, textOf, type Span } from '../text/source';
import type { Breakage } from './breakages/breakage';
import { MODULE } from './breakages/yaml-formats';
import { checkYaml, readYaml } from './yaml-file';

export const ROOT_KINDS = ['board', 'dts', 'soc', 'arch', 'snippet', 'module_ext'] as const;
export type RootKind = (typeof ROOT_KINDS)[number];

export const rootVariable = (kind: RootKind): string => `${kind.toUpperCase()}_ROOT`;

const BLOB_LIST = /^blobs:[ \t]*(?:\r?\n(?:[ \t#-].*)?)+/m;
const BLOB_PATH = /^[^#\n]*?[\s{,]path:\s+["']?([^\s"',}]+)/gm;

export interface Module {
  readonly name: string;
  /** This is its name as it stands in variables, such as `HAL_NORDIC`. */
  readonly identifier: string;
  readonly folder: string;
  readonly depends: readonly string[];
  readonly roots: ReadonlyMap<RootKind, string>;
  /** It is undefined when the Kconfig file is kept outside the module. */
  readonly kconfig: string | undefined;
  /** It is undefined when the module has no such file, or when that is kept outside it. */
  readonly sysbuildKconfig: string | undefined;
  /** This is the folder of its CMake, or `true` where a `modules.cmake` names that. */
  readonly cmakeFolder: string | true;
  /** This is the folder of its CMake for sysbuild, or `true` where a `modules.cmake` names that. */
  readonly sysbuildCmake: string | true | undefined;
  /** This is where its binary blobs would be, once fetched. */
  readonly blobs: readonly string[];
  readonly breakage: Breakage | undefined;
}

/** Returns undefined for a folder that is absent, or that is no Zephyr module. */
export function readModule(files: FileHost, folder: string): Module | undefined {
  const inside = (name: string): string => path.join(folder, 'zephyr', name);
  const source = files.read(inside('module.yml')) ?? files.read(inside('module.yaml'));
  // A list of blobs can be a hundred times the rest, and parsing it would hold up every start.
  const [blobList = ''] = BLOB_LIST.exec(source?.text ?? '') ?? [];
  const rest = source && checkYaml(new Source(source.path, source.text.replace(blobList, '')), MODULE);
  const description = rest?.root;
  if (!description && !(files.isFile(inside('CMakeLists.txt')) && files.isFile(inside('Kconfig')))) return undefined;
  const roots = new Map<RootKind, string>();
  for (const kind of ROOT_KINDS) {
    const root = textIn(description, 'build', 'settings', `${kind}_root`);
    if (root !== undefined) roots.set(kind, path.resolve(folder, root));
  }
  const text = (key: string): string | undefined => textIn(description, 'build', key);
  const isExternal = (key: string): boolean => scalarIn(description, 'build', `${key}-ext`) === true;
  const name = textIn(description, 'name') ?? path.basename(folder);
  const [stated, forSysbuild, sysbuildCmake] = ['kconfig', 'sysbuild-kconfig', 'sysbuild-cmake'].map(text);
  // West may have fetched Zephyr itself into a module's `zephyr` folder, and that Kconfig is not the module's.
  const holdsZephyr = stated === undefined && files.isFile(inside('Kconfig.zephyr')) && files.isFile(inside('VERSION'));
  const kconfig = isExternal('kconfig') || holdsZephyr ? undefined : path.resolve(folder, stated ?? inside('Kconfig'));
  const isLost = kconfig !== undefined && stated !== undefined && !files.isFile(kconfig);
  return {
    name,
    identifier: asIdentifier(name),
    folder,
    depends: textsIn(description, 'build', 'depends'),
    roots,
    kconfig,
    cmakeFolder: isExternal('cmake') || path.resolve(folder, text('cmake') ?? 'zephyr'),
    sysbuildKconfig: forSysbuild && !isExternal('sysbuild-kconfig') ? path.resolve(folder, forSysbuild) : undefined,
    sysbuildCmake: isExternal('sysbuild-cmake') || (sysbuildCmake && path.resolve(folder, sysbuildCmake)),
    blobs: [
      ...Array.from(blobList.matchAll(BLOB_PATH), ([, file = '']) => file),
      ...itemsIn(description, 'blobs').map((blob) => textIn(blob, 'path') ?? ''),
    ].map((file) => inside(path.join('blobs', file))),
    breakage: source && (rest?.breakage ?? isLost) ? breakageIn(source, isLost) : undefined,
  };
}

/** The file is read whole here, since the offsets differ without the blobs, and a file may have nothing else. */
function breakageIn(source: Source, lacksKconfig: boolean): Breakage | undefined {
  const { root, breakage } = checkYaml(source, MODULE);
  if (breakage || !lacksKconfig) return breakage;
  const { span } = valueAt(root, 'build', 'kconfig') ?? root;
  return { span, complaint: `names the Kconfig file ${textOf(span)}, which is not there`, stopsBuild: false };
}

export function spanOfDepends(files: FileHost, { folder }: Module): Span | undefined {
  const [root] = ['module.yml', 'module.yaml'].flatMap(
    (name) => readYaml(files, path.join(folder, 'zephyr', name)) ?? [],
  );
  return valueAt(root, 'build', 'depends')?.span;
}

/** As in Zephyr, a later module replaces one of its name, and each waits for those that it depends on. */
export function inBuildOrder(modules: readonly Module[]): Module[] {
  const unique = [...new Map(modules.map((module) => [module.name, module])).values()];
  const ordered = new Set(unique.filter((module) => module.depends.length === 0));
  const done = new Set<string>();
  for (const { name } of ordered) {
    done.add(name);
    for (const module of unique) if (module.depends.every((each) => done.has(each))) ordered.add(module);
  }
  return [...new Set([...ordered, ...unique])];
}
