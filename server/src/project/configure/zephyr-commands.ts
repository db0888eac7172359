/** The few of Zephyr's CMake functions that are built in, since a tree may lack its CMake files and the steps need them. */
import path from 'node:path';
import { builtIn } from '../../cmake/commands/all';
import type { Command, Interpreter } from '../../cmake/interpreter';
import { itemsOf } from '../../cmake/lists';
import { isKnown } from '../../cmake/unknown';
import type { Project } from '../project';

export interface Settling {
  /** These are the variables to read, where that is not just the one to set. */
  readonly names?: readonly string[];
  /** Every source adds its items, the strongest first or last. Otherwise the strongest alone counts. */
  readonly merge?: 'strongest-first' | 'strongest-last';
}

/** The sources are, from the strongest: the cache, snippets, the environment, and the script's own value. */
export function settle(
  cmake: Interpreter,
  name: string,
  { names = [name], merge }: Settling,
  fromSnippets: ReadonlyMap<string, string>,
): void {
  const sources = [
    (each: string) => cmake.getCached(each),
    (each: string) => fromSnippets.get(each),
    (each: string) => cmake.getEnvironment(each),
    (each: string) => cmake.get(each) || undefined,
  ];
  const values = (merge === 'strongest-last' ? sources.reverse() : sources).flatMap((source) =>
    names.flatMap((each) => source(each) ?? []),
  );
  const items = values.flatMap((value) => itemsOf(value));
  const unique = merge === 'strongest-last' ? [...new Set(items.reverse())].reverse() : [...new Set(items)];
  if (values.length > 0) cmake.set(name, merge ? unique.join(';') || undefined : values[0]);
}

/** Returns the words after each keyword of a call. Those before the first keyword are under the empty name. */
export function byKeyword(args: readonly string[], keywords: RegExp): Map<string, string[]> {
  let words: string[] = [];
  const groups = new Map([['', words]]);
  for (const word of args) {
    if (keywords.test(word)) groups.set(word, (words = []));
    else words.push(word);
  }
  return groups;
}

/** Returns the first word after each of these keywords, where it is known. */
export function knownAfter(groups: ReadonlyMap<string, string[]>, ...keywords: string[]): (string | undefined)[] {
  return keywords.map((keyword) => groups.get(keyword)?.slice(0, 1).find(isKnown));
}

/** Zephyr's own CMake modules are passed over. They are the steps that are built in, or functions that are read when called. */
export function includeCommand({ files, workspace: { zephyr } }: Project): Command {
  const isInTree = (name: string): boolean =>
    !!zephyr && /^\w+$/.test(name) && files.isFile(path.join(zephyr.base, 'cmake', 'modules', `${name}.cmake`));
  return (args, cmake) => {
    const [name = ''] = args;
    if (!/^(extensions|sysbuild_(root|snippets|kconfig))$/.test(name) && !isInTree(name))
      builtIn('include')?.(args, cmake);
  };
}

export function zephyrCommands(project: Project, fromSnippets: ReadonlyMap<string, string>): Record<string, Command> {
  return {
    include: includeCommand(project),
    zephyr_get: ([name = '', ...rest], cmake) => {
      const options = byKeyword(rest, /^(MERGE|REVERSE|SYSBUILD|VAR)$/);
      const order = options.has('REVERSE') ? 'strongest-last' : 'strongest-first';
      settle(cmake, name, { names: options.get('VAR'), merge: options.has('MERGE') ? order : undefined }, fromSnippets);
    },
    set_ifndef: ([name = '', ...value], cmake) => {
      if (!cmake.get(name)) cmake.call('set', [name, ...value]);
    },
    zephyr_string: (args, cmake) => {
      const isMode = (word: string): boolean => /^(SANITIZE|TOUPPER|ESCAPE)$/.test(word);
      const [name = '', ...pieces] = args.filter((word) => !isMode(word));
      let text = pieces.join('');
      if (isKnown(text) && args.includes('SANITIZE')) text = text.replace(/\W/g, '_');
      if (isKnown(text) && args.includes('TOUPPER')) text = text.toUpperCase();
      if (args.includes('ESCAPE')) text = text.replaceAll('\\', '\\\\');
      cmake.set(name, text);
    },
  };
}
