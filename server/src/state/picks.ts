/** Describes what the user has picked in the editor, and finds which of those picks apply to a file. */
import path from 'node:path';
import type { Builds } from '../build/builds';
import { parseDefinition, withDefinedBoard } from '../project/cmake-arguments';
import type { LinuxProject } from '../project/linux/linux-project';
import type { BuildOptions } from '../project/plan';
import type { Project } from '../project/project';
import type { Environment } from '../project/workspace';

/** This is what the user picked for one application, for one folder outside any, or for one file of Linux's. */
export interface Selection {
  /** These files are to be seen in the build of this other application. */
  readonly application?: string;
  /** It names the image of `application`'s sysbuild that these files are for. */
  readonly image?: string;
  /** It says whether the application is built with sysbuild, where the user has said so. */
  readonly sysbuild?: boolean;
  readonly board?: string;
  readonly shields?: readonly string[];
  readonly snippets?: readonly string[];
  /** These are CMake's `-D` arguments, each as `NAME=VALUE`. */
  readonly definitions?: readonly string[];
}

export interface Setup {
  readonly environment: Environment;
  /** Each stands under the folder that it was made for. */
  readonly selections: Readonly<Record<string, Selection | undefined>>;
}

export interface Scope {
  /** The picks are stored under this path. */
  readonly folder: string;
  readonly project: Project;
  readonly selection: Selection;
  readonly linux?: LinuxProject;
}

export function scopeOf(file: string, builds: Builds, { selections }: Setup): Scope {
  const { projects } = builds;
  const own = projects.ofFile(file);
  const { board } = selections[file] ?? {};
  const linux = builds.linux.ofFile(file, { board });
  // Dozens of unrelated boards share a folder.
  if (linux) return { folder: file, project: own, selection: { board }, linux };
  const folder = own.application ?? path.dirname(file);
  const { application, image } = selections[folder] ?? {};
  if (application === undefined || typeof own.subbuild === 'object' || !own.files.isFolder(application))
    return { folder, project: own, selection: selections[folder] ?? {} };
  const main = projects.ofApplication(application);
  return {
    folder,
    project:
      image === undefined ? main.forFile(file) : main.forSubbuild({ name: image, source: folder, hasMainBoard: false }),
    selection: selections[application] ?? {},
  };
}

export function optionsOf({ board, shields, snippets, sysbuild, definitions = [] }: Selection): BuildOptions {
  const parsed = definitions.map(parseDefinition).filter((each) => each !== undefined);
  return withDefinedBoard({ board, shields, snippets, sysbuild, definitions: Object.fromEntries(parsed) });
}
