/** Reads a build's Kconfig files once, and notes all that this rests on, so that a later build can take over its model. */
import { isDeepStrictEqual } from 'node:util';
import type { Configuration } from '../kconfig/configuration';
import { dtFunctionsOf } from '../kconfig/dt-functions';
import type { FactKeeper } from '../kconfig/fact-keeper';
import type { Model } from '../kconfig/model';
import { readKconfig, type KconfigSetup } from '../kconfig/reader';
import { Answers } from '../text/answers';
import type { Source } from '../text/source';
import type { Snapshot } from './snapshot';

export class KconfigReading {
  readonly answers: Answers;
  /** It is set once the last step has been taken. */
  model: Model | undefined;
  /** The builds that share the model share its facts, and the values that were worked out last. */
  keeper: FactKeeper | undefined;
  configuration: Configuration | undefined;
  private steps: Generator<void, Model> | undefined;
  /** Each stands for a question to the setup's functions, and says whether another setup gives the same answer. */
  private readonly agreements = new Map<string, (other: KconfigSetup) => boolean>();
  private readonly data: unknown;

  constructor(setup: KconfigSetup, snapshot: Snapshot) {
    this.answers = new Answers(snapshot.files);
    this.data = dataOf(setup);
    const { files } = this.answers;
    // A change to the user's own files is to be noticed by a quick look at the disk.
    const load = (file: string): Source | undefined =>
      snapshot.isVendor(file) ? files.readOnce(file) : files.read(file);
    const ask = <Answer>(name: string, question: (asked: KconfigSetup) => Answer): Answer => {
      const answer = question(setup);
      this.agreements.set(name, (other) => question(other) === answer);
      return answer;
    };
    const recorded: KconfigSetup = {
      ...setup,
      otherVariable: setup.otherVariable && ((name) => ask(`$${name}`, (each) => each.otherVariable?.(name))),
      follows: setup.follows && ((name) => ask(name, (each) => each.follows?.(name) !== false)),
    };
    this.steps = readKconfig(recorded, files, load, dtFunctionsOf(snapshot.bound));
  }

  step(): void {
    const step = this.steps?.next();
    if (step?.done) [this.model, this.steps] = [step.value, undefined];
  }

  hasSetup(setup: KconfigSetup): boolean {
    return isDeepStrictEqual(this.data, dataOf(setup)) && [...this.agreements.values()].every((each) => each(setup));
  }

  /** Says whether the files, and what the model assumes of the devicetree, are still as they were. */
  holdsFor(snapshot: () => Snapshot): boolean {
    const assumptions = [...(this.model?.assumptions ?? [])];
    const hardware = assumptions.length > 0 ? dtFunctionsOf(snapshot().bound) : undefined;
    return this.answers.areSame && assumptions.every(([text, value]) => hardware && text.compute(hardware) === value);
  }
}

function dataOf(setup: KconfigSetup): unknown {
  return { ...setup, otherVariable: undefined, follows: undefined };
}
