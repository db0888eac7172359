import path from 'node:path';
import { ancestors } from '../../text/paths';
import { TWISTER_FILES } from '../file-kind';
import { faultsHidingBoardOf } from '../inference/names';
import { faultsOfTargets } from '../listed-targets';
import type { Plan } from '../plan';
import { configuredFor } from '../planner';
import type { Project } from '../project';
import { releaseHas } from '../release';
import { boardNameIn } from '../target';
import { readChecked } from '../yaml-file';
import type { Fault } from './fault';
import { faultsHidingBoard, faultsOfBoard } from './of-boards';
import { ARCHITECTURES, BOARD, SHIELD, SNIPPET, TWISTER } from './yaml-formats';
import type { MapShape } from './yaml-shape';

/** The broken files that a build depends on. With no board, also those that may have kept it from having one. */
export function faultsOfBuild(project: Project, plan: Plan): Fault[] {
  const { files, workspace, application } = project;
  const check = (folders: readonly string[], name: string, shape: MapShape): Fault[] =>
    folders.flatMap((folder) => readChecked(files, path.join(folder, name), shape)?.fault ?? []);
  const foldersOf = (names: readonly string[], all: () => { name: string; folder: string }[]): string[] =>
    names.flatMap((name) => all().flatMap((each) => (each.name === name ? each.folder : [])));
  const archFolders = project.roots('arch').map((root) => path.join(root, 'arch'));
  const hasShieldFiles = releaseHas(files, workspace.zephyr, 'shieldDescriptions');
  const { target, faults: ofCmake } = configuredFor(project, plan);
  const faults = [
    ...project.faults,
    ...ofCmake,
    ...faultsOfTargets(project),
    ...(workspace.versionFault ? [workspace.versionFault] : []),
    ...check(archFolders, 'archs.yml', ARCHITECTURES),
    ...check(hasShieldFiles ? foldersOf(plan.shields, project.shields) : [], 'shield.yml', SHIELD),
    ...check(foldersOf(plan.snippets, project.snippets), 'snippet.yml', SNIPPET),
  ];
  if (target) {
    faults.push(...faultsOfBoard(project, target.board));
  } else {
    const near = plan.guest === undefined ? [] : ancestors(path.dirname(plan.guest)).slice(0, 4);
    // Elsewhere Zephyr does not read a file of that name, which may be another tool's.
    const above = (parent: string): string[] => near.filter((folder) => folder.split(path.sep).includes(parent));
    const ofTwister = TWISTER_FILES.flatMap((name) => check(application ? [application] : [], name, TWISTER));
    faults.push(
      ...check(above('boards'), 'board.yml', BOARD),
      ...check(hasShieldFiles ? above('shields') : [], 'shield.yml', SHIELD),
      ...check(above('snippets'), 'snippet.yml', SNIPPET),
      ...(plan.guest === undefined ? [] : faultsHidingBoardOf(project, plan.guest)),
      ...project.usualBoards().flatMap(({ board }) => faultsHidingBoard(project, boardNameIn(board))),
      ...ofTwister.map((fault) => ({ ...fault, stopsBuild: false })),
    );
  }
  return [
    ...new Map(
      faults.map((fault) => [
        `${fault.span.source.path} ${fault.reach ? fault.span.start + fault.complaint : ''}`,
        fault,
      ]),
    ).values(),
  ];
}
