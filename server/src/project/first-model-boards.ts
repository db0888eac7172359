/** Finds the boards of Zephyr 3.6 and earlier, where each `boards/<arch>/<folder>/<name>_defconfig` is one. */
import path from 'node:path';
import type { FileHost } from '../text/file-host';
import { pathsIn } from '../text/listing';
import { lazy } from '../text/memo';
import { slashed } from '../text/paths';
import type { Board, OlderBoards, Revisions } from './boards';
import { Script } from './configure/script';
import type { Project } from './project';
import { dotted, REVISION_FORMATS, revisionCommand, revisionsInFileNames } from './revisions';
import { EVERYTHING } from './unread';

const DEFCONFIG = /^(.+)_defconfig$/;

export class FirstModelBoards implements OlderBoards {
  private readonly files: FileHost;
  private readonly folders = lazy(() => {
    const below = (folder: string): string[] => pathsIn(this.files, folder);
    const all = this.roots.flatMap((root) => below(path.join(root, 'boards'))).flatMap(below);
    const found = all.flatMap((folder) => this.namesIn(folder).map((name) => [name, folder] as const));
    // The first root that has a name wins.
    return new Map([...found, ...found.toReversed()]);
  });

  constructor(
    private readonly project: Project,
    private readonly roots: readonly string[],
  ) {
    this.files = project.files;
  }

  get names(): string[] {
    return [...this.folders().keys()];
  }

  namesIn(folder: string): string[] {
    const names = this.files.list(folder).map(({ name }) => name);
    return names.includes('Kconfig.board') ? names.flatMap((name) => DEFCONFIG.exec(name)?.[1] ?? []) : [];
  }

  read(name: string): Board | undefined {
    const folder = this.folders().get(name);
    if (folder === undefined) return undefined;
    return {
      name,
      fullName: /^name:\s*["']?(.*?)["']?\s*$/m.exec(this.files.scan(path.join(folder, `${name}.yaml`)))?.[1],
      folders: [folder],
      socs: [],
      qualifiers: [],
      revisions: this.revisionsOf(name, folder),
      architecture: path.basename(path.dirname(folder)),
    };
  }

  /** Returns what `revision.cmake` allows. Where that has code of its own, or is absent, the board's files suggest revisions. */
  private revisionsOf(board: string, folder: string): Revisions {
    const { files, project } = this;
    const file = path.join(folder, 'revision.cmake');
    let stated: Revisions | undefined;
    const commands = { board_check_revision: revisionCommand(files, (revisions) => (stated ??= revisions)) };
    const script = files.isFile(file)
      ? new Script(project, { BOARD: board, BOARD_DIR: slashed(folder) }, commands)
      : undefined;
    script?.include(file);
    if (stated) return stated;
    const siblings = this.namesIn(folder).filter((name) => name.length > board.length);
    const isRevision = (rest: string): boolean =>
      script
        ? !siblings.some((name) => `${board}_${rest}`.startsWith(name))
        : [...REVISION_FORMATS.values()].some((each) => each.test(rest));
    return {
      format: 'any',
      names: dotted(revisionsInFileNames(files, folder, board, /\.(conf|overlay)$/).filter(isRevision)),
      default: script?.items('BOARD_REVISION', EVERYTHING)?.[0],
      isExact: false,
      isOptional: true,
    };
  }
}
