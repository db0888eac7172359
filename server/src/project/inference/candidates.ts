/** Lists the builds that one file may belong to, the best first. */
import path from 'node:path';
import { ancestors, isWithin, stemOf } from '../../text/paths';
import { isBoardFolder, type Board } from '../boards';
import { FILE_VARIABLES } from '../cmake-arguments';
import { kindOf } from '../file-kind';
import { asApplicationFile } from '../naming/application-files';
import { intentsOf } from '../naming/misnamed';
import { asGuest, overridden, type BuildOptions } from '../plan';
import type { Project } from '../project';
import { shieldsIn, type Shield } from '../shields';
import { filesOf, snippetIn, type Snippet } from '../snippets';
import { fileStems, targetName, targetsOf, type Target } from '../target';
import { buildsOfApplication, overlayFolders, overlaysAndFragments } from './application-builds';
import { firmwareCandidates } from './firmware-candidates';
import { boardsNamedBy, targetsNamedBy, targetsNamedByFolders } from './names';
import type { BoardOrigin, Candidate } from './origins';
import type { SourceSearch } from './source-search';

/** Each costs a run of CMake. */
const MOST_BUILDS_ASKED = 30;

export class CandidateSearch {
  private readonly visited = new Set<string>();

  constructor(
    private readonly project: Project,
    private readonly search: SourceSearch,
    private readonly picked: BuildOptions,
    private readonly openOverlays: readonly string[] = [],
  ) {}

  /** Gives the builds of its `prj.conf`, even if it has none, without those that take that file only as a guest. */
  *ofApplication(main: string): Generator<Candidate, void> {
    for (const candidate of this.candidates(main)) if (candidate.options.guest !== main) yield candidate;
  }

  *candidates(file: string): Generator<Candidate, void> {
    if (this.project.site.firmware) return yield* firmwareCandidates(this.project, this.search, this.picked, file);
    if (this.picked.board !== undefined && kindOf(file) !== 'kconfig' && this.hasMainBoard)
      yield this.candidate({}, 'picked', 'sure');
    yield* this.for(file);
  }

  private get hasMainBoard(): boolean {
    return this.project.image?.hasMainBoard ?? true;
  }

  private *for(file: string): Generator<Candidate, void> {
    if (this.visited.has(file)) return;
    this.visited.add(file);
    const { files } = this.project;
    const above = ancestors(path.dirname(file)).slice(0, 4);
    const boardFolder = above.find((folder) => isBoardFolder(files, folder));
    const shields = above.flatMap((folder) => shieldsIn(files, folder));
    const [snippet] = above.flatMap((folder) => snippetIn(files, folder) ?? []);

    if (kindOf(file) === 'kconfig') return yield* this.forKconfigFile(file, boardFolder);
    if (file.endsWith('.dtsi'))
      return yield* this.throughIncluders(file, [this.nearFolder(file), ...this.sharedFolders()]);
    if (boardFolder !== undefined) yield* this.forBoardFile(file, boardFolder);
    else if (shields.length > 0) yield* this.forShieldFile(file, shields);
    else if (snippet) yield* this.forSnippetFile(file, snippet);
    else if (file.endsWith('.dtso'))
      yield* this.picked.board === undefined ? [] : [this.candidate(asGuest(file, this.picked), 'picked', 'sure')];
    else if (this.project.subbuild) return yield* this.forSubbuildFile(file);
    else if (!file.endsWith('.dts')) return yield* this.forApplicationFile(file);
    yield* this.throughIncluders(file, [shields[0]?.folder ?? this.nearFolder(file)]);
    // What is left in a board's folder is an optional overlay for that board.
    if (boardFolder !== undefined && file.endsWith('.overlay'))
      yield* this.asGuestOn(this.project.boards.inFolder(boardFolder), file);
  }

  private *throughIncluders(file: string, folders: readonly string[]): Generator<Candidate, void> {
    for (const folder of folders) {
      for (const includer of this.search.includersOf(file, folder)) {
        for (const candidate of this.for(includer)) {
          const origin = candidate.origin === 'file-name' ? 'includer' : candidate.origin;
          yield { ...candidate, origin, isIndirect: true };
        }
      }
    }
  }

  /** This folder is searched for includers before the shared folders, which have thousands of files. */
  private nearFolder(file: string): string {
    const { application } = this.project;
    return application !== undefined && isWithin(file, application) ? application : path.dirname(file);
  }

  private sharedFolders(): string[] {
    const roots = [...new Set([...this.project.roots('board'), ...this.project.roots('dts')])];
    return ['boards', 'dts', 'snippets'].flatMap((name) => roots.map((root) => path.join(root, name)));
  }

  /** Every build reads nearly all Kconfig files, so any of the project's will do. */
  private *forKconfigFile(file: string, boardFolder: string | undefined): Generator<Candidate, void> {
    const ownTargets = boardFolder === undefined ? [] : this.targetsIn(boardFolder);
    const named = ownTargets.filter(({ board }) => path.basename(file) === `Kconfig.${board.name}`);
    for (const target of named.length > 0 ? named : ownTargets) yield this.forTarget(target, {}, 'file-name', 'sure');
    yield* this.withKnownBoard({}, 'sure');
    for (const { options, origin } of this.ownBuilds())
      yield this.candidate(this.project.subbuild ? { board: options.board } : options, origin, 'likely');
    if (!this.project.subbuild) yield* this.throughStrayOverlays();
  }

  /** The board of an open overlay comes first, since that is what the user is working on. */
  private ownBuilds(): Pick<Candidate, 'options' | 'origin'>[] {
    const folders = overlayFolders(this.project);
    const open = this.openOverlays
      .filter((file) => folders.includes(path.dirname(file)))
      .flatMap((file) => targetsNamedBy(this.project, file).slice(0, 1));
    return [
      ...open.map(({ target }) => ({ options: { board: targetName(target) }, origin: 'open-file' as const })),
      ...buildsOfApplication(this.project).map((options) => ({ options, origin: 'application' as const })),
    ];
  }

  /** Where nothing else tells the board, an overlay that is nearly named for one does. Only a command line applies it. */
  private *throughStrayOverlays(): Generator<Candidate, void> {
    for (const file of overlaysAndFragments(this.project)) {
      if (!file.endsWith('.overlay') || stemOf(file) === 'app') continue;
      for (const candidate of this.onBoardsMeantBy(file)) yield { ...candidate, origin: 'application' };
    }
  }

  private *onBoardsMeantBy(file: string): Generator<Candidate, void> {
    const { application } = this.project;
    const subject = application === undefined ? undefined : asApplicationFile(application, file);
    for (const { target } of subject ? intentsOf(this.project, subject) : [])
      if (target) yield this.forTarget(target, asGuest(file, this.picked), 'file-name', 'guess');
    yield* this.asGuestOn(boardsNamedBy(this.project, file), file);
  }

  private *forBoardFile(file: string, folder: string): Generator<Candidate, void> {
    const stem = stemOf(file).replace(/_defconfig$/, '');
    for (const target of this.targetsIn(folder)) {
      if (fileStems(target).flat().includes(stem))
        yield this.forTarget(target, { shields: [], snippets: [] }, 'file-name', 'sure');
    }
  }

  private *forShieldFile(file: string, shields: readonly Shield[]): Generator<Candidate, void> {
    const [owner] = [stemOf(file), path.basename(path.dirname(file))].flatMap((wanted) =>
      shields.filter(({ name }) => name === wanted),
    );
    const isMain = owner?.name === stemOf(file);
    if (!isMain) {
      for (const { target } of targetsNamedBy(this.project, file)) {
        for (const { name } of owner ? [owner] : shields)
          yield this.forTarget(target, { shields: [name] }, 'file-name', 'likely');
      }
      return;
    }
    const options = { shields: [...(this.picked.shields ?? []).filter((name) => name !== owner.name), owner.name] };
    yield* this.withKnownBoard(options, 'guess');
    for (const sibling of this.project.files.walk(path.join(owner.folder, 'boards'), /\.overlay$/)) {
      for (const { target } of targetsNamedBy(this.project, sibling).slice(0, 1))
        yield this.forTarget(target, options, 'labels', 'guess');
    }
    for (const root of this.project.roots('board')) {
      for (const folder of this.search.foldersWithLabelsFor(owner, path.join(root, 'boards'))) {
        for (const target of this.targetsIn(folder).slice(0, 2))
          yield this.forTarget(target, options, 'labels', 'guess');
      }
    }
  }

  private *forSnippetFile(file: string, snippet: Snippet): Generator<Candidate, void> {
    const options = { snippets: [snippet.name] };
    yield* this.withKnownBoard(options, 'guess');
    const isForEveryBoard = filesOf([snippet], undefined, path.extname(file)).includes(file);
    for (const target of this.project.boards.all().flatMap(targetsOf)) {
      const overlays = filesOf([snippet], target, path.extname(file));
      if (overlays.includes(file) && (!isForEveryBoard || overlays.length > 1))
        yield this.forTarget(target, options, 'file-name', 'guess');
    }
  }

  private *forApplicationFile(file: string): Generator<Candidate, void> {
    const named = targetsNamedBy(this.project, file);
    const isForSoc = path.basename(path.dirname(file)) === 'socs';
    const isFragment = kindOf(file) === 'fragment';
    const isDefault = (isFragment ? /^prj(_|$)/ : /^app(_|$)/).test(stemOf(file));
    const guest = asGuest(file, this.picked);
    const fileSuffix = isDefault && named.length === 0 ? /_(.+)/.exec(stemOf(file))?.[1] : named[0]?.rest;

    for (const { target } of named) if (!isForSoc && !fileSuffix) yield this.forTarget(target, {}, 'file-name', 'sure');
    for (const target of targetsNamedByFolders(this.project, file))
      yield this.forTarget(target, { fileSuffix }, 'file-name', 'sure');
    yield* this.withKnownBoard({ fileSuffix }, 'sure');
    const ownBuilds = this.ownBuilds();
    // A scenario that happens to list the main file says no more about it than the others do.
    for (const { options } of isDefault && !fileSuffix ? [] : ownBuilds) {
      const isListed = [options.overlays, options.conf, options.extraOverlays, options.extraConf].flat().includes(file);
      const addsToBoard = named.length > 0 && Boolean(options.shields?.length || options.snippets?.length);
      if (isListed || addsToBoard || (fileSuffix && options.fileSuffix === fileSuffix))
        yield this.candidate(options, 'application', 'likely');
    }
    // CMakeLists.txt may add the file for some boards only.
    const mayBeAdded = !isDefault && FILE_VARIABLES.some((name) => this.project.isSetByCmake(name));
    for (const { options, origin } of mayBeAdded ? ownBuilds.slice(0, MOST_BUILDS_ASKED) : [])
      yield this.candidate(options, origin, 'likely');
    yield* this.throughIncluders(file, [this.nearFolder(file)]);
    for (const { target } of named) {
      if (!isForSoc) yield this.forTarget(target, guest, 'file-name', fileSuffix ? 'likely' : 'sure');
      yield this.forTarget(target, { fileSuffix }, 'file-name', 'likely');
    }
    if (named.length > 0) return;
    for (const { options, origin } of isDefault ? ownBuilds : [])
      yield this.candidate(overridden(options, { fileSuffix }), origin, 'likely');
    if (isDefault && isFragment && !fileSuffix) yield* this.throughStrayOverlays();
    const forced = isDefault && !isFragment ? { overlays: [file], guest: file } : guest;
    // A file in boards/ may be named for a board that we could not find, and one outside any application for anything.
    const isStray = path.basename(path.dirname(file)) === 'boards' || this.project.application === undefined;
    yield* this.withKnownBoard(forced, isStray ? 'guess' : 'sure');
    yield* this.onBoardsMeantBy(file);
    if (boardsNamedBy(this.project, file).length > 0) return;
    for (const [index, { options, origin }] of ownBuilds.entries()) {
      const isFirst = index === ownBuilds.findIndex((each) => each.options.board === options.board);
      if (isFirst) yield this.candidate({ board: options.board, ...forced }, origin, 'guess');
    }
  }

  private *forSubbuildFile(file: string): Generator<Candidate, void> {
    const { image } = this.project;
    const named = image ? targetsNamedBy(this.project, file) : [];
    const stems = image ? [image.name, 'prj', 'app'] : ['sysbuild'];
    const stem = stems.find((each) => stemOf(file).startsWith(`${each}_`));
    const fileSuffix = named[0]?.rest ?? (stem && stemOf(file).slice(stem.length + 1));
    for (const options of [{ fileSuffix }, asGuest(file, this.picked)]) {
      for (const { target } of named) yield this.forTarget(target, options, 'file-name', 'sure');
      if (named.length > 0) continue;
      if (image?.board !== undefined)
        yield this.candidate({ ...options, board: image.board }, image.child ? 'file-name' : 'sysbuild', 'sure');
      if (!this.hasMainBoard) continue;
      yield* this.withKnownBoard(options, 'sure');
      for (const own of this.ownBuilds())
        yield this.candidate({ ...options, board: own.options.board }, own.origin, 'likely');
    }
  }

  private targetsIn(folder: string): Target[] {
    return this.project.boards.inFolder(folder).flatMap(targetsOf);
  }

  private *asGuestOn(boards: readonly Board[], file: string): Generator<Candidate, void> {
    for (const target of boards.flatMap(targetsOf))
      yield this.forTarget(target, asGuest(file, this.picked), 'file-name', 'guess');
  }

  /** Gives the build on the board that the user picked, or else on each of the project's usual boards. */
  private *withKnownBoard(options: BuildOptions, trustInDefault: Candidate['trust']): Generator<Candidate, void> {
    if (this.picked.board !== undefined) yield this.candidate(options, 'picked', 'sure');
    for (const { board, origin } of this.picked.board === undefined ? this.project.usualBoards() : [])
      yield this.candidate({ ...options, board }, origin, trustInDefault);
  }

  private forTarget(target: Target, options: BuildOptions, origin: BoardOrigin, trust: Candidate['trust']): Candidate {
    return this.candidate({ ...options, board: targetName(target) }, origin, trust);
  }

  /** Shields and snippets that were picked for one board are not put on another. */
  private candidate(options: BuildOptions, origin: BoardOrigin, trust: Candidate['trust']): Candidate {
    const isOtherBoard = this.picked.board !== undefined && origin !== 'picked';
    const base = isOtherBoard ? { ...this.picked, shields: undefined, snippets: undefined } : this.picked;
    const definitions = { ...options.definitions, ...base.definitions };
    return { options: { ...overridden(base, options), definitions }, origin, trust };
  }
}
