/** Describes the programs that one `west build` makes beside the application, or in its place. */
import type { CachedOption } from './configure/options';
import type { Definitions } from './plan';
import type { Unread } from './unread';

/** One of the programs that sysbuild builds for an application. */
export interface Image {
  readonly name: string;
  /** Absent when it is not in the workspace, or when we cannot tell where it is. */
  readonly source: string | undefined;
  readonly hasMainBoard: boolean;
  /** Otherwise its own, where that is written out. */
  readonly board?: string;
  /** For one that an SDK's own CMake adds: what that hands to it for a build of the application, and what we cannot follow. */
  readonly ofSdk?: {
    readonly folder: string;
    readonly unread: readonly Unread[];
    handed(to: Definitions): Definitions;
  };
}

/** The part of a sysbuild that a file belongs to: sysbuild's own Kconfig, or an image. */
export type Subbuild = 'sysbuild' | Image;

/** An image as sysbuild would start it. */
export interface StartedImage {
  readonly name: string;
  /** Absent when it is not in the workspace. */
  readonly source: string | undefined;
  readonly isMain: boolean;
  /** It takes over another image's configuration, to be linked for a second slot. */
  readonly isVariant: boolean;
  /** What its CMake starts with, the board included. */
  readonly definitions: Definitions;
  /** Kconfig takes these after every fragment. */
  readonly forced: readonly CachedOption[];
  /** The options that it may force, to values that we cannot work out. */
  readonly unknownOptions: readonly string[];
  readonly unread: readonly Unread[];
}
