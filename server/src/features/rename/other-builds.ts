import path from 'node:path';
import type { Choice } from '../../build/builds';
import type { Snapshot } from '../../build/snapshot';
import { DEVICETREE_FILE } from '../../project/file-kind';
import { ancestors, isWithin } from '../../text/paths';
import type { OpenFiles } from '../open-files';

const MOST_LEVELS = 6;
const OUTPUT_FOLDER = /^(build([-_.].*)?|twister-out.*|node_modules)$/;

/** Finds the builds of the user's other devicetree files, which a rename must not break. Each costs reading a board. */
export class OtherBuilds {
  private readonly taken = new Set<string>();

  constructor(
    private readonly openFiles: OpenFiles,
    private readonly snapshot: Snapshot,
  ) {}

  /** Those not given before whose files spell the name, or include one of the `edited` files. */
  concernedWith(name: string, edited: readonly string[]): Choice[] {
    const { openFiles, snapshot, taken } = this;
    const folders = new Set(edited.flatMap((file) => this.homesOf(file)));
    const nearby = [...folders].flatMap((folder) => this.filesIn(folder, MOST_LEVELS));
    const open = openFiles.paths.filter((file) => DEVICETREE_FILE.test(file));
    const candidates = [...new Set([...nearby, ...open])].map((file) => ({ file, text: snapshot.files.scan(file) }));
    const spelling = new RegExp(`(?<![\\w-])${name.replace(/\W/g, '\\$&')}(?![\\w-])`);
    const concerned = new Set([
      ...edited,
      ...candidates.filter(({ text }) => spelling.test(text)).map(({ file }) => file),
    ]);
    // A set goes on to what is added to it, so this climbs through every level of includes.
    for (const included of concerned) {
      const inclusion = new RegExp(`["</]${path.basename(included).replace(/\W/g, '\\$&')}[">]`);
      for (const { file, text } of candidates) if (inclusion.test(text)) concerned.add(file);
    }
    const fresh = [...concerned].filter((file) => DEVICETREE_FILE.test(file) && !taken.has(file));
    for (const file of fresh) taken.add(file);
    return fresh.map((file) => (openFiles.has(file) ? openFiles.choiceFor(file) : openFiles.builds.forFile(file, {})));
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

  private filesIn(folder: string, levels: number): string[] {
    const { snapshot } = this;
    const entries = levels > 0 && !snapshot.isVendor(folder) ? snapshot.files.list(folder) : [];
    if (entries.some(({ name }) => name === 'CMakeCache.txt')) return [];
    return entries.flatMap(({ name, isFolder }) => {
      if (isFolder) return OUTPUT_FOLDER.test(name) ? [] : this.filesIn(path.join(folder, name), levels - 1);
      return DEVICETREE_FILE.test(name) ? path.join(folder, name) : [];
    });
  }
}
