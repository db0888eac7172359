/** The one seam for what is particular to an SDK that builds on Zephyr. Whatever its own CMake states is evaluated instead. */
import type { FileHost } from '../../text/file-host';
import type { Project } from '../project';
import type { Workspace } from '../workspace';
import type { Firmware } from './firmware';

export interface WorkspaceFinder {
  /** The one that a folder is in, whatever `ZEPHYR_BASE` says. */
  around(folder: string): Workspace;
  ofEnvironment(folder: string): Workspace;
  /** One with no Zephyr and no modules. */
  none(): Workspace;
}

/** Each member is asked of every SDK, and one that is not in the workspace answers undefined. */
export interface Sdk {
  /** The firmware whose settings are in this folder, or in one above it. */
  firmwareAt?(files: FileHost, folder: string, finder: WorkspaceFinder): Firmware | undefined;
  /** Whether its `west build` uses sysbuild when nobody says otherwise. */
  prefersSysbuild?(project: Project): boolean | undefined;
}
