/** Says where a build's board comes from, and has the words that tell the user so. */
import type { BuildOptions } from '../plan';

export const ORIGIN_WORDS = {
  'file-name': "from the file's name",
  picked: 'your pick',
  'build-folder': 'from your build folder',
  'build-list': 'from your list of builds',
  'cmake-lists': 'from CMakeLists.txt',
  sysbuild: 'from sysbuild.cmake',
  'west-config': "from west's settings",
  'open-file': 'from the overlay that you have open',
  application: "from the application's other files",
  makefile: 'the Makefile applies this overlay to it',
  includer: 'its build includes this file',
  labels: 'it has the labels that this shield needs',
} as const;

export type BoardOrigin = keyof typeof ORIGIN_WORDS;

/** Neither the user nor the file itself has named the board. */
export function isGuess(origin: BoardOrigin | undefined): boolean {
  return origin === 'open-file' || origin === 'application' || origin === 'labels';
}

/** This is a build that a file may belong to. It counts only if it turns out to read that file. */
export interface Candidate {
  readonly options: BuildOptions;
  readonly origin: BoardOrigin;
  /**
   * `sure`: the user or the file's name says so. `likely`: it is a build of this project, but there may be others.
   * `guess`: nothing says that this file and this board belong together.
   */
  readonly trust: 'sure' | 'likely' | 'guess';
  /** The file is not one of its inputs, but seems to be included by one. */
  readonly isIndirect?: boolean;
}
