import path from 'node:path';
import type { Connection, Diagnostic } from 'vscode-languageserver';
import type { LanguageService } from '../features/service';
import { memo } from '../text/memo';
import { DID_CHANGE_BUILDS } from './extensions';
import { toDiagnostic } from './translate';
import type { Uris } from './uris';

/** The one place that knows which diagnostics the client has, and so the one that clears them. */
export class Publisher {
  announcesBuilds = false;
  private published = new Map<string, string>();
  private readonly edited = new Map<string, number>();
  private isScheduled = false;

  constructor(
    private readonly connection: Connection,
    private readonly service: LanguageService,
    private readonly uris: Uris,
    private readonly onFault: (error: unknown) => void,
  ) {}

  /** An edited file is always answered, even with the same diagnostics, since clients wait for that. */
  noteEdit(file: string, version: number): void {
    this.edited.set(file, version);
    this.schedule();
  }

  /** Runs once the messages that have already arrived are handled, so a burst of edits is checked once. */
  schedule(): void {
    if (this.isScheduled) return;
    this.isScheduled = true;
    setImmediate(() => setImmediate(() => void this.run().catch(this.onFault)));
  }

  private async run(): Promise<void> {
    const { openFiles } = this.service;
    const loading = openFiles.paths.find((file) => openFiles.needsLoading(file));
    const progress = loading === undefined ? undefined : await this.beginProgress(loading);
    this.isScheduled = false;
    try {
      this.publish(this.collect());
    } finally {
      progress?.done();
    }
    if (loading !== undefined && this.announcesBuilds) await this.connection.sendNotification(DID_CHANGE_BUILDS);
  }

  /** A client that is slow to answer must not hold up the diagnostics. */
  private async beginProgress(file: string): Promise<{ done(): void } | undefined> {
    const late = new Promise<undefined>((resolve) => setTimeout(resolve, 100, undefined).unref());
    const progress = await Promise.race([this.connection.window.createWorkDoneProgress().catch(() => undefined), late]);
    progress?.begin('Devicetree', undefined, `reading the build of ${path.basename(file)}`);
    // The message is written on a later turn of the event loop, and the work that follows blocks it.
    await new Promise((resolve) => setImmediate(() => setImmediate(resolve)));
    return progress;
  }

  private collect(): Map<string, Diagnostic[]> {
    const { openFiles } = this.service;
    const byFile = new Map<string, Map<string, Diagnostic>>(openFiles.paths.map((file) => [file, new Map()]));
    for (const file of openFiles.paths) {
      try {
        for (const diagnostic of this.service.diagnose(file)) {
          const { code, span } = diagnostic;
          // An open file shows the build in its own status bar, not every build that happens to read it.
          if (span.source.path !== file && openFiles.has(span.source.path)) continue;
          memo(byFile, span.source.path, () => new Map()).set(
            `${code} ${span.start}`,
            toDiagnostic(diagnostic, this.uris),
          );
        }
      } catch (error) {
        this.onFault(error);
      }
    }
    return new Map(Array.from(byFile, ([file, each]) => [file, [...each.values()]]));
  }

  private publish(current: Map<string, Diagnostic[]>): void {
    const before = this.published;
    this.published = new Map(Array.from(current, ([file, diagnostics]) => [file, JSON.stringify(diagnostics)]));
    for (const file of new Set([...before.keys(), ...current.keys()])) {
      if (!this.edited.has(file) && before.get(file) === this.published.get(file)) continue;
      const version = current.has(file) ? this.edited.get(file) : undefined;
      this.connection
        .sendDiagnostics({ uri: this.uris.uriOf(file), version, diagnostics: current.get(file) ?? [] })
        .catch(this.onFault);
    }
    this.edited.clear();
  }
}
