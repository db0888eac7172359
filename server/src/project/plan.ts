/** Describes what a user asks of a build, and the plan that is made from that. */
import { isWithin } from '../text/paths';
import { kindOf } from './file-kind';
import type { Unread } from './unread';
import type { Zephyr } from './zephyr';

/** These are CMake's `-D` arguments, by name. */
export type Definitions = Readonly<Record<string, string>>;

/** This is what a person would give to `west build`. Paths are absolute. */
export interface BuildOptions {
  readonly board?: string;
  readonly shields?: readonly string[];
  readonly snippets?: readonly string[];
  readonly fileSuffix?: string;
  /** These take the place of the overlays that Zephyr would find, as `DTC_OVERLAY_FILE` does. */
  readonly overlays?: readonly string[];
  /** These take the place of the fragments, as `CONF_FILE` does. */
  readonly conf?: readonly string[];
  /** Zephyr looks for overlays and fragments here, as with `APPLICATION_CONFIG_DIR`. */
  readonly configFolder?: string;
  readonly extraOverlays?: readonly string[];
  readonly extraConf?: readonly string[];
  readonly bindings?: readonly string[];
  readonly includes?: readonly string[];
  /** The options above win over these. `BOARD` among them only says that `board` is spelt as the user typed it. */
  readonly definitions?: Definitions;
  /** The guest is one of the files above that nobody asked for. It was put in only so that it can be checked. */
  readonly guest?: string;
  /** With `as-west`, sysbuild is used where a plain `west build` would use it. When unset, the application's files count too. */
  readonly sysbuild?: boolean | 'as-west';
  /** A run of sysbuild hands this to the image. It takes the place of every option above that CMake would get. */
  readonly handed?: Handover;
}

/** A build's CMake is started with this: by west, by sysbuild, or by the application that has it as a child image. */
export interface Handover {
  readonly definitions: Definitions;
  /** These may add to the definitions, and could not be followed. */
  readonly unread: readonly Unread[];
  readonly sysbuild?: SysbuildUse;
}

export interface SysbuildUse {
  /** This is the name of the image that a plan builds. The main one has that of the application's folder. */
  readonly image: string;
  /** This is what sysbuild itself is given. */
  readonly options: BuildOptions;
}

/** An option that is `undefined` overrides nothing. */
export function overridden(base: BuildOptions, options: BuildOptions): BuildOptions {
  return { ...base, ...Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined)) };
}

/** Returns the options that add a file to a build as its guest, after the extra files of `picked`. */
export function asGuest(file: string, picked: BuildOptions = {}): BuildOptions {
  const option = kindOf(file) === 'fragment' ? 'extraConf' : 'extraOverlays';
  return { [option]: [...(picked[option] ?? []), file], guest: file };
}

export interface Input {
  readonly file: string;
  /** `vendor` is for an extra file that CMake takes from a vendor's folder. */
  readonly role: 'board' | 'shield' | 'application' | 'snippet' | 'extra' | 'vendor';
}

export function asInputs(role: Input['role'], files: readonly string[]): Input[] {
  return files.map((file) => ({ file, role }));
}

/** Returns the devicetree inputs and the fragments, without the files that they include. */
export function inputFiles(plan: Plan | undefined): string[] {
  return (plan ? [...plan.inputs, ...plan.fragments] : []).map(({ file }) => file);
}

/** This is what the rules need to know of a firmware that the application only configures. */
export interface FirmwareFacts {
  /** When the firmware is not on disk, this note says how to get it. */
  readonly absence?: string;
  /** These are the modules that the application asks for, and that the workspace lacks. */
  readonly absentModules: readonly string[];
  /** Its own compatibles start with this. */
  readonly compatiblePrefix: string;
  /** These are the options that tell apart the targets which share a fragment, such as the halves of a split keyboard. */
  readonly roleSymbols: readonly string[];
}

/** This is everything that decides a build, as plain data. */
export interface Plan {
  /** The rules of dtc, dt-schema and the kernel's Kconfig apply, and none of Zephyr's. */
  readonly isLinux?: boolean;
  /** This is the root of the kernel tree, or U-Boot's `dts/upstream`. A file outside any may have none. */
  readonly kernel?: string;
  /** This is the folder below `arch` that Linux's Kconfig is read for. */
  readonly architecture?: string;
  /** This is the one file in `vendorFolders` that is the user's. In a kernel tree, that is whichever was opened. */
  readonly ownFile?: string;
  readonly zephyr?: Zephyr;
  /** This is the folder that paths are shown relative to. */
  readonly top: string | undefined;
  readonly application?: string;
  readonly firmware?: FirmwareFacts;
  /** This is the sysbuild image that is built in the application's place. */
  readonly image?: string;
  /** Each image of a sysbuild has this, the main one too. */
  readonly sysbuild?: SysbuildUse;
  /** It is sysbuild's own Kconfig, whose symbols start with `SB_CONFIG_`. That has no devicetree. */
  readonly isSysbuild: boolean;
  /** This is the target in full, such as `nrf9160dk@0.14.0/nrf9160/ns`. */
  readonly board: string | undefined;
  readonly shields: readonly string[];
  readonly snippets: readonly string[];
  readonly fileSuffix?: string;
  /** This is where the application's overlays and fragments are looked for. */
  readonly configFolder?: string;
  /** These are the extensions of the application's files that Zephyr picks by name, since nobody has listed them. */
  readonly searchesFor: readonly string[];
  /** This is a file that the real build would not read, and that is here to be checked. */
  readonly guest?: string;
  /** These are the devicetree files, in the order in which they are applied. */
  readonly inputs: readonly Input[];
  /** These are the Kconfig fragments, in the order in which they are merged. */
  readonly fragments: readonly Input[];
  /** CMake starts with these, and the rest of what it settles follows from them. Linux has none. */
  readonly definitions?: Definitions;
  /** The preprocessor starts with these macros. */
  readonly defines: readonly string[];
  readonly includePaths: readonly string[];
  readonly bindingPaths: readonly string[];
  /** There is no SDK, so our starter bindings stand in. */
  readonly usesStarterBindings: boolean;
  readonly vendorFolders: readonly string[];
  readonly absentProjects: readonly string[];
  /** This is the build folder that has supplied options. */
  readonly buildFolder?: string;
  /** The host's toolchain was asked for with a board that it cannot build, as is done to configure without one. */
  readonly hasStandInToolchain?: boolean;
  readonly unread: readonly Unread[];
}

/** Whose tools read a build. A file of an unknown dialect is held only to what both Zephyr and Linux refuse. */
export type Dialect = 'zephyr' | 'linux' | 'unknown';

export function dialectOf({ isLinux, board, zephyr, inputs }: Plan): Dialect {
  if (isLinux) return 'linux';
  return board !== undefined || (zephyr && !inputs[0]?.file.endsWith('.dtso')) ? 'zephyr' : 'unknown';
}

/** The options name something that does not exist. The message is for the user. */
export class PlanError extends Error {}

/** Returns the result, or else the `PlanError` that refused it. */
export function orRefusal<Result>(compute: () => Result): Result | PlanError {
  try {
    return compute();
  } catch (error) {
    if (error instanceof PlanError) return error;
    throw error;
  }
}

export function unlessRefused<Result>(compute: () => Result): Result | undefined {
  const result = orRefusal(compute);
  return result instanceof PlanError ? undefined : result;
}

/** Returns the message of the `PlanError` that is thrown, if one is. */
export function refusalOf(compute: () => unknown): string | undefined {
  const result = orRefusal(compute);
  return result instanceof PlanError ? result.message : undefined;
}

/** An application is the user's wherever it stands, as Zephyr's samples are when one is being built. */
export function isVendorFile(plan: Plan, file: string): boolean {
  // The folders on the way to it count too, so that a rename looks there for other boards that include it.
  if (plan.ownFile !== undefined && isWithin(plan.ownFile, file)) return false;
  if ([...plan.inputs, ...plan.fragments].some((input) => input.file === file && input.role === 'extra')) return false;
  return isInVendorFolder(plan, file);
}

/** Says whether the firmware handles such a node itself. It copes with one that is off, or that refers to a disabled node. */
export function isFirmwares({ firmware }: Plan, compatibles: readonly string[]): boolean {
  return !!firmware && compatibles.some((each) => each.startsWith(firmware.compatiblePrefix));
}

/** Inside the application only the folders below it count, as when it holds its own workspace. */
export function isInVendorFolder(
  { application, vendorFolders }: Pick<Plan, 'application' | 'vendorFolders'>,
  file: string,
): boolean {
  const isInside = application !== undefined && isWithin(file, application);
  return vendorFolders.some((folder) => isWithin(file, folder) && !(isInside && isWithin(application, folder)));
}
