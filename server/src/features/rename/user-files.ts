import path from 'node:path';
import type { Choice } from '../../build/builds';
import type { Snapshot } from '../../build/snapshot';
import { DEVICETREE_FILE } from '../../project/file-kind';
import { targetsNamedBy } from '../../project/inference/names';
import { ancestors, isWithin } from '../../text/paths';
import type { OpenFiles } from '../open-files';

const MOST_LEVELS = 6;
const OUTPUT_FOLDER = /^(build([-_.].*)?|twister-out.*|node_modules)$/;
const CODE_FILE = /\.(c|cc|cpp|h|hpp|rs|ld|cmake)$|^(CMakeLists\.txt|Kconfig.*)$/;

const literally = (text: string): string => text.replace(/\W/g, '\\$&');

/** Searches the user's own files for those that a rename must not break. */
export class UserFiles {
  constructor(
    private readonly openFiles: OpenFiles,
    private readonly snapshot: Snapshot,
  ) {}

  /**
   * The files whose builds may read one of the `edited` files and spell the name. With `isCommon`, also the overlays
   * of other boards that only spell it.
   */
  concernedWith(name: string, edited: readonly string[], isCommon: boolean): string[] {
    const { openFiles, snapshot } = this;
    const nearby = [...new Set(edited.flatMap((file) => this.homesOf(file)))].flatMap((folder) => this.filesIn(folder));
    const texts = new Map(
      [...nearby, ...openFiles.paths]
        .filter((file) => DEVICETREE_FILE.test(file))
        .map((file) => [file, snapshot.files.scan(file)]),
    );
    const spelling = new RegExp(`(?<![\\w-])${literally(name)}(?![\\w-])`);
    const tied = withIncluders(edited, texts);
    const others = withIncluders(
      [...texts].flatMap(([file, text]) => (spelling.test(text) ? file : [])),
      texts,
    );
    const tiedBoards = tied.map((file) => this.boardsOf(file));
    const mayMeet = (boards: readonly string[]): boolean =>
      boards.length === 0 || tiedBoards.some((own) => own.length === 0 || own.some((each) => boards.includes(each)));
    return [...new Set([...tied, ...others.filter((file) => isCommon || mayMeet(this.boardsOf(file)))])];
  }

  /** The application's C, CMake and Kconfig files that give this word to a macro or function, or paste it together. */
  codeNaming(word: string): string[] {
    const { plan, files } = this.snapshot;
    const stem = literally(word.replace(/\d+$/, ''));
    const use = new RegExp(
      String.raw`(?:(?:DT_|dt_|_PARTITION_)\w*[(,][^()\n]*|#\s*define\s+\w+\s+)\b${literally(word)}\b|\b${stem}\s*##`,
    );
    const own = plan.application === undefined ? [] : this.filesIn(plan.application);
    return own.filter((file) => CODE_FILE.test(path.basename(file)) && use.test(files.scan(file)));
  }

  /** It reads a board, and keeps nothing of it unless the file is open. */
  choiceFor(file: string): Choice {
    const { openFiles } = this;
    return openFiles.has(file) ? openFiles.choiceFor(file) : openFiles.builds.forFile(file, {});
  }

  /** Those that an overlay's name says it is for. Empty when it may be for any. */
  private boardsOf(file: string): string[] {
    if (!file.endsWith('.overlay') || path.basename(path.dirname(file)) !== 'boards') return [];
    return targetsNamedBy(this.openFiles.builds.projects.ofFile(file), file).map(({ target }) => target.board.name);
  }

  /** The folders whose files may use what this one defines: its application, its module, or the folder that it shares. */
  private homesOf(file: string): string[] {
    const { application } = this.snapshot.plan;
    if (application !== undefined && isWithin(file, application)) return [application];
    const project = this.openFiles.builds.projects.ofFile(file);
    const roots = [...project.roots('board'), ...project.roots('dts'), ...project.modules.map(({ folder }) => folder)];
    const shared =
      application === undefined
        ? []
        : ancestors(application)
            .slice(1, 3)
            .filter((each) => each !== path.dirname(each));
    const home = [...roots, ...shared].find((folder) => isWithin(file, folder)) ?? path.dirname(file);
    return application === undefined ? [home] : [home, application];
  }

  private filesIn(folder: string, levels = MOST_LEVELS): string[] {
    const { snapshot } = this;
    const entries = levels > 0 && !snapshot.isVendor(folder) ? snapshot.files.list(folder) : [];
    if (entries.some(({ name }) => name === 'CMakeCache.txt')) return [];
    return entries.flatMap(({ name, isFolder }) => {
      if (isFolder) return OUTPUT_FOLDER.test(name) ? [] : this.filesIn(path.join(folder, name), levels - 1);
      return path.join(folder, name);
    });
  }
}

/** With what includes them, at any remove. A `.dtsi` or header then gives way to its includers, whose builds read it. */
function withIncluders(files: readonly string[], texts: ReadonlyMap<string, string>): string[] {
  const found = new Set(files);
  const included = new Set<string>();
  // A set goes on to what is added to it while it is walked.
  for (const file of found) {
    const inclusion = new RegExp(String.raw`include\b.*["</]${literally(path.basename(file))}[">]`);
    for (const [other, text] of texts) {
      if (other === file || !inclusion.test(text)) continue;
      found.add(other);
      included.add(file);
    }
  }
  return [...found].filter((file) => DEVICETREE_FILE.test(file) && !(file.endsWith('.dtsi') && included.has(file)));
}
