/** Moves around in devicetree files, and changes them. Another file gets no answer, unless only its build matters. */
import { dialectOf } from '../project/plan';
import type { Snapshot } from '../build/snapshot';
import { kindOf } from '../project/file-kind';
import type { Position, Span } from '../text/source';
import { identifiersAt } from './actions/c-identifiers';
import { overrideOf, type Override } from './actions/override';
import { cellHints, type CellHint } from './cells/inlay-hints';
import { signatureAt, type Signature } from './cells/signature';
import { dimmedIn, type Dimmed } from './colouring/dimming';
import { semanticTokens, type SemanticToken } from './colouring/semantic-tokens';
import { nodeMeantAt } from './cursor/enclosing';
import type { KconfigLoader } from '../state/kconfig-loader';
import type { Mention } from './mentions/mention';
import { nodeOf, readMentions } from './mentions/mentions';
import { subjectAt } from './mentions/subject';
import { boardDifference, type BoardDifference } from './merged-tree/difference';
import { mergedTree, type MergedTree } from './merged-tree/merged-tree';
import { bindingsAt, definitionsAt } from './navigation/definitions';
import { driversOfCompatible } from './navigation/drivers';
import { linksIn, type Link } from './navigation/links';
import { occurrencesOf, type Occurrence } from './navigation/references';
import { selectionRangesAt } from './navigation/selection-ranges';
import { SymbolSearch, type WorkspaceSymbol } from './navigation/workspace-symbols';
import type { OpenFiles } from '../state/open-files';
import { Pace } from '../text/pace';
import type { Refusal } from './refusal';
import { renamableAt, rename, type Renamed } from './rename/rename';
import type { View } from './view';

interface Range {
  readonly start: Position;
  readonly end: Position;
}

export class DevicetreeService {
  constructor(
    private readonly openFiles: OpenFiles,
    private readonly loader: KconfigLoader,
    private readonly viewOf: (file: string) => Promise<View>,
  ) {}

  definitions(file: string, position: Position): Promise<Span[] | undefined> {
    return this.at(file, position, definitionsAt);
  }

  bindings(file: string, position: Position): Promise<Span[] | undefined> {
    return this.at(file, position, bindingsAt);
  }

  /** Finds the drivers of a compatible, or those of the first of a node's compatibles that has any. */
  async drivers(file: string, position: Position, pace = new Pace()): Promise<Span[] | undefined> {
    const compatibles = await this.at(file, position, (view, offset) => {
      const subject = subjectAt(view, offset);
      if (subject?.kind === 'compatible') return [subject.text];
      const node = subject && subject.kind !== 'macro' ? nodeOf(view.snapshot.tree, subject) : undefined;
      return node && [node, ...node.ancestors].find((each) => each.compatibles.length > 0)?.compatibles;
    });
    for (const compatible of compatibles ?? []) {
      const { build } = this.openFiles.choiceFor(file);
      if (build.plan.board !== undefined) await this.loader.read(build);
      pace.ensureWanted();
      const found = await driversOfCompatible(build, compatible, pace);
      if (found.length > 0) return found;
    }
    return compatibles && [];
  }

  /** It searches all the files of the build. */
  references(file: string, position: Position, pace = new Pace()): Promise<Occurrence[] | undefined> {
    return this.at(file, position, async (view, offset) => {
      const subject = subjectAt(view, offset);
      if (!subject) return [];
      await readMentions(view.snapshot, pace);
      return occurrencesOf(view.snapshot, subject);
    });
  }

  /** It searches this file alone. */
  highlights(file: string, position: Position): Promise<Occurrence[] | undefined> {
    return this.at(file, position, (view, offset) => {
      const subject = subjectAt(view, offset);
      return subject ? occurrencesOf(view.snapshot, subject, view.source) : [];
    });
  }

  links(file: string): Promise<Link[] | undefined> {
    return this.inFile(file, linksIn);
  }

  selections(file: string, positions: readonly Position[]): Promise<Span[][] | undefined> {
    return this.inFile(file, (view) =>
      selectionRangesAt(
        view,
        positions.map((each) => view.source.offsetAt(each)),
      ),
    );
  }

  /** It searches the builds of the open files. */
  async symbols(query: string, pace = new Pace()): Promise<WorkspaceSymbol[]> {
    const search = new SymbolSearch(query);
    for (const snapshot of this.openSnapshots()) {
      search.add(snapshot);
      await pace.giveWay();
    }
    return search.best;
  }

  renamable(file: string, position: Position): Promise<Mention | Refusal | undefined> {
    return this.at(file, position, renamableAt);
  }

  rename(file: string, position: Position, name: string, pace = new Pace()): Promise<Renamed | Refusal | undefined> {
    return this.at(file, position, (view, offset) => rename(view, offset, name, this.openFiles, pace));
  }

  signature(file: string, position: Position): Promise<Signature | undefined> {
    return this.at(file, position, signatureAt);
  }

  inlayHints(file: string, range?: Range): Promise<CellHint[] | undefined> {
    return this.inFile(file, (view) => cellHints(view, spanOf(view, range)));
  }

  semanticTokens(file: string, marksDimmed: boolean, range?: Range): Promise<SemanticToken[] | undefined> {
    return this.inFile(file, (view) => semanticTokens(view, spanOf(view, range), marksDimmed));
  }

  dimmed(file: string): Promise<Dimmed[] | undefined> {
    return this.inFile(file, dimmedIn);
  }

  identifiers(file: string, position: Position): Promise<string[] | undefined> {
    return this.at(file, position, identifiersAt);
  }

  /** They are offered only on a name, so that an editor does not show them on every line. */
  actions(file: string, position: Position): Promise<{ override?: Override; identifier?: string } | undefined> {
    return this.at(file, position, (view, offset) => {
      const subject = subjectAt(view, offset);
      if (!subject || subject.kind === 'macro') return undefined;
      return {
        override: overrideOf(this.inApplication(view), subject),
        identifier: dialectOf(view.snapshot.plan) === 'zephyr' ? identifiersAt(view, offset)[0] : undefined,
      };
    });
  }

  async mergedTree(file: string, position?: Position): Promise<MergedTree | Refusal> {
    const node = position && (await this.at(file, position, nodeMeantAt));
    return mergedTree(this.openFiles.choiceFor(file).build.current(), node);
  }

  boardDifference(file: string): BoardDifference | Refusal {
    return boardDifference(this.openFiles.choiceFor(file).build.current());
  }

  /** They are given one at a time, since each may have to be read. */
  private *openSnapshots(): Generator<Snapshot> {
    const seen = new Set<Snapshot>();
    for (const file of this.openFiles.paths) {
      const snapshot = this.openFiles.choiceFor(file).build.current();
      if (!seen.has(snapshot)) yield snapshot;
      seen.add(snapshot);
    }
  }

  /** A vendor's file that was opened before the application is seen in a build that has no overlay. */
  private inApplication(view: View): View {
    const candidates = [view.snapshot, ...[...this.openSnapshots()].reverse()];
    const snapshot = candidates.find((each) => each.plan.application !== undefined && each.reads(view.source.path));
    return snapshot ? { ...view, snapshot } : view;
  }

  private async inFile<Result>(
    file: string,
    answer: (view: View) => Result | Promise<Result>,
  ): Promise<Result | undefined> {
    return kindOf(file) === 'devicetree' ? answer(await this.viewOf(file)) : undefined;
  }

  private at<Result>(
    file: string,
    position: Position,
    answer: (view: View, offset: number) => Result | Promise<Result>,
  ): Promise<Result | undefined> {
    return this.inFile(file, (view) => answer(view, view.source.offsetAt(position)));
  }
}

function spanOf({ source }: View, range: Range | undefined): Span {
  return range
    ? source.span(source.offsetAt(range.start), source.offsetAt(range.end))
    : source.span(0, source.text.length);
}
