/** Hands each request about a file of another language to the companion that serves it. */
import type { DiagnoseOptions, Diagnostic } from '../rules/diagnose';
import { isSilenced } from '../rules/silencing';
import type { CompanionKind } from '../state/companion-files';
import type { EditorState } from '../state/editor-state';
import type { Position, Source, Span } from '../text/source';
import type { Companion } from './companion';
import { companionEncodingReport } from './companion-encoding';
import type { Completions } from './completion/completion';
import type { Hover } from './hover/hover';

export class Companions {
  constructor(
    private readonly state: EditorState,
    private readonly all: Readonly<Record<CompanionKind, Companion>>,
  ) {}

  get paths(): string[] {
    return this.state.companionFiles.paths;
  }

  claims(file: string): boolean {
    return this.companionOf(file) !== undefined;
  }

  anchorOf(file: string): string | undefined {
    return this.state.companionFiles.anchorOf(file);
  }

  diagnose(file: string): Diagnostic[] {
    const found = this.companionOf(file)?.diagnose(this.state.files.readOrEmpty(file));
    return found
      ? asConfigured(
          [...companionEncodingReport(this.state.files, file), ...found],
          this.state.diagnostics.options.severities,
        )
      : [];
  }

  async complete(file: string, position: Position): Promise<Completions | undefined> {
    return this.companionOf(file)?.complete(...this.at(file, position));
  }

  async hover(file: string, position: Position): Promise<Hover | undefined> {
    return this.companionOf(file)?.hover(...this.at(file, position));
  }

  async definitions(file: string, position: Position): Promise<Span[] | undefined> {
    return this.companionOf(file)?.definitions(...this.at(file, position));
  }

  links(file: string): { readonly span: Span; readonly file: string }[] {
    return this.companionOf(file)?.links?.(this.state.files.readOrEmpty(file)) ?? [];
  }

  private companionOf(file: string): Companion | undefined {
    const kind = this.state.companionFiles.kindOf(file);
    return kind && this.all[kind];
  }

  private at(file: string, position: Position): [Source, number] {
    const source = this.state.files.readOrEmpty(file);
    return [source, source.offsetAt(position)];
  }
}

/** With the severities of the settings, and without what those or a comment silence. */
export function asConfigured(found: readonly Diagnostic[], severities: DiagnoseOptions['severities']): Diagnostic[] {
  return found.flatMap((diagnostic) => {
    const { code, span, severity } = diagnostic;
    const chosen = severities?.[code] ?? severity;
    return chosen === 'off' || isSilenced(span, code) ? [] : { ...diagnostic, severity: chosen };
  });
}
