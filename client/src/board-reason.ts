import type { BuildStatus } from '../../server/src/lsp/extensions';

const ORIGINS: Record<NonNullable<BuildStatus['boardOrigin']>, string> = {
  'file-name': "from the file's name",
  picked: 'your pick',
  'build-folder': 'from your build folder',
  'cmake-lists': 'from CMakeLists.txt',
  sysbuild: 'from sysbuild.cmake',
  'west-config': 'from .west/config',
  application: "from the application's other files",
  makefile: 'the Makefile applies this overlay to it',
  includer: 'its build includes this file',
  labels: 'it has the labels that this shield needs',
};

/** Why this is the board. */
export function boardReason({ boardOrigin, isAssumed, linux }: BuildStatus): string {
  if (linux?.picks === 'architecture' && boardOrigin !== 'picked')
    return boardOrigin ? "from the file's path" : 'every architecture reads this file';
  if (!boardOrigin) return 'Until you pick one, only what needs no board is checked';
  return isAssumed ? `assumed: ${ORIGINS[boardOrigin]}` : ORIGINS[boardOrigin];
}
