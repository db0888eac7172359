/** A change to a file reaches every build that reads it, and from there the other files of those builds. */
import type { Choice } from '../../build/choice';
import type { Snapshot } from '../../build/snapshot';
import { relativeWithSlashes } from '../../text/paths';
import type { Span } from '../../text/source';
import type { Mention } from '../mentions/mention';
import { mentionsNamed, nodeOf, pathIn, readMentions } from '../mentions/mentions';
import type { Pace } from '../../text/pace';
import { clashWith, obstacleAmong, spellingsOf } from './places';
import type { UserFiles } from './user-files';

const FOR_SOME_BOARDS = /^(boards\/|socs\/|app(_.*)?\.overlay$)/;

const keyOf = ({ source, start }: Span): string => `${start} ${source.path}`;

export class Renaming {
  private readonly edited = new Map<string, Span>();
  /** For each file, this has the spellings in its build that were left alone. Builds are too large to keep. */
  private readonly visits = new Map<string, { readonly left: readonly string[]; readonly wasCommon: boolean }>();

  /** `isCommon` says that something which serves all the application's boards relies on the name. */
  constructor(
    private readonly home: Snapshot,
    private readonly subject: Mention,
    private readonly name: string,
    private isCommon: boolean,
  ) {}

  get spans(): Span[] {
    return [...this.edited.values()];
  }

  /** Returns the reason when it cannot be done. */
  async spread(userFiles: UserFiles, pace: Pace): Promise<string | undefined> {
    const own = this.include(this.home, this.subject);
    if (own !== undefined) return own;
    for (;;) {
      const editedFiles = [...new Set(this.spans.map(({ source }) => source.path))];
      const concerned = await userFiles.concernedWith(this.subject.text, editedFiles, this.isCommon);
      const due = concerned.filter((file) => this.isDue(file));
      if (due.length === 0) return undefined;
      for (const file of due) {
        await pace.giveWay();
        const choice = userFiles.choiceFor(file);
        await pace.giveWay();
        await readMentions(choice.build.current(), pace);
        const refusal = this.visit(file, choice);
        const { board } = choice.build.plan;
        if (refusal !== undefined) return board === undefined ? refusal : `For ${board}: ${refusal}`;
      }
    }
  }

  private isDue(file: string): boolean {
    const last = this.visits.get(file);
    return !last || last.left.some((key) => last.wasCommon !== this.isCommon || this.edited.has(key));
  }

  private visit(file: string, choice: Choice): string | undefined {
    const snapshot = choice.build.current();
    const all = mentionsNamed(snapshot, [this.subject.text]).filter(({ kind }) => kind === this.subject.kind);
    const isEdited = ({ span }: Mention): boolean => this.edited.has(keyOf(span));
    const seeds = [...all.filter(isEdited), ...this.namesakesAmong(all, file, choice)];
    for (const seed of new Map(seeds.map((each) => [pathIn(snapshot.tree, each), each])).values()) {
      const refusal = this.include(snapshot, seed);
      if (refusal !== undefined) return refusal;
    }
    const left = all.filter((each) => !isEdited(each)).map(({ span }) => keyOf(span));
    this.visits.set(file, { left, wasCommon: this.isCommon });
    return undefined;
  }

  private include(snapshot: Snapshot, seed: Mention): string | undefined {
    const spellings = spellingsOf(snapshot, seed);
    for (const { span } of spellings) this.edited.set(keyOf(span), span);
    return obstacleAmong(snapshot, spellings, this.home) ?? clashWith(snapshot, seed, this.name);
  }

  /** Returns the mentions that must follow because they are in the same application, though no file ties them to the subject. */
  private namesakesAmong(all: readonly Mention[], file: string, { build, origin }: Choice): Mention[] {
    const snapshot = build.current();
    const { home, subject } = this;
    const { application } = home.plan;
    if (application === undefined || snapshot.plan.application !== application) return [];
    const path = pathIn(home.tree, subject);
    const same = all.filter((each) => subject.kind === 'label' || pathIn(snapshot.tree, each) === path);
    if (same.some(({ span }) => snapshot.isVendor(span.source.path))) return [];
    // An overlay that is not for one board, and does not define what it uses, relies on the overlay of each board.
    const layer = snapshot.layers.find(({ input }) => input.path === file);
    const own = same.filter(({ span }) => layer?.sources.has(span.source));
    const isDefinition = ({ role }: Mention): boolean => role === 'definition';
    const isForAnyBoard = origin !== 'file-name' && !FOR_SOME_BOARDS.test(relativeWithSlashes(application, file));
    // A block by name may just as well change a node as define it. One that brings a compatible stands on its own.
    const hasCompatible = (mention: Mention): boolean => {
      const place = nodeOf(snapshot.tree, mention)?.properties.get('compatible')?.nameSpan;
      return place !== undefined && layer?.sources.has(place.source) === true;
    };
    const relies = isForAnyBoard && own.length > 0 && !own.some(subject.kind === 'node' ? hasCompatible : isDefinition);
    this.isCommon ||= relies;
    return relies || (this.isCommon && same.some(isDefinition)) ? same : [];
  }
}
