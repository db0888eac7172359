import path from 'node:path';
import { itemsIn, scalarIn, textIn, valueAt, type Yaml } from '../syntax/yaml';
import type { FileHost } from '../text/file-host';
import { lazy, memo } from '../text/memo';
import { NameIndex, searchOfNames, type IndexedFile } from './name-index';
import { readYaml } from './yaml-file';

export interface Board {
  readonly name: string;
  readonly fullName: string | undefined;
  /** Its own, then those that extend it. */
  readonly folders: readonly string[];
  readonly socs: readonly string[];
  /** Each one makes a target: `nrf5340/cpuapp/ns`. */
  readonly qualifiers: readonly string[];
  readonly revisions: Revisions | undefined;
  /** Only a board of the first hardware model states one. */
  readonly architecture?: string;
}

export interface Revisions {
  readonly format: string;
  readonly names: readonly string[];
  readonly default: string | undefined;
  readonly isExact: boolean;
  /** The board can be built with no revision at all. */
  readonly isOptional?: boolean;
}

/** The boards of the first hardware model, which have no `board.yml`. */
export interface OlderBoards {
  readonly names: readonly string[];
  namesIn(folder: string): string[];
  read(name: string): Board | undefined;
}

/** The file that marks a board's folder, in either hardware model. */
export const BOARD_FILE = /^(board\.yml|Kconfig\.board)$/;

export function isBoardFolder(files: FileHost, folder: string): boolean {
  return ['board.yml', 'Kconfig.board'].some((name) => files.isFile(path.join(folder, name)));
}

const BOARD_YML = /^board\.yml$/;

const entriesOf = (root: Yaml | undefined): Yaml[] => [...itemsIn(root, 'board'), ...itemsIn(root, 'boards')];
const namesIn = (node: Yaml | undefined, key: string): string[] =>
  itemsIn(node, key).flatMap((item) => textIn(item, 'name') ?? []);

/** The boards of Zephyr's second hardware model, from `board.yml` and `soc.yml`, and any of the first that it is given. */
export class BoardCatalog {
  private readonly folders: readonly string[];
  private readonly ofZephyr: string | undefined;
  private readonly boardFiles: () => NameIndex;
  private readonly socFiles: () => NameIndex;
  private readonly boards = new Map<string, Board | undefined>();

  private readonly vendorsByFolder = lazy(() => {
    const vendors = new Map<string, string>();
    for (const vendor of this.ofZephyr === undefined ? [] : this.files.subfolders(this.ofZephyr)) {
      for (const name of this.files.subfolders(`${this.ofZephyr}${path.sep}${vendor}`)) vendors.set(name, vendor);
    }
    return vendors;
  });

  /** A guess is checked against every `board.yml`, and the second thread can read those meanwhile. */
  private readonly prepareCheck = lazy(() => {
    if (this.ofZephyr !== undefined) this.files.searchAhead(searchOfNames(this.ofZephyr, BOARD_YML));
  });

  constructor(
    private readonly files: FileHost,
    boardRoots: readonly string[],
    socRoots: readonly string[],
    zephyrBase: string | undefined,
    private readonly firstModel?: OlderBoards,
  ) {
    this.folders = boardRoots.map((root) => path.join(root, 'boards'));
    this.ofZephyr = zephyrBase && path.join(zephyrBase, 'boards');
    this.boardFiles = lazy(() => new NameIndex(files, this.folders, BOARD_YML));
    const socFolders = socRoots.map((root) => path.join(root, 'soc'));
    this.socFiles = lazy(() => new NameIndex(files, socFolders, /^soc\.yml$/));
  }

  named(name: string): Board | undefined {
    const exact = (): Board | undefined => this.read(name, this.boardFiles()) ?? this.firstModel?.read(name);
    return memo(this.boards, name, () => this.files.guesses.answer(() => this.inOwnFolder(name), exact));
  }

  /** Most of Zephyr's boards are in a folder of their name, and can be found without reading all the others. */
  hasOwnFolder(name: string): boolean {
    return this.vendorsByFolder().has(name);
  }

  all(): Board[] {
    return this.definedIn(
      this.boardFiles()
        .all()
        .map(({ root }) => root),
      this.firstModel?.names,
    );
  }

  inFolder(folder: string): Board[] {
    return this.definedIn([readYaml(this.files, path.join(folder, 'board.yml'))], this.firstModel?.namesIn(folder));
  }

  folderOfSoc(soc: string): string | undefined {
    // Another root may extend the SoC.
    const files = this.socFiles().mentioning(soc);
    return (files.find((file) => socsIn(file).some((each) => textIn(each, 'name') === soc)) ?? files[0])?.folder;
  }

  withSoc(soc: string): Board[] {
    return this.definedIn(
      this.boardFiles()
        .mentioning(soc)
        .map(({ root }) => root),
    ).filter(({ socs }) => socs.includes(soc));
  }

  private definedIn(roots: readonly (Yaml | undefined)[], others: readonly string[] = []): Board[] {
    const names = roots.flatMap(entriesOf).flatMap((entry) => textIn(entry, 'name') ?? textIn(entry, 'extend') ?? []);
    return [...new Set([...names, ...others])].flatMap((name) => this.named(name) ?? []);
  }

  private inOwnFolder(name: string): Board | undefined {
    if (!this.hasOwnFolder(name)) return undefined;
    this.prepareCheck();
    const vendor = this.vendorsByFolder().get(name) ?? '';
    const folders = this.folders.map((folder) => (folder === this.ofZephyr ? path.join(folder, vendor, name) : folder));
    return this.read(name, new NameIndex(this.files, folders, BOARD_YML));
  }

  private read(name: string, index: NameIndex): Board | undefined {
    const entries = index
      .mentioning(name)
      .flatMap(({ folder, root }) => entriesOf(root).map((entry) => ({ folder, entry })));
    const own = entries.find(({ entry }) => textIn(entry, 'name') === name);
    if (!own) return undefined;
    const extensions = entries.filter(({ entry }) => textIn(entry, 'extend') === name);
    const addedVariants = extensions.flatMap(({ entry }) => itemsIn(entry, 'variants'));
    return {
      name,
      fullName: textIn(own.entry, 'full_name'),
      folders: [own, ...extensions].map(({ folder }) => folder),
      socs: namesIn(own.entry, 'socs'),
      qualifiers: [
        ...itemsIn(own.entry, 'socs').flatMap((soc) => this.qualifiersOf(soc)),
        ...itemsIn(own.entry, 'variants').flatMap((variant) => withVariant([], variant)),
        ...addedVariants.flatMap((variant) => withVariant([textIn(variant, 'qualifier') ?? ''], variant)),
      ],
      revisions: readRevisions(valueAt(own.entry, 'revision')),
    };
  }

  private qualifiersOf(soc: Yaml): string[] {
    const name = textIn(soc, 'name') ?? '';
    const clusters = this.socFiles()
      .mentioning(name)
      .flatMap((file) => clustersIn(file, name));
    const variants = itemsIn(soc, 'variants');
    if (clusters.length === 0) return [name, ...variants.flatMap((variant) => withVariant([name], variant))];
    return [...new Set(clusters)].flatMap((cluster) => [
      `${name}/${cluster}`,
      ...variants
        .filter((each) => textIn(each, 'cpucluster') === cluster)
        .flatMap((each) => withVariant([name, cluster], each)),
    ]);
  }
}

function withVariant(parents: readonly string[], variant: Yaml): string[] {
  const own = [...parents, textIn(variant, 'name') ?? ''];
  return [own.join('/'), ...itemsIn(variant, 'variants').flatMap((inner) => withVariant(own, inner))];
}

function socsIn({ root }: IndexedFile): Yaml[] {
  const families = [root, ...itemsIn(root, 'family')];
  const groups = [...families, ...families.flatMap((family) => itemsIn(family, 'series'))];
  return groups.flatMap((group) => itemsIn(group, 'socs'));
}

function clustersIn(file: IndexedFile, soc: string): string[] {
  return socsIn(file)
    .filter((each) => (textIn(each, 'name') ?? textIn(each, 'extend')) === soc)
    .flatMap((each) => namesIn(each, 'cpuclusters'));
}

function readRevisions(revision: Yaml | undefined): Revisions | undefined {
  const format = textIn(revision, 'format');
  if (format === undefined) return undefined;
  const isExact = scalarIn(revision, 'exact') === true;
  return { format, names: namesIn(revision, 'revisions'), default: textIn(revision, 'default'), isExact };
}
