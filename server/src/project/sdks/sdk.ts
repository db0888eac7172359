/** The one seam for what is particular to an SDK that builds on Zephyr. Whatever its own CMake states is evaluated instead. */
import type { Project } from '../project';

/** Each member is asked of every SDK, and one that is not in the workspace answers undefined. */
export interface Sdk {
  /** Whether its `west build` uses sysbuild when nobody says otherwise. */
  prefersSysbuild?(project: Project): boolean | undefined;
}
