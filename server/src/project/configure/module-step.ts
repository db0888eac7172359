/** The first steps of Zephyr's CMake: its roots, its modules, and the `modules.cmake` files that they bring. */
import path from 'node:path';
import { slashed } from '../../text/paths';
import { listOf } from '../../text/phrases';
import { inBuildOrder, ROOT_KINDS, rootVariable, spanOfDepends, type Module, type RootKind } from '../modules';
import type { Project, SearchPaths } from '../project';
import { EVERYTHING } from '../unread';
import { fetchAdvice } from '../workspace';
import { MODULE_VARIABLES } from './definitions';
import type { Script } from './script';

export function moduleStep(script: Script, project: Project): Module[] {
  const { cmake } = script;
  for (const name of ROOT_KINDS.map(rootVariable)) {
    script.settle(name, { merge: 'strongest-first' });
    // Sysbuild hands its roots to every image, so it makes them absolute.
    const folders = project.subbuild === 'sysbuild' ? script.folders(name, EVERYTHING) : undefined;
    if (folders) cmake.setCached(name, folders.map(slashed).join(';'), 'PATH');
  }
  const modules = modulesOf(script, project);
  for (const kind of ROOT_KINDS)
    script.append(rootVariable(kind), modules.flatMap(({ roots }) => roots.get(kind) ?? []).map(slashed));
  cmake.set('ZEPHYR_MODULE_NAMES', modules.map(({ name }) => name).join(';'));
  // Each root may overrule what those before it have said.
  for (const root of [project.workspace.zephyr?.base ?? [], script.folders('MODULE_EXT_ROOT', EVERYTHING) ?? []].flat())
    script.include(path.join(root, 'modules', 'modules.cmake'));
  for (const { identifier, folder } of modules) cmake.set(`ZEPHYR_${identifier}_MODULE_DIR`, slashed(folder));
  return modules;
}

/** The roots are those that CMake's variables have now. */
export function searchPathsOf(script: Script, project: Project, modules: readonly Module[]): SearchPaths {
  // Before board roots existed, a board outside Zephyr was named by its folder.
  const byFolder = (script.originOf('BOARD_DIR') ? script.folders('BOARD_DIR', EVERYTHING) : undefined) ?? [];
  const aroundBoard = byFolder.flatMap((folder) => /^(.*)[\\/]boards[\\/]/.exec(folder)?.[1] ?? []);
  const rootsOf = (kind: RootKind): string[] => [
    ...(script.folders(rootVariable(kind), EVERYTHING) ?? []),
    ...(kind === 'board' ? aroundBoard : []),
    ...(project.site.main?.search.roots.get(kind) ?? []),
  ];
  return { modules, roots: new Map(ROOT_KINDS.map((kind) => [kind, rootsOf(kind)])) };
}

function modulesOf(script: Script, project: Project): Module[] {
  const { workspace, site } = project;
  script.settle('ZEPHYR_MODULES');
  script.settle('EXTRA_ZEPHYR_MODULES', { names: MODULE_VARIABLES, merge: 'strongest-first' });
  const listed = script.items('ZEPHYR_MODULES', EVERYTHING) ?? [];
  const read = (written: string): Module | undefined =>
    project.moduleAt(script.resolved(written)) ?? project.moduleAt(script.resolved(written, workspace.zephyr?.base));
  const usual = listed.length > 0 ? listed.flatMap((each) => read(each) ?? []) : workspace.modules;
  // West's projects are as the manifest has them today, whatever a build folder remembers.
  const isWests = (folder: string): boolean =>
    [...workspace.vendorFolders, ...usual.map((each) => each.folder)].some((each) =>
      project.files.isSame(each, folder),
    );
  const used = (site.saved[0]?.usedModules ?? []).filter((folder) => !isWests(folder));
  const extra = (script.items('EXTRA_ZEPHYR_MODULES', EVERYTHING) ?? []).flatMap((written) => {
    const [module, span] = [read(written), script.originOf('EXTRA_ZEPHYR_MODULES')];
    const complaint = `adds the module ${written}, which has no zephyr/module.yml`;
    if (!module && span) script.breakages.push({ span, complaint, stopsBuild: false });
    return module ?? [];
  });
  const named = [...usual, ...used.flatMap((each) => read(each) ?? []), ...extra];
  const enclosing = site.enclosing.filter(({ name }) => !named.some((each) => each.name === name));
  // What the application's own CMake adds reaches no other image of a sysbuild. An SDK's child images do get it.
  const inherited = project.image?.child ? site.main?.modules : undefined;
  const modules = inBuildOrder([...(inherited ?? []), ...named, ...enclosing]);
  noteUnmetDependencies(script, project, named, modules);
  return modules;
}

/** Zephyr refuses to build with a module whose `depends` names one that is absent. */
function noteUnmetDependencies(
  script: Script,
  project: Project,
  named: readonly Module[],
  all: readonly Module[],
): void {
  const { workspace, files } = project;
  const names = new Set(all.map(({ name }) => name));
  // A module that we failed to find may be the very one.
  const isSure =
    script.unread.length + script.breakages.length + workspace.breakages.length === 0 && workspace.top !== undefined;
  for (const module of named) {
    const absent = module.depends.filter((name) => !names.has(name));
    const span = absent.length > 0 && all.every(({ breakage }) => !breakage) ? spanOfDepends(files, module) : undefined;
    const advice = fetchAdvice(workspace, absent) ?? 'add it to the west manifest, then run west update';
    const complaint = `depends on the module ${listOf(absent, 'and')}, which this workspace lacks: ${advice}`;
    if (span) script.breakages.push({ span, complaint, stopsBuild: isSure });
  }
}
