import path from 'node:path';
import type { FileHost } from '../text/file-host';
import { lazy } from '../text/memo';
import type { Board, Revisions } from './boards';
import { commandsIn } from './cmake-commands';

const DEFCONFIG = /^(.+)_defconfig$/;
const KEYWORD = /^(FORMAT|DEFAULT_REVISION|HIGHEST_REVISION|VALID_REVISIONS|EXACT|OPTIONAL)$/;
/** As a file's name spells a revision. */
const FORMATS = new Map([
  ['letter', /^[A-Z]$/],
  ['number', /^\d+$/],
  ['major.minor.patch', /^\d+_\d+_\d+$/],
]);

/** The boards of Zephyr 3.6 and earlier: each `boards/<arch>/<folder>/<name>_defconfig` is one. */
export class FirstModelBoards {
  private readonly folders = lazy(() => {
    const below = (folder: string): string[] => this.files.list(folder).map(({ name }) => path.join(folder, name));
    const all = this.roots.flatMap((root) => below(path.join(root, 'boards'))).flatMap(below);
    const found = all.flatMap((folder) => this.namesIn(folder).map((name) => [name, folder] as const));
    // The first root that has a name wins.
    return new Map([...found, ...found.toReversed()]);
  });

  constructor(
    private readonly files: FileHost,
    private readonly roots: readonly string[],
  ) {}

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

  /** `revision.cmake` is read, not run. Where it has code of its own, or is absent, any revision is taken as it is given. */
  private revisionsOf(board: string, folder: string): Revisions {
    const commands = [...commandsIn(this.files.read(path.join(folder, 'revision.cmake'))?.text ?? '')];
    const spelt = (extension: RegExp): string[] =>
      this.files
        .list(folder)
        .filter(({ name }) => name.startsWith(`${board}_`) && extension.test(name))
        .map(({ name }) => name.slice(board.length + 1).replace(extension, ''));
    const dotted = (names: readonly string[]): string[] => [...new Set(names.map((name) => name.replaceAll('_', '.')))];

    const check = commands.find(({ name }) => name === 'board_check_revision');
    const options = optionsIn(check?.args ?? []);
    const format = options.get('FORMAT')?.[0]?.toLowerCase() ?? '';
    const shape = FORMATS.get(format);
    if (shape) {
      return {
        format,
        names: options.get('VALID_REVISIONS') ?? dotted(spelt(/\.conf$/).filter((name) => shape.test(name))),
        default: options.get('DEFAULT_REVISION')?.[0],
        isExact: options.has('EXACT'),
        isOptional: options.has('OPTIONAL'),
      };
    }
    const fallback = commands.find(({ name, args }) => name === 'set' && args[0] === 'BOARD_REVISION')?.args[1];
    const siblings = this.namesIn(folder).filter((name) => name.length > board.length);
    const isRevision = (rest: string): boolean =>
      commands.length > 0
        ? !siblings.some((name) => `${board}_${rest}`.startsWith(name))
        : [...FORMATS.values()].some((each) => each.test(rest));
    return {
      format: 'any',
      names: dotted(spelt(/\.(conf|overlay)$/).filter(isRevision)),
      default: fallback?.includes('$') ? undefined : fallback,
      isExact: false,
      isOptional: true,
    };
  }
}

function optionsIn(args: readonly string[]): Map<string, string[]> {
  const options = new Map<string, string[]>();
  let values: string[] = [];
  for (const word of args) {
    if (KEYWORD.test(word)) options.set(word, (values = []));
    else values.push(word);
  }
  return options;
}
