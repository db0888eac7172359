/** Guesses the builds of a keymap or a shield that no `build.yaml` lists, from its name and ZMK's hardware metadata. */
import path from 'node:path';
import { textIn, textsIn, type Yaml } from '../../../syntax/yaml';
import { foldersIn } from '../../../text/listing';
import { isWithin, slashed, stemOf } from '../../../text/paths';
import { inputFiles, type BuildOptions } from '../../plan';
import { tryPlan } from '../../planner';
import type { Project } from '../../project';
import type { Shield } from '../../shields';
import { targetName, targetsOf } from '../../target';
import { readYaml } from '../../yaml-file';
import { targetsIn } from './build-list';

const METADATA = /\.zmk\.yml$/;
/** A shield with no metadata is tried on these connectors. */
const USUAL_CONNECTORS = ['pro_micro', 'seeed_xiao'];

export function guessesFor(project: Project, file: string): BuildOptions[] {
  const named = buildsNamedBy(project, file);
  // ZMK may prefer another keymap to this one, unless it is told otherwise.
  const told = named.map((options) => ({ ...options, definitions: { KEYMAP_FILE: slashed(file) } }));
  const takes = (options: BuildOptions): boolean => inputFiles(tryPlan(project, options)).includes(file);
  return file.endsWith('.keymap') && !named.some(takes) ? told : named;
}

function buildsNamedBy(project: Project, file: string): BuildOptions[] {
  const stem = stemOf(file).replace(/_defconfig$/, '');
  const isNamed = (name: string): boolean => name === stem || name.startsWith(`${stem}_`);
  const owners = <Owner extends { name: string; folder: string }>(all: readonly Owner[]): Owner[] => {
    const around = all.filter(({ folder }) => isWithin(file, folder));
    const named = (around.length > 0 ? around : all).filter(({ name }) => isNamed(name));
    return named.length > 0 ? named : around;
  };
  const shields = owners(project.shields());
  if (shields.length > 0)
    return shields.flatMap((shield) =>
      boardsFor(project, shield).map((board) => ({ board, shields: [shield.name], snippets: [] })),
    );
  const boards = project.boards.all().flatMap((board) => board.folders.map((folder) => ({ ...board, folder })));
  return owners(boards).flatMap((board) => {
    // Where Zephyr has the board too, ZMK's settings are in a variant of this name.
    const targets = targetsOf(board);
    const target = targets.find(({ qualifiers }) => qualifiers.endsWith('/zmk')) ?? targets[0];
    return target ? { board: targetName(target), shields: [], snippets: [] } : [];
  });
}

/** Returns the board that ZMK itself tests the shield on, and one for each connector that it may need. */
function boardsFor(project: Project, shield: Shield): string[] {
  const { files, source = '' } = project;
  const exists = (board: string | undefined): board is string => board !== undefined && !!tryPlan(project, { board });
  const tested = targetsIn(readYaml(files, path.join(source, 'core-coverage.yml')), source).map((each) => each.options);
  const metadataIn = (folder: string): Yaml[] =>
    files.walk(folder, METADATA).flatMap((file) => readYaml(files, file) ?? []);
  const boards = foldersIn(files, path.join(source, 'boards')).flatMap((folder) =>
    path.basename(folder) === 'shields' ? [] : metadataIn(folder),
  );
  const own = tested.find(({ shields }) => shields?.includes(shield.name))?.board;
  const required = metadataIn(shield.folder).flatMap((each) => textsIn(each, 'requires'));
  const plugging = (required.length > 0 ? required.slice(0, 1) : USUAL_CONNECTORS).flatMap((connector) => {
    const fitting = boards
      .filter((each) => textsIn(each, 'exposes').includes(connector))
      .map((each) => textIn(each, 'id'));
    return (
      [...tested.map(({ board }) => board).filter((board) => fitting.includes(board)), ...fitting].find(exists) ?? []
    );
  });
  return [...new Set([own, ...plugging])].filter(exists);
}
