import path from 'node:path';
import type { FileHost } from '../text/file-host';
import { commandsIn, type Command } from './cmake-commands';
import { ROOT_KINDS, type RootKind } from './modules';

/** A line of `CMakeLists.txt` that changes the build in a way that the plan does not follow. */
export interface UnreadLine {
  /** Counted from 1. */
  readonly line: number;
  /** Otherwise it can only give other values to the symbols that we know. */
  readonly mayDefineSymbols: boolean;
}

/** What an application's `CMakeLists.txt` tells Zephyr before it loads it. Paths are absolute. */
export interface CmakeSettings {
  readonly modules: readonly string[];
  readonly roots: ReadonlyMap<RootKind, readonly string[]>;
  readonly kconfigRoot: string | undefined;
  readonly shields: readonly string[];
  readonly unread: readonly UnreadLine[];
}

const MODULE_VARIABLES = ['EXTRA_ZEPHYR_MODULES', 'ZEPHYR_EXTRA_MODULES'];
const rootVariable = (kind: RootKind): string => `${kind.toUpperCase()}_ROOT`;
const FOLLOWED = new Set([...MODULE_VARIABLES, ...ROOT_KINDS.map(rootVariable), 'KCONFIG_ROOT']);
const DEFINES_SYMBOLS = /^(ZEPHYR_MODULES|ZEPHYR_\w+_KCONFIG|TOOLCHAIN_ROOT|APP_DIR|ENV\{\w+\})$/;
const CHANGES_VALUES =
  /^(SHIELD|SNIPPET|(EXTRA_)?(CONF_FILE|DTC_OVERLAY_FILE)|OVERLAY_CONFIG|FILE_SUFFIX|APPLICATION_CONFIG_DIR|CONFIG_\w+)$/;
const MOST_TEXT = 1 << 16;

/** Nothing is run: a path counts when it is set outside any condition, from text and variables that are known. */
export function readCmakeLists(
  files: FileHost,
  application: string | undefined,
  zephyrBase: string | undefined,
): CmakeSettings {
  const text = application === undefined ? '' : (files.read(path.join(application, 'CMakeLists.txt'))?.text ?? '');
  const folders = ['CMAKE_CURRENT_SOURCE_DIR', 'CMAKE_CURRENT_LIST_DIR', 'CMAKE_SOURCE_DIR'];
  /** `undefined` for one whose value cannot be known. */
  const variables = new Map<string, string | undefined>([
    ...[...FOLLOWED].map((name) => [name, ''] as const),
    ...folders.map((name) => [name, application] as const),
    ['ZEPHYR_BASE', zephyrBase],
    ['SHIELD', ''],
  ]);
  const unread: UnreadLine[] = [];
  let depth = 0;
  for (const command of commandsBeforeZephyr(text)) {
    const { name, line } = command;
    if (/^(end)?(if|foreach|while|function|macro)$/.test(name)) depth += name.startsWith('end') ? -1 : 1;
    const [variable = '', ...values] = assignmentIn(command);
    const value = depth === 0 ? expanded(values, variables) : undefined;
    const isLost = value === undefined && FOLLOWED.has(variable);
    if (!isLost) variables.set(variable, value);
    const mayDefineSymbols = isLost || name === 'include' || DEFINES_SYMBOLS.test(variable);
    const isKnownShield = variable === 'SHIELD' && value !== undefined;
    if (mayDefineSymbols || (CHANGES_VALUES.test(variable) && !isKnownShield)) unread.push({ line, mayDefineSymbols });
  }
  const pathsIn = (name: string): string[] =>
    (variables.get(name) ?? '').split(';').flatMap((each) => (each ? path.resolve(application ?? '', each) : []));
  return {
    modules: MODULE_VARIABLES.flatMap(pathsIn),
    roots: new Map(ROOT_KINDS.map((kind) => [kind, pathsIn(rootVariable(kind))])),
    kconfigRoot: pathsIn('KCONFIG_ROOT')[0],
    shields: variables.get('SHIELD')?.match(/[^\s;]+/g) ?? [],
    unread,
  };
}

/** The variable that a command sets, and then its items. */
function assignmentIn({ name, args }: Command): readonly string[] {
  if (name === 'set') return args.includes('CACHE') ? args.slice(0, args.indexOf('CACHE')) : args;
  const [action, variable = '', ...items] = args;
  const before = `\${${variable}}`;
  if (name === 'list' && action === 'APPEND') return [variable, before, ...items];
  if (name === 'list' && action === 'PREPEND') return [variable, ...items, before];
  // Any other command that names one of these probably computes it.
  const named = /^(if|elseif|message)$/.test(name)
    ? undefined
    : args.find((each) => FOLLOWED.has(each) || CHANGES_VALUES.test(each));
  return named === undefined ? [] : [named, '${}'];
}

function expanded(items: readonly string[], variables: ReadonlyMap<string, string | undefined>): string | undefined {
  const text = items
    .join(';')
    .replaceAll('$ENV{ZEPHYR_BASE}', '${ZEPHYR_BASE}')
    .replace(/\$\{(\w+)\}/g, (whole, name: string) => variables.get(name) ?? whole);
  return /\$\w*\{/.test(text) || text.length > MOST_TEXT ? undefined : text;
}

function* commandsBeforeZephyr(text: string): Generator<Command, void> {
  for (const command of commandsIn(text)) {
    const { name, args } = command;
    if (name === 'find_package' ? args[0] === 'Zephyr' : args[0]?.endsWith('/boilerplate.cmake')) return;
    yield command;
  }
}
