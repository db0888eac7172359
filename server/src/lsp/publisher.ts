/** Publishes diagnostics. It alone knows which ones the client has, and so it alone clears them. */
import path from 'node:path';
import type { Connection, Diagnostic } from 'vscode-languageserver';
import type { LanguageService } from '../features/service';
import { kindOf, type FileKind } from '../project/file-kind';
import type { FileHost } from '../text/file-host';
import { memo } from '../text/memo';
import { afterPendingMessages, Pace } from '../text/pace';
import { DID_CHANGE_BUILDS } from './extensions';
import { toDiagnostic } from './translate';
import type { Uris } from './uris';

/** This is what an open file's build has. `board` is absent where it is only assumed. */
interface Checked {
  readonly file: string;
  readonly board: string | undefined;
  readonly isWaiting: boolean;
  readonly found: ReturnType<LanguageService['diagnose']>;
}

export class Publisher {
  announcesBuilds = false;
  refreshesHints = false;
  refreshesTokens = false;
  /** The client has been told of this `OpenFiles.generation`. It is dropped when a build has more to say. */
  private announced?: number;
  private runs = 0;
  private published = new Map<string, string>();
  private readonly edited = new Map<string, number>();
  private isScheduled = false;

  constructor(
    private readonly connection: Connection,
    private readonly files: FileHost,
    private readonly service: LanguageService,
    private readonly uris: Uris,
    private readonly onFault: (error: unknown) => void,
  ) {}

  /** An edited file is always answered, even with the same diagnostics, since clients wait for that. */
  noteEdit(file: string, version: number): void {
    this.edited.set(file, version);
    this.schedule();
  }

  noteKconfigRead(): void {
    this.announced = undefined;
    this.schedule();
  }

  /** Runs once the messages that have already arrived are handled, so a burst of edits is checked once. */
  schedule(): void {
    if (this.isScheduled) return;
    this.isScheduled = true;
    afterPendingMessages()
      .then(() => this.run())
      .catch(this.onFault);
  }

  private async run(): Promise<void> {
    const { openFiles } = this.service;
    const loading = openFiles.paths.find((file) => openFiles.needsLoading(file));
    const progress = loading === undefined ? undefined : await this.beginProgress(loading);
    this.isScheduled = false;
    if (loading !== undefined) this.announced = undefined;
    const found = await this.checkOpenFiles().finally(() => progress?.done());
    if (!found) return;
    const hasNewBuilds = this.announced !== openFiles.generation;
    this.announced = openFiles.generation;
    // A client asks again by itself about the file that was edited, but not about the others.
    const affects = (kind: FileKind): boolean =>
      hasNewBuilds ||
      [...this.edited.keys()].some((edited) =>
        openFiles.paths.some((file) => file !== edited && kindOf(file) === kind),
      );
    const mayChangeTokens = affects('devicetree');
    const mayChangeHints = mayChangeTokens || affects('fragment');
    this.publish(this.listsFrom(found));
    this.service.loader.proceed();
    if (found.length + this.service.companions.paths.length > 0 && this.files.guesses.areAllowed) {
      // The diagnostics are written first.
      await afterPendingMessages();
      if (!this.files.confirmGuesses()) this.schedule();
    }
    if (!this.isScheduled) for (const each of [this.service.programs, this.service.otherImages]) each.proceed();
    if (hasNewBuilds && this.announcesBuilds) await this.connection.sendNotification(DID_CHANGE_BUILDS);
    const { inlayHint, semanticTokens } = this.connection.languages;
    await Promise.all([
      mayChangeHints && this.refreshesHints && inlayHint.refresh(),
      mayChangeTokens && this.refreshesTokens && semanticTokens.refresh(),
    ]);
  }

  /** Requests are answered between one slow build and the next. Returns undefined when a newer run has taken over. */
  private async checkOpenFiles(): Promise<Checked[] | undefined> {
    const { service } = this;
    const run = ++this.runs;
    const checked: Checked[] = [];
    const pace = new Pace();
    for (const file of service.openFiles.paths) {
      await pace.giveWay();
      if (this.isScheduled || run !== this.runs) return undefined;
      try {
        const { build, withoutBoard } = service.openFiles.choiceFor(file);
        const board = withoutBoard ? undefined : build.plan.board;
        checked.push({ file, board, isWaiting: service.diagnostics.isWaiting(file), found: service.diagnose(file) });
      } catch (error) {
        this.onFault(error);
      }
    }
    return checked;
  }

  /** A client that is slow to answer must not hold up the diagnostics. */
  private async beginProgress(file: string): Promise<{ done(): void } | undefined> {
    const late = new Promise<undefined>((resolve) => setTimeout(resolve, 100, undefined).unref());
    const progress = await Promise.race([this.connection.window.createWorkDoneProgress().catch(() => undefined), late]);
    progress?.begin('Devicetree', undefined, `reading the build of ${path.basename(file)}`);
    // The message is written on a later turn of the event loop, and the work that follows blocks it.
    await afterPendingMessages();
    return progress;
  }

  /** Returns each file's list. A file that is waiting for Kconfig has no list, and keeps what the client has. */
  private listsFrom(checked: readonly Checked[]): Map<string, Diagnostic[] | undefined> {
    const { service, uris } = this;
    const { openFiles } = service;
    const byFile = new Map<string, Map<string, Diagnostic>>(openFiles.paths.map((file) => [file, new Map()]));
    const waiting = checked.filter(({ isWaiting }) => isWaiting).map(({ file }) => file);
    for (const { file, board, found } of checked) {
      for (const diagnostic of found) {
        const { path } = diagnostic.span.source;
        const shown = memo(byFile, path, () => new Map<string, Diagnostic>());
        const key = `${diagnostic.code} ${diagnostic.span.start}`;
        if (path === file || !openFiles.has(path)) shown.set(key, toDiagnostic(diagnostic, uris));
        // An open file's status bar names its own build, so what holds only in another says which.
        else if (!shown.has(key) && board !== undefined)
          shown.set(key, toDiagnostic({ ...diagnostic, message: `For ${board}: ${diagnostic.message}` }, uris));
      }
    }
    for (const diagnostic of service.otherImages.found) {
      const { code, span, image, message } = diagnostic;
      const shown = memo(byFile, span.source.path, () => new Map<string, Diagnostic>());
      const named = { ...diagnostic, message: image === 'sysbuild' ? message : `For ${image}: ${message}` };
      if (!shown.has(`${code} ${span.start}`)) shown.set(`${code} ${span.start}`, toDiagnostic(named, uris));
    }
    for (const file of service.companions.paths) {
      const shown = memo(byFile, file, () => new Map<string, Diagnostic>());
      try {
        for (const each of service.companions.diagnose(file))
          shown.set(`${each.code} ${each.span.start}`, toDiagnostic(each, uris));
      } catch (error) {
        this.onFault(error);
      }
    }
    return new Map(
      Array.from(byFile, ([file, each]) => [file, waiting.includes(file) ? undefined : [...each.values()]]),
    );
  }

  private publish(current: Map<string, Diagnostic[] | undefined>): void {
    for (const file of new Set([...this.published.keys(), ...current.keys(), ...this.edited.keys()])) {
      const diagnostics = current.has(file) ? current.get(file) : [];
      if (!diagnostics) continue;
      const text = JSON.stringify(diagnostics);
      const version = current.has(file) ? this.edited.get(file) : undefined;
      if (this.edited.delete(file) || this.published.get(file) !== text)
        this.connection.sendDiagnostics({ uri: this.uris.uriOf(file), version, diagnostics }).catch(this.onFault);
      if (current.has(file)) this.published.set(file, text);
      else this.published.delete(file);
    }
  }
}
