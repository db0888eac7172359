/**
 * Keeps a build's Kconfig. Reading the files takes long, so it goes in steps and only when someone asks. An edit to a
 * fragment or to the devicetree needs no reading: the values alone are worked out again.
 */
import { Configuration } from '../kconfig/configuration';
import { FactKeeper } from '../kconfig/fact-keeper';
import { readFragment } from '../kconfig/fragment';
import type { KconfigSetup } from '../kconfig/reader';
import type { FileHost } from '../text/file-host';
import { finished } from '../text/pace';
import { KconfigReading } from './kconfig-reading';
import type { Snapshot } from './snapshot';

export class KconfigBuild {
  private complete: KconfigReading | undefined;
  private unfinished: KconfigReading | undefined;
  private hasNoKconfig = false;
  private latest: { readonly snapshot: Snapshot; readonly configuration: Configuration } | undefined;

  /** `offered` are the readings of similar builds. One is taken over if reading again would give the same. */
  constructor(
    private readonly files: FileHost,
    private readonly snapshot: () => Snapshot,
    private readonly setup: () => KconfigSetup | undefined,
    private offered: readonly KconfigReading[],
  ) {}

  /** This build can offer these to a later one. */
  get readings(): readonly KconfigReading[] {
    return this.complete ? [this.complete] : this.offered;
  }

  /** Says whether there has been a complete reading, however old. */
  get isRead(): boolean {
    return this.last() !== undefined || this.hasNoKconfig;
  }

  hasRead(file: string): boolean {
    return this.last()?.model?.sources.has(file) === true;
  }

  /** Says whether `current` has nothing left to wait for. */
  get isFresh(): boolean {
    return this.last()?.holdsFor(this.snapshot) ?? this.hasNoKconfig;
  }

  read(): void {
    finished(this.steps());
  }

  /** Reads in small steps. Several callers may take turns at one reading, and one that an edit has overtaken starts again. */
  *steps(): Generator<undefined, void> {
    while (!this.isFresh) {
      if (!this.unfinished?.answers.areSame) {
        const setup = this.setup();
        this.hasNoKconfig = !setup;
        if (!setup) return this.forget();
        this.unfinished = new KconfigReading(setup, this.snapshot());
      }
      const reading = this.unfinished;
      for (yield; this.unfinished === reading && reading.answers.areSame; yield) {
        // A reader that has thrown cannot go on.
        this.unfinished = undefined;
        reading.step();
        if (reading.model) return void (this.complete = reading);
        this.unfinished = reading;
      }
    }
    this.unfinished = undefined;
  }

  /** Frees the model, which is large. */
  forget(): void {
    [this.complete, this.unfinished, this.latest, this.offered] = [undefined, undefined, undefined, []];
  }

  /** Returns the values of the last complete reading, with the fragments and the devicetree as they are now. */
  current(): Configuration | undefined {
    const [{ files, latest }, reading] = [this, this.last()];
    const model = reading?.model;
    if (!model) return undefined;
    const snapshot = this.snapshot();
    const own = latest?.configuration.model === model ? latest : undefined;
    const old = own?.configuration ?? reading.configuration;
    reading.keeper ??= new FactKeeper(model);
    const ofTree =
      own?.snapshot === snapshot
        ? own.configuration.facts
        : reading.keeper.factsFor(snapshot.bound, snapshot.isFitForKconfig);
    const unknowns = snapshot.handed.unknownNames();
    const isAsBefore = old?.facts.areSure === ofTree.areSure && areEqual(old.facts.texts, ofTree.texts);
    const facts = isAsBefore && areEqual(old.facts.unknowns ?? [], unknowns) ? old.facts : { ...ofTree, unknowns };
    const sources = [
      ...snapshot.plan.fragments.map(({ file }) => files.readOrEmpty(file)),
      ...snapshot.handed.sources(),
    ];
    const fragments = sources.map((source) => readFragment(source, model.prefix));
    const isSame = old?.facts === facts && areEqual(old.fragments, fragments);
    const configuration = isSame ? old : new Configuration(model, facts, fragments);
    [this.latest, reading.configuration] = [{ snapshot, configuration }, configuration];
    return configuration;
  }

  private last(): KconfigReading | undefined {
    const { offered } = this;
    if (offered.length === 0) return this.complete;
    this.offered = [];
    const setup = this.setup();
    return (this.complete = offered.find((each) => setup && each.hasSetup(setup) && each.holdsFor(this.snapshot)));
  }
}

function areEqual<Item>(a: readonly Item[], b: readonly Item[]): boolean {
  return a === b || (a.length === b.length && a.every((item, index) => item === b[index]));
}
