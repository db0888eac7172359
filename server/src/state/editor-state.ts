/** Holds all that a running server knows between two requests, and takes the changes that an editor makes to it. */
import { kindOf } from '../project/file-kind';
import type { Environment } from '../project/workspace';
import type { DiagnoseOptions } from '../rules/diagnose';
import type { FileHost } from '../text/file-host';
import { Anchors } from './anchors';
import { CompanionFiles, type CompanionKind } from './companion-files';
import { Diagnostics } from './diagnostics';
import { ImageChecks } from './image-checks';
import { KconfigLoader, type Listener } from './kconfig-loader';
import { LayoutBuilds } from './layout-builds';
import { OpenFiles } from './open-files';
import type { Setup } from './picks';
import { ProgramLoader } from './program-loader';

export class EditorState {
  readonly openFiles: OpenFiles;
  readonly companionFiles: CompanionFiles;
  readonly anchors: Anchors;
  readonly loader: KconfigLoader;
  readonly layoutBuilds: LayoutBuilds;
  readonly diagnostics: Diagnostics;
  readonly otherImages: ImageChecks;
  readonly programs: ProgramLoader;

  constructor(
    readonly files: FileHost,
    environment: Environment,
    bundledBindings: string,
    listener?: Listener,
  ) {
    this.openFiles = new OpenFiles(files, { environment, selections: {} }, bundledBindings);
    this.anchors = new Anchors(files, this.openFiles);
    this.companionFiles = new CompanionFiles(files, this.openFiles, this.anchors);
    this.loader = new KconfigLoader(this.openFiles, listener);
    this.layoutBuilds = new LayoutBuilds(this.openFiles, this.loader);
    this.diagnostics = new Diagnostics(this.openFiles, listener?.onFault);
    this.otherImages = new ImageChecks(files, this.openFiles, this.diagnostics, listener);
    this.programs = new ProgramLoader(this.openFiles, () => this.loader.recent, {
      onFault: (error) => listener?.onFault(error),
      onRead: () => listener?.onProgramRead?.(),
    });
  }

  /** Opens the file, unless it is open. */
  setText(file: string, text: string): void {
    const companion = this.companionKindOf(file);
    this.files.setBuffer(file, text);
    if (companion) {
      this.companionFiles.add(file, companion);
      return this.noteChange(file, companion);
    }
    if (!this.openFiles.has(file)) this.diagnostics.reset();
    this.openFiles.add(file);
    this.noteUse(file);
  }

  close(file: string): void {
    const companion = this.companionKindOf(file);
    this.files.closeBuffer(file);
    this.companionFiles.remove(file);
    if (companion) return this.noteChange(file, companion);
    this.openFiles.remove(file);
    this.diagnostics.reset();
  }

  /** The user has turned to a file, so its build is the one to keep ready, and to see drivers in. */
  noteUse(file: string): void {
    this.loader.noteUse(file);
    this.anchors.noteUse(file);
  }

  configure(setup: Partial<Setup>, severities?: DiagnoseOptions['severities']): void {
    this.openFiles.configure(setup);
    this.diagnostics.reset(severities);
  }

  private companionKindOf(file: string): CompanionKind | undefined {
    return kindOf(file) === undefined ? this.companionFiles.kindOf(file) : undefined;
  }

  /** A companion's file was opened, edited or closed. */
  private noteChange(file: string, kind: CompanionKind): void {
    // The builds of other open files report on a layout's file too.
    if (kind === 'layout') this.diagnostics.reset();
    const anchor = kind === 'c' ? this.anchors.inApplication(file) : undefined;
    if (anchor !== undefined) this.noteUse(anchor);
    if (kind === 'binding' && !this.openFiles.builds.followBindings()) this.files.generation++;
  }
}
