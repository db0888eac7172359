import path from 'node:path';
import type { Choice } from '../../build/builds';
import type { Snapshot } from '../../build/snapshot';
import { DEVICETREE_FILE } from '../../project/file-kind';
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

  /** The devicetree files that spell the name, and those that include one of them or of the `edited` files. */
  concernedWith(name: string, edited: readonly string[]): string[] {
    const { openFiles, snapshot } = this;
    const nearby = [...new Set(edited.flatMap((file) => this.homesOf(file)))].flatMap((folder) => this.filesIn(folder));
    const candidates = [...new Set([...nearby, ...openFiles.paths])]
      .filter((file) => DEVICETREE_FILE.test(file))
      .map((file) => ({ file, text: snapshot.files.scan(file) }));
    const spelling = new RegExp(`(?<![\\w-])${literally(name)}(?![\\w-])`);
    const concerned = new Set([
      ...edited,
      ...candidates.flatMap(({ file, text }) => (spelling.test(text) ? file : [])),
    ]);
    // A set goes on to what is added to it, so this climbs through every level of includes.
    for (const included of concerned) {
      const inclusion = new RegExp(`["</]${literally(path.basename(included))}[">]`);
      for (const { file, text } of candidates) if (inclusion.test(text)) concerned.add(file);
    }
    return [...concerned].filter((file) => DEVICETREE_FILE.test(file));
  }

  /** The application's C, CMake and Kconfig files that give this word to a macro or function. */
  codeNaming(word: string): string[] {
    const { plan, files } = this.snapshot;
    const argument = new RegExp(
      `(?:(?:DT_|dt_|_PARTITION_)\\w*[(,][^()\\n]*|#\\s*define\\s+\\w+\\s+)\\b${literally(word)}\\b`,
    );
    const own = plan.application === undefined ? [] : this.filesIn(plan.application);
    return own.filter((file) => CODE_FILE.test(path.basename(file)) && argument.test(files.scan(file)));
  }

  /** It reads a board, and keeps nothing of it unless the file is open. */
  choiceFor(file: string): Choice {
    const { openFiles } = this;
    return openFiles.has(file) ? openFiles.choiceFor(file) : openFiles.builds.forFile(file, {});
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
