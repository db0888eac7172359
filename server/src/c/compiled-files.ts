import path from 'node:path';
import { commandsIn, expanded } from '../project/cmake-commands';
import type { FileHost } from '../text/file-host';
import { LIMITS } from '../text/limits';
import { isWithin } from '../text/paths';

const ADDS_SOURCES = /^(target_sources|zephyr_sources|zephyr_library_sources)$/;
const OPENS_BLOCK = /^(if|foreach|while|function|macro)$/;
const ANY_DEPTH = '**';

/** Whether an application's CMake files add a source file whatever the configuration. Nothing is run, so in doubt they do not. */
export function isAlwaysCompiled(files: FileHost, application: string, file: string): boolean {
  if (!files.isFile(path.join(application, 'CMakeLists.txt'))) return true;
  const adds = (folder: string, inherited: ReadonlyMap<string, string>, depth: number): boolean => {
    const values = new Map([...inherited, ['CMAKE_CURRENT_SOURCE_DIR', folder], ['CMAKE_CURRENT_LIST_DIR', folder]]);
    const itemsOf = (args: readonly string[]): string[] =>
      args.flatMap((each) => expanded(each, (name) => values.get(name))?.split(';') ?? []);
    let nesting = 0;
    for (const { name, args } of commandsIn(files.read(path.join(folder, 'CMakeLists.txt'))?.text ?? '')) {
      if (OPENS_BLOCK.test(name)) nesting++;
      else if (OPENS_BLOCK.test(name.replace(/^end/, ''))) nesting--;
      const [first = '', second = '', ...rest] = args;
      if (name === 'return') return false;
      // A list that may have been replaced or shortened promises nothing.
      if (name === 'list' && first !== 'APPEND') values.delete(second);
      if (name === 'set' && nesting > 0 && !args.includes(`\${${first}}`)) values.delete(first);
      if (nesting > 0) continue;
      if (name === 'set') values.set(first, itemsOf(args.slice(1)).join(';'));
      else if (name === 'list' && first === 'APPEND') values.set(second, itemsOf([`\${${second}}`, ...rest]).join(';'));
      else if (name === 'file' && first.startsWith('GLOB')) {
        const deepened = (pattern: string): string =>
          path.join(path.dirname(pattern), ANY_DEPTH, path.basename(pattern));
        values.set(second, (first === 'GLOB' ? itemsOf(rest) : itemsOf(rest).map(deepened)).join(';'));
      } else if (ADDS_SOURCES.test(name)) {
        if (itemsOf(args).some((item) => matches(path.resolve(folder, item), file))) return true;
      } else if (name === 'add_subdirectory' && depth < LIMITS.nesting) {
        const [below] = itemsOf([first]).map((each) => path.resolve(folder, each));
        const leadsThere = below !== undefined && below !== folder && isWithin(below, folder) && isWithin(file, below);
        if (leadsThere && adds(below, values, depth + 1)) return true;
      }
    }
    return false;
  };
  const tops = ['CMAKE_SOURCE_DIR', 'PROJECT_SOURCE_DIR', 'APPLICATION_SOURCE_DIR'];
  return adds(application, new Map(tops.map((name) => [name, application])), 0);
}

function matches(pattern: string, file: string): boolean {
  const [wanted, folder] = [path.dirname(pattern), path.dirname(file)];
  const isInFolder = path.basename(wanted) === ANY_DEPTH ? isWithin(folder, path.dirname(wanted)) : folder === wanted;
  const [start = '', ...others] = path.basename(pattern).split('*');
  let rest = path.basename(file);
  if (!isInFolder || !rest.startsWith(start)) return false;
  rest = rest.slice(start.length);
  for (const piece of others.slice(0, -1)) {
    if (!rest.includes(piece)) return false;
    rest = rest.slice(rest.indexOf(piece) + piece.length);
  }
  return others.length === 0 ? rest === '' : rest.endsWith(others.at(-1) ?? '');
}
