/** get_filename_component() and cmake_path(). */
import { misuse } from '../halt';
import type { Command, Interpreter } from '../interpreter';
import { itemsOf } from '../lists';
import { folderOf, isWindows, nameOf, rootOf, withSlashes } from '../paths';
import { markerIn } from '../unknown';
import { after } from './script';
import { declareCached } from './set';

function component(file: string, mode: string, base: string | undefined, cmake: Interpreter): string {
  const name = nameOf(file);
  if (mode === 'DIRECTORY' || mode === 'PATH') return folderOf(file);
  if (mode === 'NAME') return name;
  if (mode === 'PROGRAM' || file.startsWith('~')) return cmake.unknown('the result of get_filename_component()');
  if (mode === 'ABSOLUTE') return cmake.files.resolve(file, base);
  if (mode === 'REALPATH') return cmake.files.realPath(cmake.files.resolve(file, base));
  if (!/^(?:EXT|LAST_EXT|NAME_WL?E)$/.test(mode)) misuse('get_filename_component()');
  const dot = mode === 'EXT' || mode === 'NAME_WE' ? name.indexOf('.') : name.lastIndexOf('.');
  const end = dot < 0 ? name.length : dot;
  return mode.endsWith('EXT') ? name.slice(end) : name.slice(0, end);
}

export const getFilenameComponent: Command = (args, cmake) => {
  const [name = '', file = '', mode = ''] = args;
  const value = markerIn(args) ?? component(file, mode, after('BASE_DIR', args), cmake);
  if (args.length > 3 && args.at(-1) === 'CACHE') declareCached(name, value, 'STRING', false, cmake);
  else cmake.set(name, value);
};

/** What follows the root. A slash at the end gives an empty last part. */
function partsOf(path: string): string[] {
  const parts = path.slice(rootOf(path).length).split('/');
  const named = parts.filter(Boolean);
  return named.length > 0 && parts.at(-1) === '' ? [...named, ''] : named;
}

function normal(path: string): string {
  const [root, parts] = [rootOf(path), partsOf(path)];
  const kept: string[] = [];
  for (const part of parts) {
    if (part === '..' && kept.length > 0 && kept.at(-1) !== '..') kept.pop();
    else if (part !== '' && part !== '.' && (part !== '..' || !root)) kept.push(part);
  }
  const isFolder = /^\.{0,2}$/.test(parts.at(-1) ?? '') && kept.length > 0 && kept.at(-1) !== '..';
  return root + kept.join('/') + (isFolder ? '/' : '') || (path && '.');
}

const generic = (path: string): string => withSlashes(path).replace(/(?<=.)\/\/+/g, '/');

const appended = (path: string, more: string): string => (rootOf(more) ? more : path + (nameOf(path) && '/') + more);

function lexicallyRelative(path: string, base: string): string {
  if (rootOf(path) !== rootOf(base)) return '';
  const [ours, theirs] = [partsOf(path), partsOf(base)];
  let same = 0;
  while (same < ours.length && ours[same] === theirs[same]) same++;
  const ups = theirs.slice(same).reduce((sum, part) => sum + (part === '..' ? -1 : part && part !== '.' ? 1 : 0), 0);
  return ups < 0 ? '' : [...Array<string>(ups).fill('..'), ...ours.slice(same)].join('/') || '.';
}

function extensionOf(path: string, isLastOnly: boolean): string {
  const name = nameOf(path);
  const dot = isLastOnly ? name.lastIndexOf('.') : name.indexOf('.', 1);
  return dot > 0 && name !== '..' ? name.slice(dot) : '';
}

const without = (path: string, end: string): string => path.slice(0, path.length - end.length);

function partOf(path: string, part: string, isLastOnly: boolean): string {
  const root = rootOf(path);
  if (part === 'ROOT_PATH') return root;
  if (part === 'ROOT_NAME') return root.replaceAll('/', '');
  if (part === 'ROOT_DIRECTORY') return root.endsWith('/') ? '/' : '';
  if (part === 'FILENAME') return nameOf(path);
  if (part === 'EXTENSION') return extensionOf(path, isLastOnly);
  if (part === 'STEM') return without(nameOf(path), extensionOf(path, isLastOnly));
  if (part === 'RELATIVE_PART') return path.slice(root.length).replace(/^\/+/, '');
  if (part !== 'PARENT_PATH') misuse('cmake_path()');
  let end = path.length - nameOf(path).length;
  while (end > root.length && path[end - 1] === '/') end--;
  return path.slice(0, end);
}

/** The result of each form. `inputs` are the arguments that are neither keywords nor variables. */
function compute(
  mode: string,
  path: string,
  inputs: readonly string[],
  args: readonly string[],
  cmake: Interpreter,
): string {
  const [input = '', second = ''] = inputs;
  const isLastOnly = args.includes('LAST_ONLY');
  const tidy = (text: string): string => (args.includes('NORMALIZE') ? normal(text) : text);
  const flag = (truth: boolean): string => (truth ? 'ON' : 'OFF');
  const base = (): string => after('BASE_DIRECTORY', args) ?? cmake.files.resolve('.');
  if (mode.startsWith('HAS_')) return flag(partOf(path, mode.slice(4), false) !== '');
  switch (mode) {
    case 'GET':
      return partOf(path, input, isLastOnly);
    case 'SET':
      return tidy(generic(input));
    case 'APPEND':
      return inputs.reduce((whole, more) => generic(appended(whole, more)), path);
    case 'APPEND_STRING':
      return path + inputs.join('');
    case 'REMOVE_FILENAME':
    case 'REPLACE_FILENAME':
      return (nameOf(path) && appended(without(path, nameOf(path)), input)) || (nameOf(path) ? '' : path);
    case 'REMOVE_EXTENSION':
    case 'REPLACE_EXTENSION':
      return without(path, extensionOf(path, isLastOnly)) + input.replace(/^[^.]/, '.$&');
    case 'NORMAL_PATH':
      return normal(path);
    case 'RELATIVE_PATH':
      return lexicallyRelative(path, base());
    case 'ABSOLUTE_PATH':
      return tidy(rootOf(path) ? path : generic(appended(base(), path)));
    case 'NATIVE_PATH':
      return isWindows() ? tidy(path).replaceAll('/', '\\') : tidy(path);
    case 'IS_ABSOLUTE':
    case 'IS_RELATIVE':
      return flag((rootOf(path) !== '') === (mode === 'IS_ABSOLUTE'));
    case 'IS_PREFIX': {
      const [ours = [], theirs = []] = [path, input].map(tidy).map((text) => [rootOf(text), ...partsOf(text)]);
      return flag(!path || ours.every((part, at) => part === theirs[at] || (at > 0 && !part && at < theirs.length)));
    }
    case 'COMPARE':
      return flag((path.replace(/\/+/g, '/') === second.replace(/\/+/g, '/')) === (input === 'EQUAL'));
    case 'CONVERT':
      if (input === 'TO_NATIVE_PATH_LIST')
        return itemsOf(path)
          .map(tidy)
          .join(isWindows() ? ';' : ':');
      return withSlashes(path)
        .split(isWindows() ? ';' : ':')
        .map(tidy)
        .join(';');
  }
  return cmake.unknown(`the result of cmake_path(${mode})`);
}

export const cmakePath: Command = ([mode = '', name = misuse('cmake_path()'), ...args], cmake) => {
  const inputs = args.filter(
    (word, index) =>
      !/^(?:NORMALIZE|LAST_ONLY|OUTPUT_VARIABLE|BASE_DIRECTORY)$/.test(word) &&
      !/^(?:OUTPUT_VARIABLE|BASE_DIRECTORY)$/.test(args[index - 1] ?? ''),
  );
  const isQuery = /^(?:HAS_|IS_|(?:GET|NATIVE_PATH|COMPARE|CONVERT|HASH)$)/.test(mode);
  const output = isQuery ? (inputs.pop() ?? misuse('cmake_path()')) : (after('OUTPUT_VARIABLE', args) ?? name);
  const given = mode === 'SET' ? '' : mode === 'COMPARE' || mode === 'CONVERT' ? name : cmake.get(name);
  const path = given ?? (mode === 'APPEND' ? '' : misuse('cmake_path()'));
  cmake.derive(output, [mode, path, ...args], () => compute(mode, path, inputs, args, cmake));
};
