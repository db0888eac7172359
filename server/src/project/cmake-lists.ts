import path from 'node:path';
import type { FileHost } from '../text/file-host';
import type { Source } from '../text/source';
import { commandsIn, expanded, unclosedCommandIn, type Command } from './cmake-commands';
import {
  FRAGMENT_VARIABLES,
  HARDWARE_VARIABLES,
  OVERLAY_VARIABLES,
  SEARCH_VARIABLES,
  Variables,
  type CmakeSettings,
  type Unread,
} from './cmake-settings';
import type { Fault } from './faults/fault';

export interface CmakeLists extends CmakeSettings {
  /** Whether it loads Zephyr at all. */
  readonly findsZephyr: boolean;
  /** By variable: what to say of its line when that names something that does not exist. */
  readonly lines: ReadonlyMap<string, Unread>;
  /** A command is left open before Zephyr is loaded, and has swallowed the rest. */
  readonly fault: Fault | undefined;
}

const FILE_VARIABLES = [...FRAGMENT_VARIABLES, ...OVERLAY_VARIABLES];
const FOLLOWED = new Set([...SEARCH_VARIABLES, ...FILE_VARIABLES, ...HARDWARE_VARIABLES, 'KCONFIG_ROOT']);
const DEFINES_SYMBOLS = /^(KCONFIG_ROOT|ZEPHYR_\w+_KCONFIG|TOOLCHAIN_ROOT|APP_DIR)$/;
const NEVER_FOLLOWED = /^(ZEPHYR_\w+_KCONFIG|TOOLCHAIN_ROOT|APP_DIR|DTS_SOURCE|BOARD_DIR|CONFIG_\w+|ENV\{\w+\})$/;
const OWN_FOLDER = ['CMAKE_CURRENT_SOURCE_DIR', 'CMAKE_CURRENT_LIST_DIR', 'CMAKE_SOURCE_DIR'];

/**
 * What an application's `CMakeLists.txt` tells Zephyr before it loads it. Nothing is run: a value counts when it is set
 * outside any condition, from text and variables that are known.
 */
export function readCmakeLists(
  files: FileHost,
  application: string | undefined,
  zephyrBase: string | undefined,
): CmakeLists {
  const source = application === undefined ? undefined : files.read(path.join(application, 'CMakeLists.txt'));
  /** `undefined` for one whose value cannot be known. */
  const values = new Map<string, string | undefined>([
    ...[...FOLLOWED].map((name) => [name, ''] as const),
    ...OWN_FOLDER.map((name) => [name, application] as const),
  ]);
  const known = (name: string): string | undefined =>
    values.get(name) ?? (/^(ENV\{ZEPHYR_BASE\}|ZEPHYR_BASE)$/.test(name) ? zephyrBase : undefined);
  const unread: Unread[] = [];
  const lines = new Map<string, Unread>();
  const blocks: Command[] = [];
  const commands = [...commandsIn(source?.text ?? '')];
  const loading = commands.find(loadsZephyr);
  for (const command of commands.slice(0, loading && commands.indexOf(loading))) {
    const { name, line } = command;
    if (/^(if|foreach|while|function|macro)$/.test(name)) blocks.push(command);
    else if (/^end(if|foreach|while|function|macro)$/.test(name)) blocks.pop();
    else if (/^else(if)?$/.test(name)) blocks.splice(-1, 1, command);
    if (name === 'include') unread.push(unreadLine(line, undefined));
    const [variable, ...items] = assignmentIn(command);
    if (variable === undefined) continue;
    const isSure = blocks.every((block) => isDefaultFor(variable, block) && !values.get(variable));
    const value = isSure ? expanded(items.join(';'), known) : undefined;
    const isLost = value === undefined && FOLLOWED.has(variable);
    if (!isLost) values.set(variable, value);
    if (isLost || NEVER_FOLLOWED.test(variable)) unread.push(unreadLine(line, variable));
    else lines.set(variable, unreadLine(line, variable));
  }
  // With `HINTS $ENV{ZEPHYR_BASE}` this is the Zephyr that we came with.
  const hint = loading?.args.slice(1).find((_, index) => /^(HINTS|PATHS)$/.test(loading.args[index] ?? ''));
  if (!values.get('ZEPHYR_BASE') && hint !== undefined) values.set('ZEPHYR_BASE', expanded(hint, known));

  const variables = new Variables(files, application ?? '', (name) => values.get(name));
  // A file that is not there may be one that CMake writes.
  for (const name of FILE_VARIABLES) {
    const listed = variables.filesIn(name) ?? [];
    const present = listed.filter((file) => files.isFile(file));
    if (present.length < listed.length) unread.push(...[lines.get(name) ?? []].flat());
    values.set(name, present.join(';'));
  }
  const fault = source && !loading ? faultIn(source) : undefined;
  return { ...variables.settings(unread), findsZephyr: loading !== undefined, lines, fault };
}

function faultIn(source: Source): Fault | undefined {
  const start = unclosedCommandIn(source.text);
  if (start === undefined) return undefined;
  const complaint = 'has a command whose parenthesis is never closed';
  return { span: source.span(start, source.lineEnd(start)), complaint, stopsBuild: false };
}

function loadsZephyr({ name, args: [first] }: Command): boolean {
  return name === 'find_package' ? first === 'Zephyr' : first?.endsWith('/boilerplate.cmake') === true;
}

/** With no variable, the line may do anything. */
function unreadLine(line: number, variable: string | undefined): Unread {
  const isBroad = variable === undefined || variable.startsWith('ENV{') || SEARCH_VARIABLES.includes(variable);
  const ofDevicetree = [...OVERLAY_VARIABLES, ...HARDWARE_VARIABLES, 'DTS_SOURCE', 'BOARD_DIR'];
  return {
    what: `line ${line} of CMakeLists.txt`,
    mayDefineSymbols: isBroad || DEFINES_SYMBOLS.test(variable),
    mayChangeDevicetree: isBroad || ofDevicetree.includes(variable),
  };
}

/** `if(NOT DEFINED BOARD)` gives way to the command line, and so does a plain `set`. */
function isDefaultFor(variable: string, { name, args }: Command): boolean {
  return name === 'if' && [`NOT ${variable}`, `NOT DEFINED ${variable}`].includes(args.join(' '));
}

/** The variable that a command sets, and then its items. */
function assignmentIn({ name, args }: Command): readonly string[] {
  if (name === 'set') return args.includes('CACHE') ? args.slice(0, args.indexOf('CACHE')) : args;
  const [action, variable = '', ...items] = args;
  const before = `\${${variable}}`;
  if (name === 'list' && action === 'APPEND') return [variable, before, ...items];
  if (name === 'list' && action === 'PREPEND') return [variable, ...items, before];
  // Any other command that names one of these probably computes it.
  const named = /^((else|end)?if|else|message)$/.test(name)
    ? undefined
    : args.find((each) => FOLLOWED.has(each) || each.startsWith('CONFIG_'));
  return named === undefined ? [] : [named, '${}'];
}
