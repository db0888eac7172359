/** Where a build's board comes from, and how to say that to the user. */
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
