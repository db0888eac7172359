/** Searches the user's own files for those that a rename must not break. */
import path from 'node:path';
import type { Choice } from '../../build/choice';
import type { Snapshot } from '../../build/snapshot';
import { DEVICETREE_FILE } from '../../project/file-kind';
import { targetsNamedBy } from '../../project/inference/names';
import { memo } from '../../text/memo';
import { ancestors, isWithin } from '../../text/paths';
import type { OpenFiles } from '../../state/open-files';
import type { Pace } from '../../text/pace';

const MOST_LEVELS = 6;
const OUTPUT_FOLDER = /^(build([-_.].*)?|twister-out.*|node_modules)$/;
const CODE_FILE = /\.(c|cc|cpp|h|hpp|rs|ld|cmake)$|^(CMakeLists\.txt|Kconfig.*)$/;

const literally = (text: string): string => text.replace(/\W/g, '\\$&');

export class UserFiles {
  constructor(
    private readonly openFiles: OpenFiles,
    private readonly snapshot: Snapshot,
    private readonly pace: Pace,
  ) {}

  /**
   * The files whose builds may read one of the `edited` files and spell the name. With `isCommon`, also the overlays
   * of other boards that only spell it.
   */
  async concernedWith(name: string, edited: readonly string[], isCommon: boolean): Promise<string[]> {
    const nearby = [...new Set(edited.flatMap((file) => this.homesOf(file)))].flatMap((folder) => this.filesIn(folder));
    const texts = await this.textsOf([...nearby, ...this.openFiles.paths].filter((file) => DEVICETREE_FILE.test(file)));
    const includers = includersIn(texts);
    const spelling = new RegExp(`(?<![\\w-])${literally(name)}(?![\\w-])`);
    const tied = withIncluders(edited, includers);
    const others = withIncluders(
      [...texts].flatMap(([file, text]) => (spelling.test(text) ? file : [])),
      includers,
    );
    const concerned = new Set([...tied, ...others]);
    if (isCommon) return [...concerned];
    const boards = new Map<string, string[]>();
    for (const file of concerned) {
      boards.set(file, this.boardsOf(file));
      await this.pace.giveWay();
    }
    const tiedBoards = tied.map((file) => boards.get(file) ?? []);
    const mayMeet = (theirs: readonly string[]): boolean =>
      theirs.length === 0 || tiedBoards.some((own) => own.length === 0 || own.some((each) => theirs.includes(each)));
    return [...boards].flatMap(([file, theirs]) => (mayMeet(theirs) ? file : []));
  }

  /** The application's C, CMake and Kconfig files that give this word to a macro or function, or paste it together. */
  async codeNaming(word: string): Promise<string[]> {
    const { plan } = this.snapshot;
    const stem = literally(word.replace(/\d+$/, ''));
    const use = new RegExp(
      String.raw`(?:(?:DT_|dt_|PARTITION)\w*[(,][^()\n]*|#\s*define\s+\w+\s+)\b${literally(word)}\b|\b${stem}\s*##`,
    );
    const own = plan.application === undefined ? [] : this.filesIn(plan.application);
    const texts = await this.textsOf(own.filter((file) => CODE_FILE.test(path.basename(file))));
    return [...texts].flatMap(([file, text]) => (use.test(text) ? file : []));
  }

  /** It reads a board, and keeps nothing of it unless the file is open. */
  choiceFor(file: string): Choice {
    const { openFiles } = this;
    const choice = openFiles.has(file) ? openFiles.choiceFor(file) : openFiles.builds.forFile(file, {});
    // A board that was only tried on an overlay does not tie it to that board's files.
    const { withoutBoard, origin } = choice;
    return withoutBoard && origin === 'application' ? { build: withoutBoard, origin: undefined } : choice;
  }

  private async textsOf(paths: readonly string[]): Promise<Map<string, string>> {
    const texts = new Map<string, string>();
    for (const file of paths) {
      texts.set(file, this.snapshot.files.scan(file));
      await this.pace.giveWay();
    }
    return texts;
  }

  /** Returns the boards that an overlay's name says it is for, or none when it may be for any. */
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

/** Returns, for each file name, the files that may include one of that name. */
function includersIn(texts: ReadonlyMap<string, string>): Map<string, string[]> {
  const includers = new Map<string, string[]>();
  for (const [file, text] of texts) {
    for (const [, included = ''] of text.matchAll(/include\b[^"<\n]*["<]([^">\n]+)[">]/g))
      memo(includers, path.posix.basename(included), () => []).push(file);
  }
  return includers;
}

/** Adds what includes the files, at any remove. A `.dtsi` or header gives way to its includers, whose builds read it. */
function withIncluders(files: readonly string[], includers: ReadonlyMap<string, string[]>): string[] {
  const found = new Set(files);
  const included = new Set<string>();
  // A set goes on to what is added to it while it is walked.
  for (const file of found) {
    for (const other of includers.get(path.basename(file)) ?? []) {
      if (other === file) continue;
      found.add(other);
      included.add(file);
    }
  }
  return [...found].filter((file) => DEVICETREE_FILE.test(file) && !(file.endsWith('.dtsi') && included.has(file)));
}
