/** Finds the broken `board.yml` and `soc.yml` files that concern a board. */
import path from 'node:path';
import type { Board } from '../boards';
import { FirstModelBoards } from '../first-model-boards';
import type { Project } from '../project';
import { checkYaml, readChecked } from '../yaml-file';
import type { Breakage } from './breakage';
import { BOARD, SOC } from './yaml-formats';

function breakagesInBoardFolders({ files }: Project, folders: readonly string[]): Breakage[] {
  return folders.flatMap((folder) => readChecked(files, path.join(folder, 'board.yml'), BOARD)?.breakage ?? []);
}

/** The board was found. Zephyr's own SoCs are left out, since searching them again would slow every start. */
export function breakagesOfBoard(project: Project, board: Board): Breakage[] {
  const roots = project.roots('soc').filter((root) => root !== project.workspace.zephyr?.base);
  const ofSocs = breakagesOfSocs(project, board, roots).filter(({ span }) =>
    board.socs.some((soc) => span.source.text.includes(soc)),
  );
  return [...breakagesInBoardFolders(project, board.folders), ...ofSocs];
}

/** Returns the broken files that may be why a board or a target was not found. It searches, so call it only then. */
export function breakagesHidingBoard(project: Project, name: string): Breakage[] {
  const board = project.boards.named(name);
  if (board)
    return [
      ...breakagesInBoardFolders(project, board.folders),
      ...breakagesOfSocs(project, board, project.roots('soc')),
    ];
  // Whatever became of its board.yml, a board has a Kconfig file with its name, or at least a folder.
  const escaped = name.replace(/\W/g, '\\$&');
  const telling = new RegExp(`^(?:board\\.yml|Kconfig\\.${escaped}|${escaped}\\.dts)$`);
  const folders = project
    .roots('board')
    .flatMap((root) => project.files.walk(path.join(root, 'boards'), telling))
    .filter((file) => !file.endsWith('board.yml') || file.endsWith(`${path.sep}${name}${path.sep}board.yml`))
    .map((file) => path.dirname(file));
  return [...breakagesInBoardFolders(project, [...new Set(folders)]), ...breakagesOfOldBoard(project, name)];
}

/** Finds a board that was made for the first hardware model, in a Zephyr that has dropped it. */
export function breakagesOfOldBoard(project: Project, name: string): Breakage[] {
  const { files, workspace } = project;
  if (!workspace.zephyr || !project.releaseHas('onlySecondModel') || project.boards.named(name)) return [];
  const roots = project.roots('board').filter((root) => root !== workspace.zephyr?.base);
  const [folder] = new FirstModelBoards(project, roots).read(name)?.folders ?? [];
  if (folder === undefined || files.isFile(path.join(folder, 'board.yml'))) return [];
  const source = files.readOrEmpty(path.join(folder, 'Kconfig.board'));
  const start = Math.max(0, source.text.search(/^config\s/m));
  const complaint =
    `defines ${name} in the old hardware model (HWMv1), which Zephyr ${workspace.zephyr.version.join('.')} does not read. ` +
    `Add a board.yml that names the board and its SoC, and replace this file with a Kconfig.${name} that selects the SoC. ` +
    "Zephyr's scripts/utils/board_v1_to_v2.py makes a start";
  return [{ span: source.span(start, source.lineEnd(start)), complaint, stopsBuild: true }];
}

/** A `soc.yml` gives a board's targets their cores. Where none names the SoC, any that is broken may be the one. */
function breakagesOfSocs({ files }: Project, { socs }: Board, roots: readonly string[]): Breakage[] {
  const sources = (socs.length === 0 ? [] : roots)
    .flatMap((root) => files.walk(path.join(root, 'soc'), /^soc\.yml$/))
    .flatMap((file) => files.readOnce(file) ?? []);
  const suspects = socs.flatMap((soc) => {
    const naming = sources.filter(({ text }) => text.includes(soc));
    return naming.length > 0 ? naming : sources;
  });
  return [...new Set(suspects)].flatMap((source) => checkYaml(source, SOC).breakage ?? []);
}
