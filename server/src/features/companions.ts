/** Hands each request about a file of another language to the companion that serves it. */
import type { Diagnostic } from '../rules/diagnose';
import type { CompanionKind } from '../state/companion-files';
import type { EditorState } from '../state/editor-state';
import type { Position, Source, Span } from '../text/source';
import type { Companion } from './companion';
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
    const { files, diagnostics } = this.state;
    return this.companionOf(file)?.diagnose(files.readOrEmpty(file), diagnostics.options) ?? [];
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
