import path from 'node:path';
import type { FileHost } from '../text/file-host';
import { ROOT_KINDS, type RootKind } from './modules';
import type { BuildOptions } from './plan';

/** Something that changes the build in a way that the plan does not follow. */
export interface Unread {
  /** Such as "line 3 of CMakeLists.txt". */
  readonly what: string;
  /** Otherwise it can only give other values to the symbols that we know. */
  readonly mayDefineSymbols: boolean;
  readonly mayChangeDevicetree: boolean;
}

/** What CMake's variables tell Zephyr, whether `CMakeLists.txt` or a build folder has them. Paths are absolute. */
export interface CmakeSettings {
  readonly zephyrBase: string | undefined;
  /** `ZEPHYR_MODULES`, which takes the place of west's projects. */
  readonly onlyModules: readonly string[] | undefined;
  readonly modules: readonly string[];
  readonly roots: ReadonlyMap<RootKind, readonly string[]>;
  readonly kconfigRoot: string | undefined;
  readonly options: BuildOptions;
  readonly unread: readonly Unread[];
}

const rootVariable = (kind: RootKind): string => `${kind.toUpperCase()}_ROOT`;
const MODULE_VARIABLES = ['EXTRA_ZEPHYR_MODULES', 'ZEPHYR_EXTRA_MODULES'];
/** Those that say where things are searched for. */
export const SEARCH_VARIABLES = ['ZEPHYR_MODULES', ...MODULE_VARIABLES, ...ROOT_KINDS.map(rootVariable)];
export const FRAGMENT_VARIABLES = ['CONF_FILE', 'OVERLAY_CONFIG', 'EXTRA_CONF_FILE'];
export const OVERLAY_VARIABLES = ['DTC_OVERLAY_FILE', 'EXTRA_DTC_OVERLAY_FILE'];
export const HARDWARE_VARIABLES = ['SHIELD', 'SNIPPET', 'FILE_SUFFIX', 'APPLICATION_CONFIG_DIR', 'DTS_EXTRA_CPPFLAGS'];

/** Reads CMake's lists as Zephyr does. A variable that is empty counts as unset. */
export class Variables {
  constructor(
    private readonly files: FileHost,
    private readonly application: string,
    private readonly valueOf: (name: string) => string | undefined,
  ) {}

  settings(unread: readonly Unread[]): CmakeSettings {
    return {
      zephyrBase: this.folders('ZEPHYR_BASE')?.[0],
      onlyModules: this.folders('ZEPHYR_MODULES'),
      modules: MODULE_VARIABLES.flatMap((name) => this.folders(name) ?? []),
      roots: new Map(ROOT_KINDS.map((kind) => [kind, this.folders(rootVariable(kind)) ?? []])),
      kconfigRoot: this.folders('KCONFIG_ROOT')?.[0],
      options: {
        board: this.words('BOARD')?.[0],
        shields: this.words('SHIELD'),
        snippets: this.words('SNIPPET'),
        fileSuffix: this.words('FILE_SUFFIX')?.[0],
        configFolder: this.configFolder(),
        overlays: this.filesIn('DTC_OVERLAY_FILE'),
        conf: this.filesIn('CONF_FILE'),
        extraOverlays: this.filesIn('EXTRA_DTC_OVERLAY_FILE'),
        extraConf: ['EXTRA_CONF_FILE', 'OVERLAY_CONFIG'].flatMap((name) => this.filesIn(name) ?? []),
        preprocessorFlags: this.words('DTS_EXTRA_CPPFLAGS'),
        toolchain: this.words('ZEPHYR_TOOLCHAIN_VARIANT')?.[0],
      },
      unread,
    };
  }

  /** Spaces part files too, unless they are in the name of one that exists. */
  filesIn(name: string): string[] | undefined {
    const base = (FRAGMENT_VARIABLES.includes(name) ? this.configFolder() : undefined) ?? this.application;
    return this.items(name)?.flatMap((item) => {
      const parts = this.files.isFile(this.resolved(base, item)) ? [item] : item.split(/\s+/).filter(Boolean);
      return parts.map((part) => this.resolved(base, part));
    });
  }

  private configFolder(): string | undefined {
    return this.folders('APPLICATION_CONFIG_DIR')?.find((folder) => folder !== this.application);
  }

  private folders(name: string): string[] | undefined {
    return this.items(name)?.map((item) => this.resolved(this.application, item));
  }

  private words(name: string): string[] | undefined {
    return this.valueOf(name)?.match(/[^\s;]+/g) ?? undefined;
  }

  private items(name: string): string[] | undefined {
    return this.valueOf(name)?.match(/[^;]+/g) ?? undefined;
  }

  private resolved(base: string, written: string): string {
    return path.resolve(base, written.replaceAll('\\', '/'));
  }
}
