/** Gathers the broken files that a build depends on. */
import path from 'node:path';
import { ancestors } from '../../text/paths';
import { TWISTER_FILES } from '../file-kind';
import { breakagesHidingBoardOf } from '../inference/names';
import { breakagesOfTargets } from '../listed-targets';
import type { Plan } from '../plan';
import { configuredFor } from '../planner';
import type { Project } from '../project';
import { boardNameIn } from '../target';
import { readChecked } from '../yaml-file';
import type { Breakage } from './breakage';
import { breakagesHidingBoard, breakagesOfBoard, breakagesOfOldBoard } from './of-boards';
import { ARCHITECTURES, BOARD, SHIELD, SNIPPET, TWISTER } from './yaml-formats';
import type { MapShape } from './yaml-shape';

/** With no board, the result also has the broken files that may have kept the build from having one. */
export function breakagesOfBuild(project: Project, plan: Plan): Breakage[] {
  const { files, workspace, application } = project;
  const check = (folders: readonly string[], name: string, shape: MapShape): Breakage[] =>
    folders.flatMap((folder) => readChecked(files, path.join(folder, name), shape)?.breakage ?? []);
  const foldersOf = (names: readonly string[], all: () => { name: string; folder: string }[]): string[] =>
    names.flatMap((name) => all().flatMap((each) => (each.name === name ? each.folder : [])));
  const archFolders = project.roots('arch').map((root) => path.join(root, 'arch'));
  const hasShieldFiles = project.releaseHas('shieldDescriptions');
  const { target, breakages: ofCmake } = configuredFor(project, plan);
  const breakages = [
    ...project.breakages,
    ...ofCmake,
    ...breakagesOfTargets(project),
    ...(workspace.versionBreakage ? [workspace.versionBreakage] : []),
    ...check(archFolders, 'archs.yml', ARCHITECTURES),
    ...check(hasShieldFiles ? foldersOf(plan.shields, project.shields) : [], 'shield.yml', SHIELD),
    ...check(foldersOf(plan.snippets, project.snippets), 'snippet.yml', SNIPPET),
  ];
  if (target) {
    breakages.push(...breakagesOfBoard(project, target.board));
  } else {
    const near = plan.guest === undefined ? [] : ancestors(path.dirname(plan.guest)).slice(0, 4);
    // Elsewhere Zephyr does not read a file of that name, which may be another tool's.
    const above = (parent: string): string[] => near.filter((folder) => folder.split(path.sep).includes(parent));
    const ofTwister = TWISTER_FILES.flatMap((name) => check(application ? [application] : [], name, TWISTER));
    breakages.push(
      ...check(above('boards'), 'board.yml', BOARD),
      ...above('boards').flatMap((folder) => breakagesOfOldBoard(project, path.basename(folder))),
      ...check(hasShieldFiles ? above('shields') : [], 'shield.yml', SHIELD),
      ...check(above('snippets'), 'snippet.yml', SNIPPET),
      ...(plan.guest === undefined ? [] : breakagesHidingBoardOf(project, plan.guest)),
      ...project.usualBoards().flatMap(({ board }) => breakagesHidingBoard(project, boardNameIn(board))),
      ...ofTwister.map((breakage) => ({ ...breakage, stopsBuild: false })),
    );
  }
  const keyOf = ({ span, reach, complaint }: Breakage): string =>
    `${span.source.path} ${reach ? span.start + complaint : ''}`;
  return [...new Map(breakages.map((breakage) => [keyOf(breakage), breakage])).values()];
}
