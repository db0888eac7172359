/** Answers the requests that need a build's Kconfig, and so may have to wait for it. */
import type { Model } from '../kconfig/model';
import { kindOf } from '../project/file-kind';
import type { KconfigContext } from '../rules/kconfig/context';
import type { Fix } from '../text/edit';
import { NO_ZEPHYR } from '../text/phrases';
import type { Position, Source, Span } from '../text/source';
import { NOTHING, type Completions } from './completion/completion';
import { completeInFragment } from './fragment/complete';
import { effectiveValues, type InlayHint } from './fragment/inlay-hints';
import type { Hover } from './hover/hover';
import { kconfigContextOf } from './kconfig-context';
import { completeInKconfig } from './kconfig-file/complete';
import type { KconfigLoader } from '../state/kconfig-loader';
import type { Menu, MenuQuery } from './menu/menu';
import { menuRows } from './menu/rows';
import { setOption } from './menu/set-option';
import { definitionsAt, linksIn, referencesAt, symbolAt } from './navigation/options';
import type { OpenFiles } from '../state/open-files';
import type { Refusal } from './refusal';
import { explain } from './story/explain';
import { storyAsMarkdown } from './story/print';
import type { Story } from './story/story';
import { symbolStory } from './story/symbol-story';

const NO_BOARD = 'A configuration needs a board. Select one first.';
export const NEEDS_COMPILER =
  "The kernel's configuration depends on its compiler, which is never run. Use make menuconfig.";

export class KconfigService {
  constructor(
    private readonly openFiles: OpenFiles,
    private readonly loader: KconfigLoader,
  ) {}

  async complete(file: string, position: Position): Promise<Completions> {
    const context = await this.contextOf(file, 'any');
    const [source, offset] = this.at(file, position);
    if (kindOf(file) === 'kconfig') return completeInKconfig(context?.model, source, offset);
    return context ? completeInFragment(context, source, offset) : NOTHING;
  }

  async hover(file: string, position: Position): Promise<Hover | undefined> {
    const context = await this.contextOf(file, 'any');
    const mention = context && symbolAt(context.model, ...this.at(file, position));
    return mention && { span: mention.span, markdown: storyAsMarkdown(symbolStory(context, mention.symbol)) };
  }

  async symbolNameAt(file: string, position: Position): Promise<string | undefined> {
    const context = await this.contextOf(file, 'any');
    const mention = context && symbolAt(context.model, ...this.at(file, position));
    return mention && mention.symbol.prefix + mention.symbol.name;
  }

  async definitions(file: string, position: Position): Promise<Span[]> {
    const context = kindOf(file) === 'devicetree' ? undefined : await this.contextOf(file, 'fresh');
    return context ? definitionsAt(context.configuration, ...this.at(file, position)) : [];
  }

  async references(file: string, position: Position, withDefinitions: boolean): Promise<Span[]> {
    const context = kindOf(file) === 'devicetree' ? undefined : await this.contextOf(file, 'fresh');
    return context ? referencesAt(context.configuration, ...this.at(file, position), withDefinitions) : [];
  }

  async links(file: string): Promise<Model['links']> {
    const context = kindOf(file) === 'kconfig' ? await this.contextOf(file, 'fresh') : undefined;
    return context ? linksIn(context.model, this.openFiles.sourceOf(file)) : [];
  }

  async inlayHints(file: string): Promise<InlayHint[]> {
    const context = kindOf(file) === 'fragment' ? await this.contextOf(file, 'any') : undefined;
    return context ? effectiveValues(context, this.openFiles.sourceOf(file)) : [];
  }

  async explain(file: string, what: string): Promise<Story | Refusal> {
    const context = await this.contextOf(file, 'fresh');
    return explain(this.openFiles.choiceFor(file).build.current(), context, what);
  }

  async menu(file: string, query: MenuQuery): Promise<Menu> {
    const context = await this.contextOf(file, 'fresh');
    const { board, application, isLinux } = this.openFiles.choiceFor(file).build.plan;
    if (isLinux) return { board, application, problem: NEEDS_COMPILER, rows: [], omitted: 0 };
    if (!context || board === undefined)
      return { board, application, problem: context ? NO_BOARD : NO_ZEPHYR, rows: [], omitted: 0 };
    return { board, application, fragment: context.mainFragment?.source.path, ...menuRows(context, query) };
  }

  async setOption(file: string, name: string, value: string | undefined): Promise<Fix | Refusal> {
    const context = await this.contextOf(file, 'fresh');
    if (this.openFiles.choiceFor(file).build.plan.isLinux) return { refusal: NEEDS_COMPILER };
    if (context?.devicetree.snapshot.plan.board === undefined) return { refusal: context ? NO_BOARD : NO_ZEPHYR };
    return setOption(context, name, value);
  }

  /** Each edit to a Kconfig file starts a new reading. What goes by names alone makes do with the last one. */
  async contextOf(file: string, age: 'fresh' | 'any'): Promise<KconfigContext | undefined> {
    this.loader.noteUse(file);
    for (;;) {
      const { build } = this.openFiles.choiceFor(file);
      if (age === 'fresh' || !build.kconfig.isRead) await this.loader.read(build);
      // A change on disk replaces every build, and may have come while we waited.
      if (this.openFiles.choiceFor(file).build === build) return kconfigContextOf(build);
    }
  }

  private at(file: string, position: Position): [Source, number] {
    const source = this.openFiles.sourceOf(file);
    return [source, source.offsetAt(position)];
  }
}
