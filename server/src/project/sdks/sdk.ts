/** The one seam for what is particular to an SDK that builds on Zephyr. Whatever its own CMake states is evaluated instead. */
import type { FileHost } from '../../text/file-host';
import type { OptionValue } from '../configure/options';
import type { Image, StartedImage } from '../image';
import type { Plan } from '../plan';
import type { Project } from '../project';
import type { Workspace } from '../workspace';
import type { Firmware } from './firmware';
import type { LayoutTool } from './layout';

export interface WorkspaceFinder {
  /** The one that a folder is in, whatever `ZEPHYR_BASE` says. */
  around(folder: string): Workspace;
  ofEnvironment(folder: string): Workspace;
  /** One with no Zephyr and no modules. */
  none(): Workspace;
}

/** Each member is asked of every SDK, and one that is not in the workspace answers undefined. */
export interface Sdk {
  /** The firmware whose settings are in this folder, or in one above it. */
  firmwareAt?(files: FileHost, folder: string, finder: WorkspaceFinder): Firmware | undefined;
  /** Whether its `west build` uses sysbuild when nobody says otherwise. */
  prefersSysbuild?(project: Project): boolean | undefined;
  /** The image that a file of the application is for, where the SDK's own CMake builds images without sysbuild. */
  imageOf?(project: Project, file: string): Image | undefined;
  /** The application's files that those images read in this build. */
  imageFiles?(project: Project, plan: Plan, option: OptionValue): string[] | undefined;
  /** The application's files that look as if the SDK took them. */
  strayFiles?(project: Project, plan: Plan): StrayFile[] | undefined;
  /** For an option that only works on another core of this build's chip: that core, and the file that configures it. */
  otherCoreFor?(
    name: string,
    project: Project,
    plan: Plan,
    option: OptionValue,
    started: readonly StartedImage[],
  ): OtherCore | undefined;
  readonly layoutTool?: LayoutTool;
}

export interface StrayFile {
  readonly file: string;
  /** Why the SDK passes over it, and then the cure, as sentences that can follow a colon. */
  readonly why: string;
}

export interface OtherCore {
  /** A sentence without its full stop, such as "the Bluetooth controller runs on the network core". */
  readonly why: string;
  /** It may not exist yet. Absent when the application does not build that core's image. */
  readonly file: string | undefined;
}
