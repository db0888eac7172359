/** Keeps the answers to a model's thousands of `dt_` calls up to date, and asks again only about what an edit affected. */
import type { BoundTree } from '../bindings/bound-tree';
import { changeBetween } from '../bindings/tree-change';
import type { Node } from '../devicetree/node';
import { memo } from '../text/memo';
import type { Facts } from './configuration';
import { Questions, subjectOf } from './dt-functions';
import type { DtFunctions } from './macro-text';
import type { Model } from './model';

/** These lookups go by a name that the node itself has. */
const NAMES_OF: Readonly<Record<string, ((node: Node) => readonly string[]) | undefined>> = {
  compatible: (node) => node.compatibles,
  nodelabel: (node) => node.labels,
};

export class FactKeeper {
  private last: { readonly facts: Facts; readonly questions: Questions } | undefined;
  /** The places in `Model.deferred`, by the lookup and the key of what they have asked about. */
  private readonly askers = new Map<string, Map<string, number[]>>();
  private readonly askersOfWholeTree = new Set<number>();

  constructor(private readonly model: Model) {}

  /** Returns the same object as last time if nothing differs. */
  factsFor(bound: BoundTree, areSure: boolean): Facts {
    const { last, model } = this;
    const questions = new Questions(bound);
    let place = 0;
    const answer: DtFunctions = (name, args) => {
      const subject = subjectOf(name, args);
      if (!subject) this.askersOfWholeTree.add(place);
      else {
        const byKey = memo(this.askers, subject.lookup, () => new Map<string, number[]>());
        const places = memo(byKey, subject.key, () => []);
        if (!last || !places.includes(place)) places.push(place);
      }
      return questions.answer(name, args);
    };
    const ask = (index: number): string | undefined => model.deferred[(place = index)]?.compute(answer);

    let texts = last?.facts.texts ?? model.deferred.map((_, index) => ask(index));
    for (const index of last ? this.placesToAskAgain(last.questions, questions) : []) {
      const text = ask(index);
      if (text !== texts[index]) texts = texts.with(index, text);
    }
    const facts = texts === last?.facts.texts && areSure === last.facts.areSure ? last.facts : { texts, areSure };
    this.last = { facts, questions };
    return facts;
  }

  private placesToAskAgain(before: Questions, after: Questions): Set<number> {
    const change = changeBetween(before.bound, after.bound);
    const nodes = change
      ? [...change.affected, ...change.former]
      : [before, after].flatMap(({ bound }) => bound.tree.nodes);
    const isAffected = (lookup: string, key: string): boolean => {
      const node = after.find(lookup, key);
      return node?.path !== before.find(lookup, key)?.path || (!!node && change?.affected.has(node) !== false);
    };
    const places = new Set(this.askersOfWholeTree);
    for (const [lookup, byKey] of this.askers) {
      const namesOf = NAMES_OF[lookup];
      const keys = namesOf ? nodes.flatMap(namesOf) : [...byKey.keys()].filter((key) => isAffected(lookup, key));
      for (const key of new Set(keys)) byKey.get(key)?.forEach((place) => places.add(place));
    }
    return places;
  }
}
