/** Answers everything that an editor can ask, from the state of its files. */
import { programOf } from '../program/programs';
import { kindOf } from '../project/file-kind';
import type { Environment } from '../project/workspace';
import type { Diagnostic } from '../rules/diagnose';
import { EditorState } from '../state/editor-state';
import type { Listener } from '../state/kconfig-loader';
import { optionsOf } from '../state/picks';
import { DevicetreeSyntax } from '../syntax/devicetree-syntax';
import type { Capture, OutlineItem } from '../syntax/outline';
import type { FileHost } from '../text/file-host';
import { lazy } from '../text/memo';
import type { Position } from '../text/source';
import { BindingFiles } from './binding-file/binding-files';
import { pageAsMarkdown } from './binding-page/as-markdown';
import { pagesFor } from './binding-page/page';
import { optionsFor, problemWith, statusOf, type BuildOptionList, type BuildStatus } from './build-status';
import { CFiles } from './c-file/c-files';
import { Companions } from './companions';
import { complete } from './completion/complete';
import type { Completions } from './completion/completion';
import { withParts } from './completion/parts';
import { nodeAround, nodeMeantAt } from './cursor/enclosing';
import { DevicetreeService } from './devicetree-service';
import { examine, type Examination } from './doctor/doctor';
import { hover, type Hover } from './hover/hover';
import { imagesOf, type ListedImage } from './listed-images';
import type { Installation } from './installation';
import { kconfigFolds, kconfigOutline } from './kconfig-file/structure';
import { KconfigService } from './kconfig-service';
import { LayoutFiles } from './layout-files';
import type { Menu, MenuQuery } from './menu/menu';
import { onLines } from './on-lines';
import type { View } from './view';

/** It is given its file access, and knows no protocol. */
export class LanguageService extends EditorState {
  readonly kconfig = new KconfigService(this.openFiles, this.loader);
  readonly devicetree = new DevicetreeService(this.openFiles, this.loader, (file) => this.viewOf(file));
  readonly companions = new Companions(this, {
    binding: new BindingFiles(this.files, this.openFiles),
    c: new CFiles(this.anchors, this.openFiles, this.loader, this.kconfig, (file) => this.viewOf(file)),
    layout: new LayoutFiles(this.files, this.layoutBuilds),
  });
  private readonly syntax = lazy(() => DevicetreeSyntax.load(this.files, this.installation.syntax));

  constructor(
    files: FileHost,
    private readonly installation: Installation,
    environment: Environment,
    listener?: Listener,
  ) {
    super(files, environment, installation.bindings, listener);
  }

  /** Returns the diagnostics of the whole build that the file is in. */
  diagnose(file: string): Diagnostic[] {
    return this.diagnostics.of(file);
  }

  /** Returns the diagnostics on some lines, ready to give their fixes. It waits for Kconfig only if one of them needs it. */
  async fixable(file: string, firstLine: number, lastLine: number): Promise<Diagnostic[]> {
    const here = (): Diagnostic[] => onLines(this.diagnose(file), file, firstLine, lastLine);
    if (kindOf(file) !== 'devicetree' || here().some((each) => each.isFromKconfig))
      await this.kconfig.contextOf(file, kindOf(file) === 'kconfig' ? 'fresh' : 'any');
    return here();
  }

  async complete(file: string, position: Position): Promise<Completions> {
    if (kindOf(file) !== 'devicetree') return this.kconfig.complete(file, position);
    const view = await this.viewOf(file);
    const offset = view.source.offsetAt(position);
    return withParts(view, offset, complete(view, offset));
  }

  async hover(file: string, position: Position): Promise<Hover | undefined> {
    if (kindOf(file) !== 'devicetree') return this.kconfig.hover(file, position);
    const view = await this.viewOf(file);
    return hover(view, view.source.offsetAt(position));
  }

  async outline(file: string): Promise<OutlineItem[]> {
    const source = this.openFiles.sourceOf(file);
    if (kindOf(file) === 'devicetree') return (await this.syntax()).outline(source);
    return kindOf(file) === 'kconfig' ? kconfigOutline(source) : [];
  }

  async folds(file: string): Promise<Capture[]> {
    const source = this.openFiles.sourceOf(file);
    if (kindOf(file) === 'devicetree') return (await this.syntax()).folds(source);
    return kindOf(file) === 'kconfig' ? kconfigFolds(source) : [];
  }

  /** Returns the name of what there is to explain at a position. */
  async subjectAt(file: string, position: Position): Promise<string | undefined> {
    if (kindOf(file) !== 'devicetree') return this.kconfig.symbolNameAt(file, position);
    const view = await this.viewOf(file);
    return nodeMeantAt(view, view.source.offsetAt(position))?.path;
  }

  async menu(file: string, query: MenuQuery): Promise<Menu> {
    const menu = await this.kconfig.menu(file, query);
    const error = this.diagnose(file).find(({ severity }) => severity === 'error');
    const snapshot = this.openFiles.choiceFor(file).build.current();
    return { ...menu, problem: menu.problem ?? (error && `${snapshot.describe(error.span)}: ${error.message}`) };
  }

  /** Returns the compatible whose binding applies at a position, and all that there are. */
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

  async examine(file: string, version: string): Promise<Examination> {
    await this.kconfig.contextOf(file, 'fresh');
    return examine(this.openFiles.choiceFor(file), version, problemWith(this.openFiles.scopeOf(file)));
  }

  buildOptions(file: string): BuildOptionList {
    return optionsFor(this.openFiles.scopeOf(file));
  }

  async images(file: string): Promise<ListedImage[]> {
    const { openFiles } = this;
    const { project, selection } = openFiles.scopeOf(file);
    const own = openFiles.choiceFor(file);
    const { application } = project;
    const isMain = own.build.project.subbuild === undefined || application === undefined;
    const main = isMain ? own : openFiles.builds.forApplication(application, optionsOf(selection));
    // An SDK's child images depend on the application's options.
    if (!main.build.sysbuild) await this.loader.read(main.build);
    return imagesOf(openFiles.builds, main);
  }

  private async viewOf(file: string): Promise<View> {
    const syntax = await this.syntax();
    const { build } = this.openFiles.choiceFor(file);
    return {
      source: this.openFiles.sourceOf(file),
      snapshot: build.current(),
      standard: this.openFiles.builds.standard(),
      syntax,
      configuration: () => build.kconfig.current(),
      program: () => programOf(build),
    };
  }
}
