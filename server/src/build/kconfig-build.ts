import { Configuration } from '../kconfig/configuration';
import { dtFunctionsOf } from '../kconfig/dt-functions';
import { FactKeeper } from '../kconfig/fact-keeper';
import { readFragment } from '../kconfig/fragment';

import type { Model } from '../kconfig/model';
import { readKconfig, type KconfigSetup } from '../kconfig/reader';
import type { FileHost } from '../text/file-host';
import type { Source } from '../text/source';
import type { Snapshot } from './snapshot';

/**
 * A build's Kconfig. Reading the files takes long, so it goes in steps and only when someone asks. An edit to a
 * fragment or to the devicetree needs no reading: the values alone are worked out again.
 */
export class KconfigBuild {
  private model: Model | undefined;
  private hasNoKconfig = false;
  private reading:
    { readonly steps: Generator<void, Model | undefined>; readonly loaded: Map<string, Source> } | undefined;
  /** The model's files that were unsaved buffers or the user's own, and so may change without a new generation. */
  private readonly volatile = new Set<string>();
  private latest:
    { readonly snapshot: Snapshot; readonly keeper: FactKeeper; readonly configuration: Configuration } | undefined;

  constructor(
    private readonly files: FileHost,
    private readonly snapshot: () => Snapshot,
    private readonly setup: () => KconfigSetup | undefined,
  ) {}

  /** Whether there has been a complete reading, however old. */
  get isRead(): boolean {
    return this.model !== undefined || this.hasNoKconfig;
  }

  hasRead(file: string): boolean {
    return this.model?.sources.has(file) === true;
  }

  /** Whether `current` has nothing left to wait for. */
  get isFresh(): boolean {
    if (!this.model) return this.hasNoKconfig;
    const hardware = this.model.assumptions.size > 0 ? dtFunctionsOf(this.snapshot().bound) : undefined;
    return (
      !this.hasChanged(this.model.sources) &&
      [...this.model.assumptions].every(([text, value]) => hardware && text.compute(hardware) === value)
    );
  }

  /** Reads until `shouldPause` says so, or to the end. A reading that an edit has overtaken starts again. */
  read(shouldPause: () => boolean = () => false): void {
    if (this.isFresh) return void (this.reading = undefined);
    if (!this.reading || this.hasChanged(this.reading.loaded)) {
      const loaded = new Map<string, Source>();
      this.reading = { steps: this.steps(loaded), loaded };
    }
    const { steps } = this.reading;
    let step = steps.next();
    while (!step.done && !shouldPause()) step = steps.next();
    if (step.done) [this.model, this.hasNoKconfig, this.reading] = [step.value, !step.value, undefined];
  }

  /** Frees the model, which is large. */
  forget(): void {
    [this.model, this.reading, this.latest] = [undefined, undefined, undefined];
  }

  /** From the last complete reading, with the fragments and the devicetree as they are now. */
  current(): Configuration | undefined {
    const { model, files } = this;
    if (!model) return undefined;
    const snapshot = this.snapshot();
    const before = this.latest?.configuration.model === model ? this.latest : undefined;
    const keeper = before?.keeper ?? new FactKeeper(model);
    const old = before?.configuration;
    const ofTree =
      old && before.snapshot === snapshot ? old.facts : keeper.factsFor(snapshot.bound, snapshot.isFitForKconfig);
    const unknowns = snapshot.handed.unknownNames();
    const isAsBefore = old?.facts.texts === ofTree.texts && old.facts.areSure === ofTree.areSure;
    const facts = isAsBefore && areEqual(old.facts.unknowns ?? [], unknowns) ? old.facts : { ...ofTree, unknowns };
    const sources = [
      ...snapshot.plan.fragments.map(({ file }) => files.readOrEmpty(file)),
      ...snapshot.handed.sources(),
    ];
    const fragments = sources.map((source) => readFragment(source, model.prefix));
    const isSame = old?.facts === facts && areEqual(old.fragments, fragments);
    this.latest = { snapshot, keeper, configuration: isSame ? old : new Configuration(model, facts, fragments) };
    return this.latest.configuration;
  }

  private *steps(loaded: Map<string, Source>): Generator<void, Model | undefined> {
    const setup = this.setup();
    const snapshot = this.snapshot();
    yield;
    const load = (file: string): Source | undefined => {
      const isVolatile = this.files.openPaths.includes(file) || !snapshot.isVendor(file);
      const source = isVolatile ? this.files.read(file) : this.files.readOnce(file);
      if (source) loaded.set(file, source);
      if (isVolatile) this.volatile.add(file);
      return source;
    };
    return setup && (yield* readKconfig(setup, this.files, load, dtFunctionsOf(snapshot.bound)));
  }

  private hasChanged(sources: ReadonlyMap<string, Source>): boolean {
    return [...this.volatile, ...this.files.openPaths].some(
      (file) => sources.has(file) && sources.get(file)?.text !== this.files.read(file)?.text,
    );
  }
}

function areEqual<Item>(a: readonly Item[], b: readonly Item[]): boolean {
  return a.length === b.length && a.every((item, index) => item === b[index]);
}
