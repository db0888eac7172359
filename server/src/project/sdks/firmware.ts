/** Describes a folder that holds no program, only the settings of a firmware that lives elsewhere. */
import type { Span } from '../../text/source';
import type { Breakage } from '../breakages/breakage';
import type { BuildOptions, Definitions, FirmwareFacts } from '../plan';
import type { Project } from '../project';
import type { Workspace } from '../workspace';

/** A build that the folder asks for. Its options always name a board, and list the shields and snippets. */
export interface ListedTarget {
  readonly options: BuildOptions;
  /** Where its parts are written. */
  readonly places: Readonly<Record<'board' | 'shields' | 'snippets' | 'definitions', Span>>;
}

export interface Firmware {
  /** The user's folder, which counts as the application. */
  readonly folder: string;
  /** The program that is built. Undefined when it is not on disk. */
  readonly source: string | undefined;
  readonly workspace: Workspace;
  /** The folders that hold the user's devicetree files and fragments. */
  readonly ownFolders: readonly string[];
  /** What every build is given with `-D`. */
  readonly definitions: Definitions;
  /** Its CMake looks for these in the environment too, where they count as unset. */
  readonly seldomExported: readonly string[];
  /** A script that its own Zephyr includes once the board and the shields are known. */
  readonly afterShields?: string;
  readonly facts: FirmwareFacts;
  /** What is wrong with the folder's list of builds as a whole. */
  readonly breakages: readonly Breakage[];
  readonly targets: readonly ListedTarget[];
  /** The builds that may read a file which no target reads. */
  guessesFor(project: Project, file: string): BuildOptions[];
}
