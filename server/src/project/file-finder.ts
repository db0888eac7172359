/** Finds the overlays and fragments that Zephyr picks by their names. */
import path from 'node:path';
import type { FileHost } from '../text/file-host';
import { describeBreakage } from './breakages/breakage';
import { breakagesHidingBoard } from './breakages/of-boards';
import { PlanError } from './plan';
import type { Project } from './project';
import type { Shield } from './shields';
import { fileStems, socStem, targetName, withSuffix, type Target } from './target';

/** A file that is a pipe or a device is kept, since reading it is what tells the user. */
export function isInput(files: FileHost, file: string): boolean {
  return files.isFile(file) || files.obstacleAt(file) !== undefined;
}

export class FileFinder {
  private readonly stems: string[][];
  private readonly boardFolders: readonly string[];
  private readonly isBeforeSuffixes: boolean;
  private readonly suffix: string | undefined;
  /** In a Zephyr that has no suffixes, a suffix stands for the type in `CONF_FILE=prj_<type>.conf`. */
  private readonly buildType: string | undefined;

  constructor(
    private readonly project: Project,
    private readonly target: Target | undefined,
    suffix: string | undefined,
    private readonly configFolder: string | undefined,
  ) {
    this.isBeforeSuffixes = !project.releaseHas('fileSuffixes');
    [this.suffix, this.buildType] = this.isBeforeSuffixes ? [undefined, suffix] : [suffix, undefined];
    this.stems = target ? fileStems(target) : [];
    this.boardFolders = target?.board.folders ?? [];
  }

  /** `listed` is `DTS_SOURCE`. */
  boardSources(listed?: readonly string[]): string[] {
    const { target, boardFolders, project } = this;
    if (!target) return [];
    const [general = [], ...ofRevision] = this.stems;
    const source = listed?.[0] ?? this.find(boardFolders, [general], '.dts').at(-1);
    // A target may have lost its SoC or its core to a broken file.
    const [breakage] = source === undefined ? breakagesHidingBoard(project, target.board.name) : [];
    if (breakage) throw new PlanError(describeBreakage(breakage, project.top));
    // Zephyr builds a target that has no .dts with an empty tree.
    const stub = path.join(project.workspace.zephyr?.base ?? boardFolders[0] ?? '', 'boards', 'common', 'stub.dts');
    const lack = `there is no ${general[0]}.dts in ${boardFolders[0]}`;
    if (source === undefined && !project.files.isFile(stub))
      throw new PlanError(`${targetName(target)} has no devicetree: ${lack}.`);
    const own =
      source === undefined
        ? [stub]
        : [source, ...(listed?.slice(1) ?? []), ...this.find(boardFolders, ofRevision, '.overlay')];
    return [...own, ...this.find(this.boardExtensions(), this.stems, '.overlay')];
  }

  /** `listed` is `BOARD_DEFCONFIG`. */
  boardFragments(listed?: readonly string[]): string[] {
    const ofRevision = this.stems.slice(1).map((stems) => stems.slice(0, 1));
    const oldStyleRevision = ofRevision.length > 0 && this.project.releaseHas('noRevisionConf') ? [] : ofRevision;
    return [
      ...(listed ?? this.find(this.boardFolders, this.stems, '_defconfig')),
      ...this.find(this.boardFolders.slice(0, 1), oldStyleRevision, '.conf'),
      ...this.find(this.boardExtensions(), this.stems, '.conf', this.suffix),
    ];
  }

  ofShield({ name, folder }: Shield, extension: string): string[] {
    const forBoards = [path.join(folder, 'boards'), path.join(folder, 'boards', name)];
    return [...this.find([folder], [[name]], extension), ...this.find(forBoards, this.stems, extension)];
  }

  /** Returns the first of three places that has anything: `socs/` with `boards/`, the board's name at the top, `app.overlay`. */
  applicationOverlays(): string[] {
    return this.overlaysByPlace()[0] ?? [];
  }

  /** Returns what Zephyr would have taken, had it not found other files first. */
  shadowed(extensions: readonly string[]): { file: string; by: readonly string[] }[] {
    return extensions.flatMap((extension) => {
      const [by = [], ...others] = extension === '.conf' ? this.fragmentsByPlace() : this.overlaysByPlace();
      return others.flat().map((file) => ({ file, by }));
    });
  }

  /** Returns this target's own overlays or fragments, which Zephyr takes only when no variable lists others. */
  forTarget(extension: string): string[] {
    if (extension === '.conf') return this.forHardware(extension);
    const general = this.find(this.inApplication(''), [['app']], extension, this.suffix);
    return this.applicationOverlays().filter((file) => !general.includes(file));
  }

  /** Returns the short file names that stop the build: one beside its full name, and any for a board with several SoCs. */
  refusedNames(extensions: readonly string[]): { file: string; fullName: string }[] {
    const { target, suffix } = this;
    if (!target?.qualifiers) return [];
    const refusedIn = (folder: string, extension: string, ending?: string): { file: string; fullName: string }[] =>
      shortAndFullStems(target).flatMap(({ short, full }) => {
        const [file] = this.find([folder], [[short]], extension, ending);
        const [other] = this.find([folder], [[full]], extension, ending);
        if (file === undefined || (other === undefined && target.board.socs.length === 1)) return [];
        return { file, fullName: other ?? path.join(folder, full + path.basename(file).slice(short.length)) };
      });
    const inBoards = this.inApplication('boards').flatMap((folder) =>
      extensions.flatMap((extension) => refusedIn(folder, extension, suffix)),
    );
    const reachesTop = extensions.includes('.overlay') && this.forHardware('.overlay').length === 0;
    return [...inBoards, ...(reachesTop ? this.inApplication('') : []).flatMap((top) => refusedIn(top, '.overlay'))];
  }

  /** `listed` is `CONF_FILE`. Until Zephyr 4.1, a lone `prj_<type>.conf` there brings `boards/<target>_<type>.conf`. */
  applicationFragments(listed = this.ofBuildType()): string[] {
    if (!listed) return this.fragmentsByPlace()[0] ?? [];
    const type = listed.length === 1 ? /^prj_(.*)\.conf$/.exec(path.basename(listed[0] ?? ''))?.[1] : undefined;
    if (type === undefined || this.project.releaseHas('noBuildTypes')) return [...listed];
    const stems = this.stems.map((group) => group.map((stem) => `${stem}_${type}`));
    return [...listed, ...this.find(this.inApplication('boards'), stems, '.conf')];
  }

  private ofBuildType(): readonly string[] | undefined {
    const found = this.buildType ? this.find(this.inApplication(''), [[`prj_${this.buildType}`]], '.conf') : [];
    return found.length > 0 ? found : undefined;
  }

  private fragmentsByPlace(): string[][] {
    const top = this.inApplication('');
    const forBoard = this.isBeforeSuffixes && this.target ? [[`prj_${this.target.board.name}`]] : [];
    return [
      this.find(top, forBoard, '.conf'),
      [...this.find(top, [['prj']], '.conf', this.suffix), ...this.forHardware('.conf')],
    ].filter((found) => found.length > 0);
  }

  private overlaysByPlace(): string[][] {
    const top = this.inApplication('');
    return [
      this.forHardware('.overlay'),
      this.find(top, this.isBeforeSuffixes ? this.stems.slice(0, 1) : this.stems, '.overlay'),
      this.find(top, [['app']], '.overlay', this.suffix),
    ].filter((found) => found.length > 0);
  }

  private forHardware(extension: string): string[] {
    const socStems = this.target?.qualifiers ? [[socStem(this.target)]] : [];
    return [
      ...this.find(this.inApplication('socs'), socStems, extension, this.suffix),
      ...this.find(this.inApplication('boards'), this.stems, extension, this.suffix),
    ];
  }

  private inApplication(name: string): string[] {
    return this.configFolder === undefined ? [] : [path.join(this.configFolder, name)];
  }

  private boardExtensions(): string[] {
    return this.project
      .roots('board')
      .map((root) => path.join(root, 'boards', 'extensions', path.basename(this.boardFolders[0] ?? '')));
  }

  /** Finds one file in each folder for each group of names. A name with the suffix replaces the plain one. */
  private find(folders: readonly string[], groups: readonly string[][], extension: string, suffix?: string): string[] {
    const first = (folder: string, stems: readonly string[]): string | undefined =>
      stems
        .flatMap((stem) => withSuffix(stem, suffix))
        .map((name) => path.join(folder, name + extension))
        .find((file) => isInput(this.project.files, file));
    return folders.flatMap((folder) => groups.flatMap((stems) => first(folder, stems) ?? []));
  }
}

function shortAndFullStems(target: Target): { short: string; full: string }[] {
  const asIfOneSoc = { ...target, board: { ...target.board, socs: target.board.socs.slice(0, 1) } };
  return fileStems(asIfOneSoc).flatMap(([full = '', short]) => (short === undefined ? [] : { short, full }));
}
