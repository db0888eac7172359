import type { Environment } from '../project/workspace';
import { diagnose, type DiagnoseOptions, type Diagnostic } from '../rules/diagnose';
import { DevicetreeSyntax, type Capture, type OutlineItem } from '../syntax/devicetree-syntax';
import type { FileHost } from '../text/file-host';
import { lazy, memo } from '../text/memo';
import { Source, type Position } from '../text/source';
import { pageAsMarkdown } from './binding-page/as-markdown';
import { pagesFor } from './binding-page/page';
import { optionsFor, statusOf, type BuildOptionList, type BuildStatus } from './build-status';
import { complete } from './completion/complete';
import type { Completions } from './completion/completion';
import { nodeAround } from './cursor/enclosing';
import { hover, type Hover } from './hover/hover';
import type { Installation } from './installation';
import { OpenFiles, type Setup } from './open-files';
import type { View } from './view';

/** Everything that an editor can ask. It is given its file access, and knows no protocol. */
export class LanguageService {
  readonly openFiles: OpenFiles;
  private readonly syntax = lazy(() => DevicetreeSyntax.load(this.files, this.installation.syntax));
  private severities: DiagnoseOptions['severities'];
  /** By snapshot. What is shown also depends on which files are open. */
  private diagnosed = new WeakMap<object, Diagnostic[]>();

  constructor(
    private readonly files: FileHost,
    private readonly installation: Installation,
    environment: Environment,
    private readonly onFault?: (error: unknown) => void,
  ) {
    this.openFiles = new OpenFiles(files, { environment, selections: {} }, installation.bindings);
  }

  setText(file: string, text: string): void {
    if (!this.openFiles.has(file)) this.diagnosed = new WeakMap();
    this.files.setBuffer(file, text);
    this.openFiles.add(file);
  }

  close(file: string): void {
    this.files.closeBuffer(file);
    this.openFiles.remove(file);
    this.diagnosed = new WeakMap();
  }

  configure(setup: Partial<Setup>, severities = this.severities): void {
    this.openFiles.configure(setup);
    this.severities = severities;
    this.diagnosed = new WeakMap();
  }

  /** For the whole build that the file is in. */
  diagnose(file: string): Diagnostic[] {
    const choice = this.openFiles.choiceFor(file);
    const options = {
      isShown: (each: string) => this.openFiles.has(each),
      severities: this.severities,
      onFault: this.onFault,
    };
    return choice.withoutBoard
      ? diagnose(choice, options)
      : memo(this.diagnosed, choice.build.current(), () => diagnose(choice, options));
  }

  async complete(file: string, position: Position): Promise<Completions> {
    const view = await this.viewOf(file);
    return complete(view, view.source.offsetAt(position));
  }

  async hover(file: string, position: Position): Promise<Hover | undefined> {
    const view = await this.viewOf(file);
    return hover(view, view.source.offsetAt(position));
  }

  async outline(file: string): Promise<OutlineItem[]> {
    return (await this.syntax()).outline(this.sourceOf(file));
  }

  async folds(file: string): Promise<Capture[]> {
    return (await this.syntax()).folds(this.sourceOf(file));
  }

  /** The compatible whose binding applies at a position, and all that there are. */
  async compatibles(file: string, position: Position): Promise<{ here?: string; all: string[] }> {
    const view = await this.viewOf(file);
    const { bound } = view.snapshot;
    const node = nodeAround(view, view.source.offsetAt(position))?.node;
    const owner =
      node && bound.bindingOf(node) && [node, ...node.ancestors].find((each) => each.compatibles.length > 0);
    const here = owner?.compatibles.find((each) => bound.library.withCompatible(each).length > 0);
    return { here, all: bound.library.compatibles.sort() };
  }

  bindingPage(file: string, compatible: string): string | undefined {
    const pages = pagesFor(this.openFiles.choiceFor(file).build.library(), compatible);
    return pages.length > 0 ? pages.map(pageAsMarkdown).join('\n\n---\n\n') : undefined;
  }

  buildStatus(file: string): BuildStatus {
    return statusOf(this.openFiles.choiceFor(file), this.openFiles.scopeOf(file));
  }

  buildOptions(file: string): BuildOptionList {
    return optionsFor(this.openFiles.scopeOf(file));
  }

  private sourceOf(file: string): Source {
    return this.files.read(file) ?? new Source(file, '');
  }

  private async viewOf(file: string): Promise<View> {
    const syntax = await this.syntax();
    const snapshot = this.openFiles.choiceFor(file).build.current();
    return { source: this.sourceOf(file), snapshot, standard: this.openFiles.builds.standard(), syntax };
  }
}
