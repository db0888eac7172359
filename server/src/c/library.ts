/** Tells whether a build compiles one of Zephyr's functions, from the source that defines it and the conditions on that. */
import path from 'node:path';
import type { Build } from '../build/build';
import { optionValuesOf } from '../build/option-values';
import type { Configuration } from '../kconfig/configuration';
import type { OptionValue } from '../project/configure/options';
import { possibleFiles } from '../project/configure/possible-files';
import { memo } from '../text/memo';
import type { Span } from '../text/source';
import { declarationsIn, type Declaration } from './declarations';
import { computedMacros, optionsBehind } from './known-options';
import { Names } from './names';
import { Unit } from './unit';
import type { ZephyrHeaders } from './zephyr-headers';

/** A function that this build leaves out. */
export interface Absence {
  /** The linker would miss this name. */
  readonly symbol: string;
  readonly definition: Span;
  /** These options are off, and are named with their `CONFIG_`. The first is needed, or else any one would do. */
  readonly options: readonly string[];
}

/** A folder that may hold a function, and the top folder from which CMake comes to it. */
interface Home {
  readonly top: string;
  readonly within: string;
}

type Site = Declaration & { readonly file: string; readonly home: Home };

const isDefinition = ({ kind }: Declaration): boolean => kind === 'definition' || kind === 'mention';

const libraries = new WeakMap<Build, Library>();

export class Library {
  private readonly valueOf: OptionValue;
  private readonly generation: number;
  private readonly absences = new Map<string, Absence | undefined>();
  private readonly possible = new Map<string, ReadonlySet<string> | undefined>();

  private constructor(
    private readonly build: Build,
    private readonly configuration: Configuration,
  ) {
    this.valueOf = optionValuesOf(configuration);
    this.generation = build.project.files.generation;
  }

  static of(build: Build, configuration: Configuration): Library {
    const known = libraries.get(build);
    if (known?.configuration !== configuration || known.generation !== build.project.files.generation)
      libraries.delete(build);
    return memo(libraries, build, () => new Library(build, configuration));
  }

  /** Returns undefined when the function is there, is not Zephyr's, or may be either. */
  absenceOf(name: string, headers: ZephyrHeaders, depth = 0): Absence | undefined {
    const declared = headers.declarationsOf(name);
    const [first] = declared;
    if (!first || headers.mayDefine(name) || depth > 2) return undefined;
    // An inline function that has no other form needs what it calls. The header's guard is its only condition.
    if (declared.length === 1 && first.calls && first.depth <= 1)
      return first.calls.map((each) => this.absenceOf(each, headers, depth + 1)).find(Boolean);
    if (declared.some(({ kind }) => kind !== 'prototype' && kind !== 'system-call')) return undefined;
    const symbol = first.kind === 'system-call' ? `z_impl_${name}` : name;
    const isInline = symbol !== name && headers.declarationsOf(symbol).some(({ kind }) => kind !== 'prototype');
    if (isInline || headers.mayDefine(symbol)) return undefined;
    return memo(this.absences, symbol, () => this.search(symbol, this.homesOf(first.header)));
  }

  /** Returns the sources below a top folder, such as `drivers`, that Zephyr or a module may compile. */
  filesBelow(name: string): string[] {
    const homes = this.roots.map((root) => ({ top: path.join(root, name), within: path.join(root, name) }));
    return homes.flatMap((home) => [...(this.possibleIn(home) ?? [])].filter((file) => file.endsWith('.c')));
  }

  /** Zephyr comes first. An SDK's module may have its own form of a subsystem, in a folder of the same name. */
  private get roots(): string[] {
    const { workspace, modules } = this.build.project;
    return workspace.zephyr ? [workspace.zephyr.base, ...modules.map(({ folder }) => folder)] : [];
  }

  /** Zephyr's headers are laid out as its sources are. What POSIX's declare may come from the C library instead. */
  private homesOf(header: string): Home[] {
    const [, area = '', part = ''] = header.replace(/\.h$/, '').split('/');
    if (area === 'posix' || area === 'arch') return [];
    const folders =
      area === 'kernel'
        ? [['kernel']]
        : area === 'drivers'
          ? [
              ['drivers', part],
              ['subsys', part],
            ]
          : area === 'sys'
            ? [['kernel'], ['lib', 'os'], ['lib', 'utils'], ['lib', part], ['subsys', part], ['drivers', part]]
            : [
                ['subsys', area],
                ['lib', area],
                ['lib', 'utils'],
                ['drivers', area],
              ];
    return this.roots
      .flatMap((root) =>
        folders.map((each) => ({ top: path.join(root, each[0] ?? ''), within: path.join(root, ...each) })),
      )
      .filter(({ within }) => this.build.project.files.isFolder(within));
  }

  private search(symbol: string, homes: readonly Home[]): Absence | undefined {
    const { files } = this.build.project;
    const sites = homes.flatMap((home) =>
      files
        .walk(home.within, /\.c$/)
        .flatMap((file) =>
          (declarationsIn(files, file).functions.get(symbol) ?? []).map((each): Site => ({ ...each, file, home })),
        ),
    );
    const definitions = sites.filter(isDefinition);
    const isInModule = ({ home }: Site): boolean => path.dirname(home.top) !== this.roots[0];
    if (definitions.some(isInModule)) return undefined;
    const excluded = definitions.map((site) => this.exclusionOf(site));
    if (excluded.includes(undefined)) return undefined;
    const cures = definitions.map((site, index) => {
      const inFile = excluded[index] ?? [];
      return { site, options: site.kind === 'mention' ? [] : inFile.length > 0 ? inFile : this.optionsThatAdd(site) };
    });
    const site = cures.find(({ options }) => options.length > 0)?.site;
    if (!site || this.mayBeElsewhere(symbol, definitions)) return undefined;
    const source = files.readOrEmpty(site.file);
    const start = source.text.indexOf(symbol, site.offset);
    const options = [...new Set(cures.flatMap((each) => each.options))];
    return { symbol, definition: source.span(start, start + symbol.length), options };
  }

  /** A driver, the architecture, the chip, the board or the glue of a module may have its own form of a function. */
  private mayBeElsewhere(symbol: string, known: readonly Site[]): boolean {
    const { files } = this.build.project;
    const [base = ''] = this.roots;
    const ofHardware = this.configuration.model.defined
      .filter(({ name }) => /^(SOC|BOARD)_/.test(name) && this.valueOf(`CONFIG_${name}`) === 'y')
      .flatMap(({ entries }) => entries.map(({ span }) => path.dirname(span.source.path)))
      .filter((folder) => path.isAbsolute(folder) && path.dirname(folder) !== base && folder !== base);
    const ofZephyr = [path.join(base, 'modules'), path.join(base, 'arch', this.valueOf('CONFIG_ARCH') ?? '')];
    const candidates = [
      ...[...new Set([...ofHardware, ...ofZephyr])].flatMap((folder) => files.walk(folder, /\.c$/)),
      ...['drivers', 'subsys', 'lib'].flatMap((top) => this.filesBelow(top)),
    ];
    const defines = (file: string): boolean =>
      declarationsIn(files, file).functions.get(symbol)?.some(isDefinition) === true;
    return candidates.some((file) => defines(file) && !known.some((site) => site.file === file));
  }

  /** Returns the options of the `#if` that leaves a definition out, none if CMake does, and undefined if it may be compiled. */
  private exclusionOf({ file, home, depth, offset }: Site): string[] | undefined {
    const possible = this.possibleIn(home);
    if (possible && !possible.has(file)) return [];
    if (!possible || depth === 0) return undefined;
    const { configuration } = this;
    const { files, bound } = this.build.current();
    const setup = { files, names: Names.of(bound), configuration, includePaths: [] };
    const source = files.readOnce(file);
    const unit = source && new Unit(source, { ...setup, computed: computedMacros(configuration) });
    const passage = unit?.passages.find(({ stretch }) => stretch.start <= offset && offset < stretch.end);
    if (passage?.isCompiled !== false) return undefined;
    const tested = passage.excludedBy.flatMap(({ text }) => optionsBehind(text));
    const options = tested.filter((name) => [undefined, '0'].includes(this.valueOf(name) ?? undefined));
    const isEither = passage.excludedBy.some(({ text }) => text === '||');
    return options.length === 0 ? undefined : isEither ? options : options.slice(0, 1);
  }

  /** CMake is run again with the options that are off left open, and then with each in turn closed or turned on. */
  private optionsThatAdd({ file, home: { top } }: Site): string[] {
    const home = { top, within: path.dirname(file) };
    const isAdded = (valueOf: OptionValue): boolean =>
      possibleFiles(this.build.project, home, valueOf)?.has(file) === true;
    const off = new Set<string>();
    const open = (name: string): string | null => {
      const value = this.valueOf(name);
      if (value === undefined && this.configuration.model.find(name)) off.add(name);
      return value ?? null;
    };
    // A list of files that rests on an open option is unknown as a whole, and then only the last way tells.
    const isPossible = isAdded(open);
    const asked = [...off];
    const needed = asked.find((option) => isPossible && !isAdded((name) => (name === option ? undefined : open(name))));
    if (needed !== undefined) return [needed];
    return asked.filter((option) => isAdded((name) => (name === option ? 'y' : this.valueOf(name))));
  }

  private possibleIn(home: Home): ReadonlySet<string> | undefined {
    return memo(this.possible, home.within, () =>
      this.build.project.files.isFile(path.join(home.top, 'CMakeLists.txt'))
        ? possibleFiles(this.build.project, home, this.valueOf)
        : undefined,
    );
  }
}
