/**
 * Follows Zephyr's configure step up to the devicetree. The application's `CMakeLists.txt` is evaluated. Zephyr's own CMake is
 * built in, step by step, and evaluates each file that a module, board or shield adds to it.
 */
import path from 'node:path';
import type { Command, Host } from '../../cmake/interpreter';
import { isKnown } from '../../cmake/unknown';
import { slashed } from '../../text/paths';
import { asBreakage, type Breakage } from '../breakages/breakage';
import type { Definitions } from '../plan';
import type { Project } from '../project';
import { revisionCommand } from '../revisions';
import type { Target } from '../target';
import { EVERYTHING, SYMBOLS, VALUES, type Unread } from '../unread';
import { boardStep } from './board-step';
import { InputStep, type Inputs } from './input-step';
import { moduleStep, searchPathsOf } from './module-step';
import type { CachedOption } from './options';
import { besideZephyr, findPackage } from './packages';
import { GENERATED, listsOf, Script } from './script';
import { byKeyword, includeCommand } from './zephyr-commands';

/** This is what the configure step has settled when it comes to the devicetree. */
export interface Configured extends Inputs {
  /** This project has the modules and roots of this build. */
  readonly project: Project;
  readonly target: Target | undefined;
  readonly findsZephyr: boolean;
  /** A script stops with an error, as one does for a board that it does not support. */
  readonly isRefused: boolean;
  /** This is the Zephyr that `CMakeLists.txt` names in `ZEPHYR_BASE` or in a hint. */
  readonly namedZephyr: string | undefined;
  /** These are the variables that `CMakeLists.txt` sets before it loads Zephyr. */
  readonly ownVariables: ReadonlySet<string>;
  readonly kconfigRoot: string | undefined;
  /** Scripts add these to the environment that Kconfig is read in. */
  readonly kconfigVariables: Readonly<Record<string, string>>;
  readonly cachedOptions: readonly CachedOption[];
  readonly unread: readonly Unread[];
  readonly breakages: readonly Breakage[];
  readonly filesRead: readonly string[];
  /** Returns the value of any other variable, or undefined when it is unset or unknown. */
  variable(name: string): string | undefined;
}

/** A sequel lets a caller follow `CMakeLists.txt` past `find_package(Zephyr)`. */
interface Sequel {
  readonly commands: Readonly<Record<string, Command>>;
  /** Gives the variables that Zephyr has set by then. */
  readonly variable: NonNullable<Host['variable']>;
  /** Stands for the rest of the package. `components` are those that `find_package` names. */
  readonly afterZephyr?: (script: Script, configured: Configured, components: readonly string[]) => void;
}

const OF_THE_MACHINE = /^(CMAKE_(HOST_SYSTEM\w*|GENERATOR|MAKE_PROGRAM|ROOT)|PYTHON_EXECUTABLE|WEST(_PYTHON)?)$/;
const FIND_KEYWORD = /^[A-Z_]{4,}$/;

/** Throws `PlanError` when the definitions name something that does not exist. */
export function configure(project: Project, definitions: Definitions, sequel?: Sequel): Configured {
  let configured: Configured | undefined;
  const script = scriptFor(project, definitions, sequel, (hints) => {
    configured ??= loadZephyr(script, project, hints);
    return sequel ? configured : script.cmake.stop();
  });
  if (definitions.BOARD === undefined) script.cmake.setCached('BOARD', script.cmake.unknown('the board'));
  if (project.subbuild === 'sysbuild') script.cmake.setCached('APP_DIR', slashed(project.application ?? GENERATED));
  const lists = listsOf(project);
  if (lists !== undefined && project.files.isFile(lists)) script.include(lists);
  // An application that has no CMakeLists.txt yet is built as the usual one would build it.
  else if (sequel && project.application !== undefined)
    script.cmake.run(() => script.cmake.call('find_package', ['Zephyr']));
  return configured ?? loadZephyr(script, project, undefined);
}

/** Returns the board that `CMakeLists.txt` takes when nobody names one. */
export function defaultBoard(project: Project, definitions: Definitions): string | undefined {
  const script = scriptFor(project, definitions, undefined, () => script.cmake.stop());
  if (project.source !== undefined) script.include(path.join(project.source, 'CMakeLists.txt'));
  return script.words('BOARD', EVERYTHING)?.[0];
}

function scriptFor(
  project: Project,
  definitions: Definitions,
  sequel: Sequel | undefined,
  onZephyr: (hints: readonly string[]) => Configured,
): Script {
  let isLoaded = false;
  /** A package sets variables that start with its name, such as `GIT_EXECUTABLE`. */
  const unknownPackages = new Map<string, string>();
  const load = (hints: readonly string[], components: readonly string[] = []): void => {
    const configured = onZephyr(hints);
    [isLoaded, script.readsExtensions] = [true, false];
    sequel?.afterZephyr?.(script, configured, components);
  };
  const commands: Record<string, Command> = {
    ...sequel?.commands,
    board_check_revision: revisionCommand(project.files),
    find_package: ([name = '', ...rest], cmake) => {
      const options = byKeyword(rest, FIND_KEYWORD);
      const written = ['HINTS', 'PATHS'].flatMap((keyword) => options.get(keyword) ?? []);
      const hints = written.filter(isKnown).map((each) => script.resolved(each));
      if (name === 'Zephyr' || name === 'Sysbuild') return load(hints, options.get('COMPONENTS'));
      const found = isLoaded ? undefined : findPackage(project, name, [...hints, ...besideZephyr(project)]);
      // The Zephyr SDK's package says where it is, and that it is the toolchain.
      for (const each of name === 'Zephyr-sdk' && !found ? ['ZEPHYR_SDK_INSTALL_DIR', 'ZEPHYR_TOOLCHAIN_VARIANT'] : [])
        if (cmake.get(each) === undefined) cmake.set(each, cmake.unknown('the Zephyr SDK that is installed'));
      if (!found)
        return void unknownPackages.set(`${name}_`.toUpperCase(), cmake.unknown(`what ${name} has installed`));
      // An SDK's package looks for itself in the environment, as Zephyr's does.
      const base = `${name.toUpperCase()}_BASE`;
      if (cmake.getEnvironment(base) === undefined) cmake.setEnvironment(base, slashed(found.prefix));
      cmake.set(`${name}_FOUND`, 'TRUE');
      cmake.include(slashed(found.file));
    },
    include: (args, cmake) =>
      args[0]?.endsWith('/cmake/app/boilerplate.cmake') ? load([]) : includeCommand(project)(args, cmake),
  };
  const variable: Host['variable'] = (name, cmake) =>
    [...unknownPackages].find(([prefix]) => name.toUpperCase().startsWith(prefix))?.[1] ??
    (OF_THE_MACHINE.test(name) ? cmake.unknown(name) : isLoaded ? sequel?.variable(name, cmake) : undefined);
  const script: Script = new Script(project, definitions, commands, variable);
  return script;
}

/** `hints` is undefined when `CMakeLists.txt` never asks for Zephyr, or there is none. */
function loadZephyr(script: Script, base: Project, hints: readonly string[] | undefined): Configured {
  const { cmake } = script;
  const ownVariables = new Set(
    [...cmake.variables.scope.keys(), ...cmake.cachedNames()].filter((name) => script.originOf(name)),
  );
  const [namedZephyr = hints?.[0]] = script.originOf('ZEPHYR_BASE')
    ? (script.folders('ZEPHYR_BASE', VALUES) ?? [])
    : [];
  if ('SYSBUILD_NAME' in script.definitions) script.define(() => true);
  packageStep(script, base);
  const modules = moduleStep(script, base);
  const searching = base.with(searchPathsOf(script, base, modules));
  const target = boardStep(script, searching);
  const inputs = new InputStep(script, searching, target).run();
  // A board's or a shield's script may have added roots.
  const project = base.with(searchPathsOf(script, base, modules));
  const forKconfig = kconfigStep(script, project);

  for (const unknown of cmake.skipped) script.leaveOutUnknown(unknown, EVERYTHING);
  const { problem } = cmake;
  // What a script refuses may be only the lack of a board, or of a -D that its user always gives.
  if (problem && (target || problem.kind !== 'error')) script.breakages.unshift(asBreakage(problem));
  return {
    ...inputs,
    ...forKconfig,
    project,
    target,
    findsZephyr: hints !== undefined,
    isRefused: problem?.kind === 'error',
    namedZephyr,
    ownVariables,
    unread: [...script.unread],
    breakages: [...script.breakages],
    filesRead: [...cmake.filesRead].map((file) => path.resolve(file)),
    // An SDK overrules the environment's toolchain only if its own is installed, which we cannot know.
    variable: (name) =>
      [cmake.getCached(name), cmake.getEnvironment(name), cmake.get(name)].find(
        (value) => value !== undefined && isKnown(value),
      ) || undefined,
  };
}

/** Zephyr says where things are, and then lets an SDK and the application have their say before anything else. */
function packageStep(script: Script, project: Project): void {
  const { source, workspace } = project;
  const [major, minor, patch] = workspace.zephyr?.version.map(String) ?? [];
  const variables = {
    ZEPHYR_BASE: workspace.zephyr && slashed(workspace.zephyr.base),
    WEST_TOPDIR: workspace.top && slashed(workspace.top),
    APPLICATION_SOURCE_DIR: source && slashed(source),
    APPLICATION_BINARY_DIR: slashed(GENERATED),
    PROJECT_BINARY_DIR: `${slashed(GENERATED)}/zephyr`,
    KERNEL_VERSION_MAJOR: major,
    KERNEL_VERSION_MINOR: minor,
    KERNEL_PATCHLEVEL: patch,
    Zephyr_VERSION: workspace.zephyr?.version.join('.'),
    Zephyr_FOUND: 'TRUE',
  };
  for (const [name, value] of Object.entries(variables)) script.cmake.set(name, value);
  const ownRoots = script.folders('ZephyrBuildConfiguration_ROOT', EVERYTHING) ?? [];
  const hooks = [
    findPackage(project, 'ZephyrBuild', [...ownRoots, ...besideZephyr(project)]),
    source && findPackage(project, 'ZephyrApp', [source]),
  ];
  for (const hook of hooks) if (hook) script.include(hook.file);
  // A package may have put CMake modules of its own in front of Zephyr's.
  for (const name of script.items('zephyr_cmake_modules', EVERYTHING) ?? [])
    script.cmake.run(() => script.cmake.call('include', [name]));
}

function kconfigStep(
  script: Script,
  { modules, subbuild }: Project,
): Pick<Configured, 'kconfigRoot' | 'kconfigVariables' | 'cachedOptions'> {
  const { cmake } = script;
  const [prefix, side] = subbuild === 'sysbuild' ? ['SB_CONFIG_', 'SYSBUILD'] : ['CONFIG_', 'ZEPHYR'];
  const known = (name: string, value: string | undefined, reach = SYMBOLS): [string, string][] => {
    const unknown = cmake.unknownIn(value ?? '');
    if (unknown) script.leaveOutUnknown(unknown, reach, script.originOf(name));
    return value === undefined || unknown ? [] : [[name, value]];
  };
  const listed = (script.items('ZEPHYR_KCONFIG_MODULES_DIR', SYMBOLS) ?? []).flatMap((item) => {
    const [, name = '', value] = /^(\w+)=(.*)/s.exec(item) ?? [];
    return known(name, value);
  });
  const ofModules = modules.map(({ identifier }) => `${side}_${identifier}_KCONFIG`);
  const options = cmake.cachedNames().filter((name) => name.startsWith(prefix));
  script.expand('KCONFIG_ROOT');
  return {
    kconfigRoot: script.folders('KCONFIG_ROOT', SYMBOLS)?.[0],
    kconfigVariables: Object.fromEntries([
      ...cmake.exportedNames().flatMap((name) => known(name, cmake.getEnvironment(name), VALUES)),
      ...listed,
      ...[...ofModules, 'APP_DIR'].flatMap((name) => known(name, cmake.get(name))),
    ]),
    cachedOptions: options
      .sort()
      .flatMap((name) => known(name, cmake.get(name), VALUES))
      .map(([name, value]) => ({ line: `${name}=${value}`, origin: script.originOf(name) })),
  };
}
