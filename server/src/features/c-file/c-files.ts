/** Serves the C and C++ files of Zephyr projects: what they ask of the devicetree and Kconfig, and nothing else. */
import path from 'node:path';
import type { Choice } from '../../build/choice';
import { unitOf } from '../../c/units';
import { signatureOf } from '../../c/signatures';
import type { DiagnoseOptions, Diagnostic } from '../../rules/diagnose';
import { diagnoseC } from '../../rules/diagnose-file';
import type { Anchors } from '../../state/anchors';
import { textOf, type Source, type Span } from '../../text/source';
import type { Companion } from '../companion';
import type { Completions } from '../completion/completion';
import type { Hover } from '../hover/hover';
import type { KconfigLoader } from '../../state/kconfig-loader';
import type { KconfigService } from '../kconfig-service';
import type { OpenFiles } from '../../state/open-files';
import { storyAsMarkdown } from '../story/print';
import { symbolStory } from '../story/symbol-story';
import { definitionsAt } from '../navigation/options';
import type { View } from '../view';
import { completeName, completeOption, OPTION_PREFIX } from './complete';
import { cursorAt, optionAt, type Cursor } from './cursor';
import { placesOfName } from './definitions';
import { describeScene } from './hover';
import { Scene } from './scene';

const MAY_USE_DEVICETREE = /DT_|PARTITION|#\s*include\s*"/;

export class CFiles implements Companion {
  constructor(
    private readonly anchors: Anchors,
    private readonly openFiles: OpenFiles,
    private readonly loader: KconfigLoader,
    private readonly kconfig: KconfigService,
    private readonly viewOf: (file: string) => Promise<View>,
  ) {}

  diagnose(source: Source, options: DiagnoseOptions): Diagnostic[] {
    const anchor = this.anchors.inApplication(source.path);
    const choice = anchor === undefined ? undefined : this.anchors.choiceOf(anchor);
    return diagnoseC(this.openFiles.files, source.path, choice, options);
  }

  /** An editor shows no list until every server has answered, so this never waits for Kconfig. */
  complete(source: Source, offset: number): Completions | undefined {
    const cursor = cursorAt(source, offset);
    if (!cursor) return undefined;
    const typed = textOf({ ...cursor.word, end: offset });
    if (typed.startsWith(OPTION_PREFIX)) {
      const { build } = this.choiceFor(source);
      void this.loader.read(build);
      return completeOption(build.kconfig.current(), cursor.word, typed);
    }
    if (typed !== '' && OPTION_PREFIX.startsWith(typed)) return completeOption(undefined, cursor.word, typed);
    return cursor.within || cursor.isDriverCompatible ? completeName(this.sceneAt(source, cursor)) : undefined;
  }

  async hover(source: Source, offset: number): Promise<Hover | undefined> {
    const cursor = cursorAt(source, offset);
    if (!cursor || cursor.expression.length === 0) return undefined;
    const option = optionAt(cursor);
    let markdown: string | undefined;
    if (option !== undefined) {
      const context = await this.kconfig.contextOf(this.anchorFor(source), 'any');
      const symbol = context?.model.symbols.get(option);
      markdown = context && symbol?.isDefined ? storyAsMarkdown(symbolStory(context, symbol)) : undefined;
    } else if (mayMeanDevicetree(source, cursor)) {
      markdown = describeScene(await this.viewOf(this.anchorFor(source)), this.sceneAt(source, cursor));
    }
    return markdown === undefined ? undefined : { span: cursor.word, markdown };
  }

  /** It knows only names from the devicetree and Kconfig. Those of macros are the C server's to find. */
  async definitions(source: Source, offset: number): Promise<Span[] | undefined> {
    const cursor = cursorAt(source, offset);
    if (cursor && optionAt(cursor) !== undefined) {
      const context = await this.kconfig.contextOf(this.anchorFor(source), 'any');
      return context && definitionsAt(context.configuration, source, offset);
    }
    if (!cursor || !mayMeanDevicetree(source, cursor)) return undefined;
    const { named, evaluator } = this.sceneAt(source, cursor);
    return named && placesOfName(evaluator.names, named).filter((span) => span.source.path !== '');
  }

  /** With no build to borrow, a Kconfig file beside it has one with no board, which still knows the bindings. */
  private anchorFor({ path: file }: Source): string {
    return this.anchors.of(file) ?? path.join(path.dirname(file), 'Kconfig');
  }

  private choiceFor(source: Source): Choice {
    const anchor = this.anchorFor(source);
    this.loader.noteUse(anchor);
    return this.openFiles.choiceFor(anchor);
  }

  private sceneAt(source: Source, cursor: Cursor): Scene {
    return new Scene(unitOf(this.choiceFor(source).build, source), cursor);
  }
}

/** A name in capitals may be a macro of the file's own that leads there. */
function mayMeanDevicetree({ text }: Source, { word, within, isDriverCompatible }: Cursor): boolean {
  const name = textOf(word);
  if (within || isDriverCompatible || signatureOf(name)) return true;
  return /^[A-Z][A-Z\d_]*$/.test(name) && MAY_USE_DEVICETREE.test(text);
}
