/** Guesses the builds of a keymap or a shield that no `build.yaml` lists, from its name and ZMK's hardware metadata. */
import path from 'node:path';
import { textIn, textsIn, type Yaml } from '../../../syntax/yaml';
import { isWithin, stemOf } from '../../../text/paths';
import type { BuildOptions } from '../../plan';
import type { Project } from '../../project';
import type { Shield } from '../../shields';
import { targetName, targetsOf } from '../../target';
import { readYaml } from '../../yaml-file';
import { targetsIn } from './build-list';

const METADATA = /\.zmk\.yml$/;
/** What a shield with no metadata is taken to plug into. */
const USUAL_CONNECTOR = 'pro_micro';

export function guessesFor(project: Project, file: string): BuildOptions[] {
  const stem = stemOf(file).replace(/_defconfig$/, '');
  const isNamed = (name: string): boolean => name === stem || name.startsWith(`${stem}_`);
  const owners = <Part extends { name: string; folder: string }>(parts: readonly Part[]): Part[] => {
    const around = parts.filter(({ folder }) => isWithin(file, folder));
    const named = (around.length > 0 ? around : parts).filter(({ name }) => isNamed(name));
    return named.length > 0 ? named : around;
  };
  const shields = owners(project.shields());
  if (shields.length > 0)
    return shields.flatMap((shield) =>
      boardsFor(project, shield)
        .slice(0, 1)
        .map((board) => ({ board, shields: [shield.name], snippets: [] })),
    );
  const boards = project.boards.all().flatMap((board) => board.folders.map((folder) => ({ ...board, folder })));
  return owners(boards).flatMap((board) => {
    // Where Zephyr has the board too, ZMK's settings are in a variant of this name.
    const targets = targetsOf(board);
    const target = targets.find(({ qualifiers }) => qualifiers.endsWith('/zmk')) ?? targets[0];
    return target ? { board: targetName(target), shields: [], snippets: [] } : [];
  });
}

/** Those with the connector that the shield needs. The ones that ZMK itself tests with come first. */
function boardsFor({ files, source = '' }: Project, shield: Shield): string[] {
  const metadataIn = (folder: string): Yaml[] =>
    files.walk(folder, METADATA).flatMap((file) => readYaml(files, file) ?? []);
  const [connector = USUAL_CONNECTOR] = metadataIn(shield.folder).flatMap((each) => textsIn(each, 'requires'));
  const parent = path.join(source, 'boards');
  const fitting = files
    .list(parent)
    .flatMap(({ name, isFolder }) => (isFolder && name !== 'shields' ? metadataIn(path.join(parent, name)) : []))
    .filter((each) => textIn(each, 'type') === 'board' && textsIn(each, 'exposes').includes(connector))
    .flatMap((each) => textIn(each, 'id') ?? []);
  const tested = targetsIn(readYaml(files, path.join(source, 'core-coverage.yml')), source);
  return [...tested.flatMap(({ options }) => fitting.filter((board) => board === options.board)), ...fitting];
}
