import type { BoundTree } from '../bindings/bound-tree';
import { memo } from '../text/memo';
import type { Facts } from './configuration';
import { Questions, subjectOf } from './dt-functions';
import type { DtFunctions } from './macro-text';
import type { Model } from './model';

/**
 * Keeps a model's facts up to date with the devicetree. Nearly all of Zephyr's thousands of `dt_` calls ask about
 * hardware that the board lacks, and their answers stand until it appears.
 */
export class FactKeeper {
  private facts: Facts | undefined;
  /** Places in `Model.deferred` that have asked about something that was there. */
  private readonly live = new Set<number>();
  /** The others, by the lookup and the key of what they wait for. */
  private readonly waiting = new Map<string, Map<string, number[]>>();

  constructor(private readonly model: Model) {}

  /** The same object as last time, if nothing differs. */
  factsFor(bound: BoundTree, areSure: boolean): Facts {
    const questions = new Questions(bound);
    const { facts } = this;
    if (!facts) return (this.facts = { texts: this.firstAnswers(questions), areSure });
    this.wake(questions);
    let texts: (string | undefined)[] | undefined;
    for (const index of this.live) {
      const text = this.model.deferred[index]?.compute(questions.answer);
      if (text !== facts.texts[index]) (texts ??= [...facts.texts])[index] = text;
    }
    return texts || areSure !== facts.areSure ? (this.facts = { texts: texts ?? facts.texts, areSure }) : facts;
  }

  private firstAnswers(questions: Questions): (string | undefined)[] {
    let place = 0;
    const answer: DtFunctions = (name, args) => {
      const subject = subjectOf(name, args);
      if (!subject || isThere(questions, subject.lookup, subject.key)) this.live.add(place);
      else
        memo(
          memo(this.waiting, subject.lookup, () => new Map<string, number[]>()),
          subject.key,
          () => [],
        ).push(place);
      return questions.answer(name, args);
    };
    return this.model.deferred.map(({ compute }, index) => ((place = index), compute(answer)));
  }

  private wake(questions: Questions): void {
    for (const [lookup, byKey] of this.waiting) {
      for (const key of lookup === 'compatible' ? questions.byCompatible().keys() : byKey.keys()) {
        const places = byKey.get(key);
        if (!places || !isThere(questions, lookup, key)) continue;
        for (const place of places) this.live.add(place);
        byKey.delete(key);
      }
    }
  }
}

function isThere(questions: Questions, lookup: string, key: string): boolean {
  return lookup === 'compatible' ? questions.byCompatible().has(key) : questions.find(lookup, key) !== undefined;
}
