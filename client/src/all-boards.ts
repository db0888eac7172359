/** Checks a file against every board of its application. The findings stay in Problems until their lines are edited. */
import { randomUUID } from 'node:crypto';
import * as vscode from 'vscode';
import { WorkDoneProgress, type LanguageClient } from 'vscode-languageclient/node';
import type { AllBoards, Requests } from '../../server/src/lsp/extensions';
import type { CurrentFile } from './current-file';
import { inform, warn } from './notify';
import { withoutLinks } from './plain-text';

type Answer = Requests['dtk/checkAllBoards'][1];

export class AllBoardsCheck implements vscode.Disposable {
  private readonly findings = vscode.languages.createDiagnosticCollection('dtk-all-boards');
  private readonly listener = vscode.workspace.onDidChangeTextDocument((change) => this.follow(change));

  constructor(
    private readonly client: LanguageClient,
    private readonly currentFile: CurrentFile,
  ) {}

  async run(): Promise<void> {
    const uri = await this.currentFile.find();
    if (uri === undefined) return;
    this.findings.clear();
    const answer = await this.ask(uri);
    if (answer && 'refusal' in answer) inform(answer.refusal);
    else if (answer) await this.show(answer);
  }

  dispose(): void {
    this.findings.dispose();
    this.listener.dispose();
  }

  private ask(uri: string): Thenable<Answer> {
    const options = { location: vscode.ProgressLocation.Notification, title: 'Checking', cancellable: true };
    return vscode.window.withProgress(options, async (progress, token) => {
      const workDoneToken = randomUUID();
      let done = 0;
      const reports = this.client.onProgress(WorkDoneProgress.type, workDoneToken, (report) => {
        if (report.kind !== 'report') return;
        const increment = Math.max((report.percentage ?? 0) - done, 0);
        progress.report({ message: withoutLinks(report.message ?? ''), increment });
        done += increment;
      });
      try {
        return await this.client.sendRequest<Answer>('dtk/checkAllBoards', { uri, workDoneToken }, token);
      } finally {
        reports.dispose();
      }
    });
  }

  private async show({ targets, diagnostics }: AllBoards): Promise<void> {
    const { protocol2CodeConverter: converter } = this.client;
    this.findings.set(
      diagnostics
        .filter(({ isPublished }) => !isPublished)
        .map(({ uri, diagnostic }) => [converter.asUri(uri), [converter.asDiagnostic(diagnostic)]]),
    );
    const troubled = new Set(
      diagnostics.flatMap(({ boards, diagnostic }) => ((diagnostic.severity ?? 1) <= 2 ? boards : [])),
    );
    const failures = targets.flatMap(({ name, failure }) => (failure === undefined ? [] : `${name}: ${failure}`));
    const count = `${targets.length} board${targets.length === 1 ? '' : 's'}`;
    const summary = `Checked ${count}: ${troubled.size === 0 ? 'no problems' : `problems on ${troubled.size}`}.`;
    const tell = troubled.size + failures.length > 0 ? warn : inform;
    tell(failures.length > 0 ? `${summary} Not checked: ${failures.join(' ')}` : summary);
    if (troubled.size > 0) await vscode.commands.executeCommand('workbench.actions.view.problems');
  }

  /** A finding goes when its own lines change, and moves with the lines above it. */
  private follow({ document, contentChanges }: vscode.TextDocumentChangeEvent): void {
    let kept = [...(this.findings.get(document.uri) ?? [])];
    if (kept.length === 0) return;
    for (const { range: edited, text } of contentChanges) {
      const shift = text.split('\n').length - 1 - (edited.end.line - edited.start.line);
      kept = kept.filter(({ range }) => range.end.line < edited.start.line || range.start.line > edited.end.line);
      for (const each of kept.filter(({ range }) => range.start.line > edited.end.line))
        each.range = new vscode.Range(each.range.start.translate(shift), each.range.end.translate(shift));
    }
    this.findings.set(document.uri, kept);
  }
}
