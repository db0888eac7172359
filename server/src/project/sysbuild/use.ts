/** Decides whether a build goes through sysbuild, and what sysbuild's own command line then is. */
import path from 'node:path';
import type { SavedBuild } from '../build-folder/saved-builds';
import { asDefinitions } from '../cmake-arguments';
import { PlanError, type BuildOptions, type SysbuildUse } from '../plan';
import type { Project } from '../project';
import { sysbuildFile } from './tree';

const OWN_FILES = ['sysbuild.conf', 'sysbuild.cmake', 'Kconfig.sysbuild', 'sysbuild'];

export function hasSysbuildFiles({ files, application }: Project): boolean {
  return application !== undefined && files.list(application).some(({ name }) => OWN_FILES.includes(name));
}

/** Returns undefined for a plain build, and for sysbuild's own Kconfig. */
export function sysbuildUse(project: Project, given: BuildOptions, saved?: SavedBuild): SysbuildUse | undefined {
  const { subbuild, application } = project;
  if (application === undefined || given.board === undefined || subbuild === 'sysbuild') return undefined;
  if (!isUsed(project, given, saved)) return undefined;
  const { board, shields, snippets, fileSuffix, guest, overlays, conf, configFolder, extraOverlays, extraConf } = given;
  const files = Object.entries(asDefinitions({ guest, overlays, conf, configFolder, extraOverlays, extraConf }));
  // Sysbuild hands the folder of configuration to every image, unless it has an image's name.
  const named = files.map(([name, value]) => [subbuild ? `${subbuild.name}_${name}` : name, value] as const);
  return {
    image: subbuild?.name ?? path.basename(application),
    options: {
      board,
      shields,
      snippets,
      fileSuffix,
      definitions: { ...given.definitions, ...Object.fromEntries(named) },
    },
  };
}

function isUsed(project: Project, { sysbuild: asked }: BuildOptions, saved: SavedBuild | undefined): boolean {
  const { subbuild, site, workspace } = project;
  if (site.firmware || (asked === false && !subbuild)) return false;
  const told = saved ? saved.sysbuild !== undefined : workspace.usesSysbuild;
  const isUsual = (): boolean =>
    (asked === undefined && hasSysbuildFiles(project)) || site.sdks.some((sdk) => sdk.prefersSysbuild?.(project));
  const isWanted = asked === true || subbuild !== undefined || (told ?? isUsual());
  if (!isWanted || sysbuildFile(project, 'Kconfig')) return isWanted;
  if (asked === true) throw new PlanError('This workspace has no Zephyr with sysbuild.');
  return false;
}
