/** Describes a folder that holds no program, only the settings of a firmware that lives elsewhere. */
import type { Span } from '../../text/source';
import type { Breakage } from '../breakages/breakage';
import type { BuildOptions, Definitions, FirmwareFacts } from '../plan';
import type { Project } from '../project';
import type { Workspace } from '../workspace';

/** This is a build that the folder asks for. Its options always name a board, and list the shields and snippets. */
export interface ListedTarget {
  readonly options: BuildOptions;
  /** These are the places where the list writes each of its settings. */
  readonly places: Readonly<Record<'board' | 'shields' | 'snippets' | 'definitions', Span>>;
}

export interface Firmware {
  /** This is the user's folder, which counts as the application. */
  readonly folder: string;
  /** This is the folder of the program that is built. It is undefined when that is not on disk. */
  readonly source: string | undefined;
  readonly workspace: Workspace;
  /** These are the folders that hold the user's devicetree files and fragments. */
  readonly ownFolders: readonly string[];
  /** This is what every build is given with `-D`. */
  readonly definitions: Definitions;
  /** Its CMake looks for these in the environment too, where they count as unset. */
  readonly seldomExported: readonly string[];
  /** This is a script that its own Zephyr includes once the board and the shields are known. */
  readonly afterShields?: string;
  readonly facts: FirmwareFacts;
  /** This is what is wrong with the folder's list of builds as a whole. */
  readonly breakages: readonly Breakage[];
  readonly targets: readonly ListedTarget[];
  /** Returns the builds that may read a file which no target reads. */
  guessesFor(project: Project, file: string): BuildOptions[];
}
