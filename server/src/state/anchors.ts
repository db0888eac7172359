/** Finds the build in which a C file is seen. */
import path from 'node:path';
import type { Builds } from '../build/builds';
import type { Choice } from '../build/choice';
import { TWISTER_FILES } from '../project/file-kind';
import type { FileHost } from '../text/file-host';
import { memo } from '../text/memo';
import { ancestors, isWithin } from '../text/paths';
import type { OpenFiles } from './open-files';

const MARKERS = ['prj.conf', ...TWISTER_FILES, 'zephyr/module.yml', 'Kconfig.zephyr'];
const MOST_RECENT = 20;

/** A C file is no input of a build. It is seen in the build of another file, its anchor, which is one. */
export class Anchors {
  /** The file that was used last comes first. */
  private recent: string[] = [];
  private readonly choices = new WeakMap<Builds, Map<string, Choice>>();

  constructor(
    private readonly files: FileHost,
    private readonly openFiles: OpenFiles,
  ) {}

  /** It lists no folder and reads no workspace, since most C files in the world are not Zephyr's. */
  isInProject(file: string): boolean {
    const { files } = this;
    const loadsZephyr = (lists: string): boolean =>
      files.isFile(lists) && /^\s*find_package\(\s*Zephyr\b/m.test(files.read(lists)?.text ?? '');
    const folders = ancestors(path.dirname(file));
    return (
      folders.some((folder) => MARKERS.some((name) => files.isFile(path.join(folder, name)))) ||
      folders.some((folder) => loadsZephyr(path.join(folder, 'CMakeLists.txt')))
    );
  }

  noteUse(anchor: string): void {
    this.recent = [anchor, ...this.recent.filter((each) => each !== anchor)].slice(0, MOST_RECENT);
  }

  /** Returns the application's `prj.conf`. Unless that is open or has a board picked, an open overlay says more. */
  inApplication(file: string): string | undefined {
    const { openFiles } = this;
    const { project, selection } = openFiles.scopeOf(file);
    const { application } = project;
    if (application === undefined) return undefined;
    const main = path.join(application, 'prj.conf');
    const isSettled = openFiles.has(main) || selection.board !== undefined;
    const open = this.recent.find(
      (each) => !isSettled && openFiles.has(each) && isWithin(each, application) && this.isSureFor(each, application),
    );
    return open ?? (this.files.isFile(main) ? main : path.join(application, 'Kconfig'));
  }

  /** A driver in a module or in Zephyr gets the anchor of the build that the user is working on. */
  of(file: string): string | undefined {
    const own = this.inApplication(file);
    if (own !== undefined) return own;
    const base = this.openFiles.scopeOf(file).project.workspace.zephyr?.base;
    return this.recent.find((each) => {
      const { board, zephyr, isSysbuild } = this.choiceOf(each).build.plan;
      return board !== undefined && !isSysbuild && (base === undefined || zephyr?.base === base);
    });
  }

  /** Few builds of closed files are kept, and C files of many applications must not push each other's out on every round. */
  choiceOf(anchor: string): Choice {
    const { openFiles } = this;
    const known = memo(this.choices, openFiles.builds, () => new Map<string, Choice>());
    if (openFiles.knownBuildOf(anchor)) known.delete(anchor);
    return memo(known, anchor, () => openFiles.choiceFor(anchor));
  }

  private isSureFor(file: string, application: string): boolean {
    const { build, withoutBoard } = this.openFiles.choiceFor(file);
    const { plan } = build;
    return !withoutBoard && plan.board !== undefined && plan.application === application && !plan.isSysbuild;
  }
}
