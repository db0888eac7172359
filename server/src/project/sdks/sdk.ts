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
  /** Returns the workspace that a folder is in, whatever `ZEPHYR_BASE` says. */
  around(folder: string): Workspace;
  ofEnvironment(folder: string): Workspace;
  /** Returns a workspace with no Zephyr and no modules. */
  none(): Workspace;
}

/** Each member is asked of every SDK, and one that is not in the workspace answers undefined. */
export interface Sdk {
  /** Returns the firmware whose settings are in this folder, or in one above it. */
  firmwareAt?(files: FileHost, folder: string, finder: WorkspaceFinder): Firmware | undefined;
  /** Says whether its `west build` uses sysbuild when nobody says otherwise. */
  prefersSysbuild?(project: Project): boolean | undefined;
  /** Returns the image that a file of the application is for, where the SDK's own CMake builds images without sysbuild. */
  imageOf?(project: Project, file: string): Image | undefined;
  /** Returns the application's files that those images read in this build. */
  imageFiles?(project: Project, plan: Plan, option: OptionValue): string[] | undefined;
  /** Returns the application's files that look as if the SDK took them. */
  strayFiles?(project: Project, plan: Plan): StrayFile[] | undefined;
  /** For an option that only works on another core of the chip, this returns that core and the file that configures it. */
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
  /** This is why the SDK passes over it, and then the cure, as sentences that can follow a colon. */
  readonly why: string;
}

export interface OtherCore {
  /** This is a sentence without its full stop, such as "the Bluetooth controller runs on the network core". */
  readonly why: string;
  /** The file may not exist yet. It is undefined when the application does not build that core's image. */
  readonly file: string | undefined;
}
