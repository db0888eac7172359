/** One run of an application's CMake files: the interpreter, Zephyr's helper functions, and what could not be followed. */
import os from 'node:os';
import path from 'node:path';
import { Interpreter, type Command, type Host } from '../../cmake/interpreter';
import { itemsOf } from '../../cmake/lists';
import { isKnown, type Unknown } from '../../cmake/unknown';
import { slashed } from '../../text/paths';
import { lineOf, type Span } from '../../text/source';
import { shortPath, type Breakage } from '../breakages/breakage';
import type { Definitions } from '../plan';
import type { Project } from '../project';
import { sysbuildFile } from '../sysbuild/tree';
import { VALUES, type Reach, type Unread } from '../unread';
import { settle, zephyrCommands, type Settling } from './zephyr-commands';

/** This stands for the build folder. Nothing is ever read from it or written to it. */
export const GENERATED = path.resolve('/dtk-generated');

/** Zephyr itself looks for these in the environment. They are nearly always given to CMake instead, so they count as unset. */
const SELDOM_EXPORTED = [
  'BOARD',
  'SHIELD',
  'SNIPPET',
  'CONF_FILE',
  'DTC_OVERLAY_FILE',
  'FILE_SUFFIX',
  'ZEPHYR_MODULES',
];

export class Script {
  readonly cmake: Interpreter;
  readonly unread: Unread[] = [];
  readonly breakages: Breakage[] = [];
  /** The build's snippets append these values, by variable. */
  readonly fromSnippets = new Map<string, string>();
  /** Once Zephyr is loaded, most of its functions rest on targets that only the real build has. They then count as unknown. */
  readsExtensions = true;
  private readonly origins = new Map<string, Span | undefined>();

  constructor(
    private readonly project: Project,
    readonly definitions: Definitions,
    commands: Readonly<Record<string, Command>> = {},
    variable?: Host['variable'],
  ) {
    const { files, application } = project;
    this.cmake = new Interpreter({
      files,
      folder: slashed(path.dirname(listsOf(project) ?? path.join(application ?? GENERATED, 'CMakeLists.txt'))),
      binaryFolder: slashed(GENERATED),
      environment: environmentOf(project),
      commands: new Map(Object.entries({ ...zephyrCommands(project, this.fromSnippets), ...commands })),
      variable,
      onMissingCommand: () => this.loadExtensions(),
    });
    // An image learns of sysbuild's variables only from Zephyr, so the lines above find_package() do not see them.
    this.define((name) => !('SYSBUILD_NAME' in definitions) || /^(SYSBUILD|CMAKE_BUILD_TYPE)$/.test(name));
  }

  /** Puts definitions into the cache. */
  define(isWanted: (name: string) => boolean): void {
    for (const [name, value] of Object.entries(this.definitions)) if (isWanted(name)) this.cmake.setCached(name, value);
  }

  /** Runs a file that Zephyr would include. A mistake in it costs only the rest of that file. */
  include(file: string): void {
    this.cmake.run(() => this.cmake.include(slashed(file)));
  }

  /** Runs a folder's `CMakeLists.txt` as the build would, once Zephyr is loaded. */
  addSubdirectory(folder: string): void {
    this.readsExtensions = false;
    this.cmake.run(() => this.cmake.addSubdirectory(slashed(folder)));
  }

  /** Does what `zephyr_get` does: it picks among the cache, snippets, the environment and the script's own value. */
  settle(name: string, how: Settling = {}): void {
    const names = how.names ?? [name];
    this.origins.set(name, names.map((each) => this.originOf(each)).find(Boolean));
    settle(this.cmake, name, how, this.fromSnippets);
  }

  /** Replaces each `${NAME}` that was escaped so as to be read later. */
  expand(name: string): void {
    const value = this.cmake.get(name);
    if (value !== undefined && /[$@]/.test(value))
      this.cmake.run(() => this.cmake.call('string', ['CONFIGURE', value, name]));
  }

  /** Returns the line of a CMake file that set the variable, or undefined when only the command line gave it. */
  originOf(name: string): Span | undefined {
    const own = this.cmake.originOf(name);
    return own && own !== this.cmake.span ? own : this.origins.get(name);
  }

  /** Returns the known items of a list, or undefined when it is unset or nothing of it is known. */
  items(name: string, reach: Reach): string[] | undefined {
    const value = this.cmake.get(name);
    if (value === undefined) return undefined;
    const known = itemsOf(value).filter(isKnown);
    const unknown = this.cmake.unknownIn(value);
    if (unknown) this.leaveOutUnknown(unknown, reach, this.originOf(name));
    return unknown && known.length === 0 ? undefined : known;
  }

  /** Zephyr takes spaces for separators too in these. */
  words(name: string, reach: Reach): string[] | undefined {
    return this.items(name, reach)?.flatMap((item) => item.match(/\S+/g) ?? []);
  }

  folders(name: string, reach: Reach): string[] | undefined {
    return this.items(name, reach)?.map((item) => this.resolved(item));
  }

  resolved(written: string, base = this.project.source ?? this.project.application ?? ''): string {
    return path.resolve(base, written.replaceAll('\\', '/'));
  }

  append(name: string, items: readonly string[]): void {
    if (items.length === 0) return;
    this.origins.set(name, this.originOf(name));
    this.cmake.set(name, [...itemsOf(this.cmake.get(name)), ...items].join(';'));
  }

  leaveOut(span: Span, why: string, reach: Reach): void {
    const { source, application, top } = this.project;
    const what = `line ${lineOf(span)} of ${shortPath(span, source, application, top)}`;
    const same = this.unread.findIndex((each) => each.what === what);
    const [earlier = VALUES] = same < 0 ? [] : this.unread.splice(same, 1);
    this.unread.push({
      what,
      why,
      mayDefineSymbols: earlier.mayDefineSymbols || reach.mayDefineSymbols,
      mayChangeDevicetree: earlier.mayChangeDevicetree || reach.mayChangeDevicetree,
    });
  }

  /** An unknown with no place is the board of a build that has none, which is said in other ways. */
  leaveOutUnknown({ what, span }: Unknown, reach: Reach, origin?: Span): void {
    if (span) this.leaveOut(origin ?? span, `rests on ${what}`, reach);
  }

  /** Zephyr has hundreds of helper functions. They are read from its own tree when one is first called. */
  private loadExtensions(): void {
    const base = this.project.workspace.zephyr?.base;
    if (!this.readsExtensions || base === undefined) return;
    this.readsExtensions = false;
    this.cmake.include(slashed(path.join(base, 'cmake', 'modules', 'extensions.cmake')));
  }
}

/** Returns the file that CMake starts with. */
export function listsOf(project: Project): string | undefined {
  if (project.subbuild === 'sysbuild') return sysbuildFile(project, 'CMakeLists.txt');
  return project.source && path.join(project.source, 'CMakeLists.txt');
}

function environmentOf({ environment, site, workspace: { zephyr } }: Project): Map<string, string | undefined> {
  const home = slashed(os.homedir());
  return new Map<string, string | undefined>([
    ...[...SELDOM_EXPORTED, ...(site.firmware?.seldomExported ?? [])].map((name) => [name, undefined] as const),
    ['HOME', home],
    ...Object.entries(environment.variables ?? {}),
    ['ZEPHYR_TOOLCHAIN_VARIANT', environment.toolchain],
    ['EXTRA_ZEPHYR_MODULES', environment.extraModules?.map(slashed).join(';') || undefined],
    ['ZEPHYR_EXTRA_MODULES', undefined],
    // West exports it for every build.
    ...(zephyr ? [['ZEPHYR_BASE', slashed(zephyr.base)] as const] : []),
  ]);
}
