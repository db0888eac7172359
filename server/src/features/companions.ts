import type { DiagnoseOptions, Diagnostic } from '../rules/diagnose';
import { isSilenced } from '../rules/silencing';
import type { FileHost } from '../text/file-host';
import type { Position, Source, Span } from '../text/source';
import type { Companion } from './companion';
import { companionEncodingReport } from './companion-encoding';
import type { Completions } from './completion/completion';
import type { Hover } from './hover/hover';

/** Knows which companion serves each file, and which of those files are open. */
export class Companions {
  private readonly open = new Map<string, Companion>();

  constructor(
    private readonly files: FileHost,
    private readonly all: readonly Companion[],
    private readonly severities: () => DiagnoseOptions['severities'],
  ) {}

  get paths(): string[] {
    return [...this.open.keys()];
  }

  claims(file: string): boolean {
    return this.companionOf(file) !== undefined;
  }

  anchorOf(file: string): string | undefined {
    return this.companionOf(file)?.anchorOf?.(file);
  }

  setText(file: string, text: string): void {
    const companion = this.companionOf(file);
    if (!companion) return;
    this.files.setBuffer(file, text);
    this.open.set(file, companion);
    companion.noteChange(file);
  }

  close(file: string): void {
    const companion = this.open.get(file);
    this.files.closeBuffer(file);
    this.open.delete(file);
    companion?.noteChange(file);
  }

  diagnose(file: string): Diagnostic[] {
    const found = this.companionOf(file)?.diagnose(this.files.readOrEmpty(file));
    return found ? asConfigured([...companionEncodingReport(this.files, file), ...found], this.severities()) : [];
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
    return this.companionOf(file)?.links?.(this.files.readOrEmpty(file)) ?? [];
  }

  private companionOf(file: string): Companion | undefined {
    return this.open.get(file) ?? this.all.find((each) => each.claims(file));
  }

  private at(file: string, position: Position): [Source, number] {
    const source = this.files.readOrEmpty(file);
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
