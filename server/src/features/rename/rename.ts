import type { Choice } from '../../build/builds';
import type { Snapshot } from '../../build/snapshot';
import { sureFix, type Fix } from '../../text/edit';
import type { Span } from '../../text/source';
import type { Mention } from '../mentions/mention';
import { mentionsNamed, pathIn } from '../mentions/mentions';
import { subjectAt } from '../mentions/subject';
import type { OpenFiles } from '../open-files';
import type { Refusal } from '../story/story';
import type { View } from '../view';
import { OtherBuilds } from './other-builds';
import { clashWith, faultInName, obstacleAmong, spellingsOf } from './places';

const MEANINGFUL_PATHS = /^\/(aliases|chosen|cpus|reserved-memory|zephyr,user)?$/;

/** The label or node name at the offset, if this build lets it be renamed. */
export function renamableAt(view: View, offset: number): Mention | Refusal {
  const { snapshot } = view;
  const subject = subjectAt(view, offset);
  if (subject?.kind !== 'label' && subject?.kind !== 'node')
    return { refusal: 'Only labels and nodes can be renamed.' };
  const path = pathIn(snapshot.tree, subject) ?? '';
  if (subject.kind === 'node' && MEANINGFUL_PATHS.test(path))
    return { refusal: `${path} has its meaning by its name, so it cannot be renamed.` };
  const spellings = spellingsOf(snapshot, subject);
  const obstacle = obstacleAmong(snapshot, spellings);
  if (obstacle !== undefined) return { refusal: obstacle };
  if (spellings.some(({ role }) => role === 'definition')) return subject;
  const where = snapshot.hasBoard ? 'this build' : 'this file, and no board is selected';
  return { refusal: `${subject.text} is not defined in ${where}.` };
}

export function rename(view: View, offset: number, typed: string, openFiles: OpenFiles): Fix | Refusal {
  const subject = renamableAt(view, offset);
  if ('refusal' in subject) return subject;
  const name = subject.kind === 'label' ? typed.trim().replace(/^&|:$/g, '') : typed.trim();
  const title = `Rename ${subject.text} to ${name}`;
  if (name === subject.text) return sureFix(title);
  const renaming = new Renaming(view.snapshot, subject, name);
  const refusal = faultInName(subject, name) ?? renaming.spread(new OtherBuilds(openFiles, view.snapshot));
  return refusal === undefined ? sureFix(title, ...renaming.spans.map((span) => ({ span, text: name }))) : { refusal };
}

const keyOf = ({ source, start }: Span): string => `${start} ${source.path}`;

/** A change to a file reaches every build that reads it, and from there the other files of those builds. */
class Renaming {
  private readonly edited = new Map<string, Span>();

  constructor(
    private readonly home: Snapshot,
    private readonly subject: Mention,
    private readonly name: string,
  ) {}

  get spans(): Span[] {
    return [...this.edited.values()];
  }

  /** Returns the reason when it cannot be done. */
  spread(search: OtherBuilds): string | undefined {
    const own = this.include(this.home, this.subject);
    if (own !== undefined) return own;
    const others: Choice[] = [];
    for (let count = 0; count < this.edited.size;) {
      count = this.edited.size;
      others.push(
        ...search.concernedWith(this.subject.text, [...new Set(this.spans.map(({ source }) => source.path))]),
      );
      for (const choice of others) {
        const snapshot = choice.build.current();
        for (const seed of this.seedsIn(snapshot, choice)) {
          const refusal = this.include(snapshot, seed);
          const { board } = snapshot.plan;
          if (refusal !== undefined) return board === undefined ? refusal : `For ${board}: ${refusal}`;
        }
      }
    }
    return undefined;
  }

  private include(snapshot: Snapshot, seed: Mention): string | undefined {
    const spellings = spellingsOf(snapshot, seed);
    for (const { span } of spellings) this.edited.set(keyOf(span), span);
    return obstacleAmong(snapshot, spellings) ?? clashWith(snapshot, seed, this.name);
  }

  /** One mention for each thing in another build that has to follow. */
  private seedsIn(snapshot: Snapshot, { origin }: Choice): Mention[] {
    const { kind, text } = this.subject;
    const all = mentionsNamed(snapshot, [text]).filter((each) => each.kind === kind);
    const linked = all.filter(({ span }) => this.edited.has(keyOf(span)));
    const { application } = this.home.plan;
    const isSameApplication = application !== undefined && snapshot.plan.application === application;
    const seeds = linked.length > 0 || !isSameApplication ? linked : this.namesakesAmong(all, snapshot, origin);
    return [...new Map(seeds.map((each) => [pathIn(snapshot.tree, each), each])).values()];
  }

  /**
   * An application's code is the same for all its boards, so a label that it defines for each of them is one label.
   * And an overlay that is not for one board, and leaves a name undefined, relies on the others for it.
   */
  private namesakesAmong(all: readonly Mention[], snapshot: Snapshot, origin: Choice['origin']): readonly Mention[] {
    if (all.some(({ span }) => snapshot.isVendor(span.source.path))) return [];
    if (this.subject.kind === 'label')
      return origin !== 'file-name' || all.some(({ role }) => role === 'definition') ? all : [];
    const path = pathIn(this.home.tree, this.subject);
    return origin === 'file-name' ? [] : all.filter((each) => pathIn(snapshot.tree, each) === path);
  }
}
