/** Finds the modules that lie in or near an application, and tells what each would bring to a build that added it. */
import path from 'node:path';
import type { FileHost } from '../text/file-host';
import { lazy } from '../text/memo';
import { ancestors, isWithin } from '../text/paths';
import { readModule, type Module } from './modules';
import type { Plan } from './plan';

/** This reaches `modules/lib/NAME` from the top of a workspace. */
const DEEPEST = 3;
const MOST_FOLDERS = 1000;
const MOST_FILES = 2000;
const HOLDS_NO_MODULE = /^(build|twister-out|node_modules$|venv$|zephyr-sdk|boards$|dts$|include$)/;

export interface StrayModule {
  readonly module: Module;
  /** Gives the file that defines each of its options. */
  readonly options: () => ReadonlyMap<string, string>;
  readonly compatibles: () => ReadonlySet<string>;
}

/** The nearest come first. The build may have some of them already. The disk is searched once, until it changes. */
export function strayModulesOf(host: FileHost, { application, top, zephyr }: Plan): readonly StrayModule[] {
  if (application === undefined || !zephyr) return [];
  return host.kept.resultOf(`modules near ${application} ${top} ${zephyr.base}`, (files) => {
    const around = ancestors(application).filter((each) => top !== undefined && isWithin(each, top));
    const queue = (around.length > 0 ? around : [application]).map((folder) => ({ folder, depth: 0 }));
    const seen = new Set<string>();
    const found: StrayModule[] = [];
    for (let next; seen.size < MOST_FOLDERS && (next = queue.shift());) {
      const { folder, depth } = next;
      if (seen.has(folder) || (isWithin(folder, zephyr.base) && !isWithin(folder, application))) continue;
      seen.add(folder);
      const names = files.subfolders(folder);
      const module =
        names.includes('zephyr') && path.join(folder, 'zephyr') !== zephyr.base ? readModule(files, folder) : undefined;
      if (module)
        found.push({
          module,
          options: lazy(() => optionsIn(files, module)),
          compatibles: lazy(() => compatiblesIn(files, module)),
        });
      if (depth === DEEPEST || (module && depth > 0)) continue;
      const inside = names.filter((name) => !HOLDS_NO_MODULE.test(name));
      queue.unshift(...inside.map((name) => ({ folder: path.join(folder, name), depth: depth + 1 })));
    }
    // What lies in another application, or is another Zephyr, is not meant for this build.
    const isOthers = (folder: string): boolean =>
      !isWithin(application, folder) &&
      ['prj.conf', 'Kconfig.zephyr'].some((name) => files.isFile(path.join(folder, name)));
    return found.filter(({ module }) => !ancestors(module.folder).some(isOthers));
  });
}

/** Follows the `source` lines that stay inside the module. One with a pattern stands for all Kconfig files below it. */
function optionsIn(files: FileHost, { kconfig, folder, identifier }: Module): Map<string, string> {
  const options = new Map<string, string>();
  const reached = new Set(kconfig === undefined ? [] : [kconfig]);
  for (const file of reached) {
    const text = reached.size > MOST_FILES ? '' : files.scan(file);
    for (const [, name = ''] of text.matchAll(/^[ \t]*(?:menu)?config[ \t]+(\w+)\s/gm)) options.set(name, file);
    for (const [, written = ''] of text.matchAll(/^[ \t]*o?r?source[ \t]+"([^"\n]+)"/gm)) {
      const named = path.resolve(
        path.dirname(file),
        written.replace(`$(ZEPHYR_${identifier}_MODULE_DIR)`, () => folder),
      );
      const above = /^([^*]*)[\\/][^*\\/]*\*/.exec(named)?.[1];
      if (!isWithin(named, folder)) continue;
      for (const each of above === undefined ? [named] : files.walk(above, /^Kconfig/)) reached.add(each);
    }
  }
  return options;
}

function compatiblesIn(files: FileHost, { roots }: Module): Set<string> {
  const root = roots.get('dts');
  const bindings = root === undefined ? [] : files.walk(path.join(root, 'dts', 'bindings'), /\.ya?ml$/);
  const texts = bindings.slice(0, MOST_FILES).map((file) => files.scan(file));
  return new Set(texts.flatMap((text) => /^compatible:\s*["']?([^\s"']+)/m.exec(text)?.[1] ?? []));
}
