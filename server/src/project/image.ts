/**
 * An image is one of the programs that a single `west build` makes. It is found from the names of the application's
 * files, by an SDK's own CMake, or by a run of sysbuild. Each way ends in a `Handover`, from which it is planned.
 */
import type { CachedOption } from './configure/options';
import type { Definitions, Handover } from './plan';

export interface Image {
  readonly name: string;
  /** This is undefined when the program is not in the workspace, or when we cannot tell where it is. */
  readonly source: string | undefined;
  /** It is known to be built for the application's board, or for the one that follows from that. */
  readonly hasMainBoard: boolean;
  /** An image has a board of its own where a CMake file or a folder's name spells one out. */
  readonly board?: string;
  /** A child image is started by an SDK's own CMake, without sysbuild. Its files are in `folder`. */
  readonly child?: { readonly folder: string; handover(ofApplication: Definitions): Handover };
}

/** A subbuild is sysbuild's own configure step, or one image. */
export type Subbuild = 'sysbuild' | Image;

/** This is an image as a run of sysbuild starts it. Its definitions include its board. */
export interface StartedImage extends Pick<Image, 'name' | 'source'>, Handover {
  readonly isMain: boolean;
  /** It takes over another image's configuration, to be linked for a second slot. */
  readonly isVariant: boolean;
  /** Kconfig takes these after every fragment. */
  readonly forced: readonly CachedOption[];
  /** Sysbuild may force these options to values that we cannot work out. */
  readonly unknownOptions: readonly string[];
}
