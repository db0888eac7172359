/** Gives a peripheral the settings that it needs, as similar boards do. */
import type { PropertySpec } from '../../bindings/binding';
import { onlyValue } from '../../bindings/value-text';
import { stm32ClocksOf } from '../../hardware/clocks/stm32-clocks';
import { byVote, type Precedent } from './precedents';
import { makeAddressable, turnOn } from './status';
import { Obstacle, type Trial } from './trial';
import { isWritable, safeValueOf, standInFor } from './written-values';

/** A setting that this share of similar boards makes is taken to be needed. */
const USUAL_SHARE = 0.75;

/** Sets what the binding requires, and what nearly every similar board sets. */
export function settle(trial: Trial, path: string, precedents: readonly Precedent[]): void {
  const node = trial.node(path);
  const isBus = trial.context.bound.bindingOf(node)?.buses.some((bus) => bus === 'i2c' || bus === 'spi');
  for (const spec of trial.context.bound.specsOf(node).values()) {
    const { name, type, isRequired } = spec;
    if (node.properties.has(name) || name.startsWith('pinctrl-') || spec.isDeprecated) continue;
    const users = precedents.filter(({ sketch }) => sketch.properties.has(name));
    const isPlain = !type.startsWith('phandle') && type !== 'boolean' && !name.startsWith('#');
    const isUsual = isPlain && users.length > 1 && users.length >= precedents.length * USUAL_SHARE;
    if (isRequired || isUsual) setAsOthersDo(trial, path, spec, users);
  }
  if (isBus) makeAddressable(trial, path);
  selectClock(trial, path, precedents);
}

export function setAsOthersDo(trial: Trial, path: string, spec: PropertySpec, precedents: readonly Precedent[]): void {
  const node = trial.node(path);
  // What a property refers to, such as a DMA channel, differs from one instance to the next.
  const models = precedents.filter(({ isSameInstance }) => isSameInstance === true || !spec.type.startsWith('phandle'));
  const candidates = [
    onlyValue(spec, node),
    safeValueOf(spec),
    ...byVote(models, ({ sketch }) => sketch.properties.get(spec.name)),
  ];
  const known = candidates.find((each) => each !== undefined && isWritable(trial.snapshot, spec, each));
  const value = known ?? standInFor(spec);
  if (value === undefined)
    throw new Obstacle(`${node.displayName} needs ${spec.name}, and no similar board shows a value for it.`);
  if (known === undefined) trial.noteSource(spec.name, undefined);
  trial.set(path, spec.name, value || undefined);
  for (const reference of trial.node(path).properties.get(spec.name)?.references ?? []) {
    const target = trial.context.tree.resolve(reference);
    if (target) turnOn(trial, target.path);
  }
}

/** Some STM32 peripherals, such as FDCAN, run only once a second entry of `clocks` selects their source. */
function selectClock(trial: Trial, path: string, precedents: readonly Precedent[]): void {
  const own = trial.node(path).properties.get('clocks');
  const selectionIn = ({ sketch }: Precedent): string | undefined =>
    />\s*,\s*(<.*)$/.exec(sketch.properties.get('clocks') ?? '')?.[1];
  if (own?.references.length !== 1 || precedents.filter(selectionIn).length * 2 < precedents.length) return;
  // A selector with a number in its name is one instance's.
  const fitting = precedents.filter((each) => each.isSameInstance === true || !/\d_SEL/.test(selectionIn(each) ?? ''));
  const values = byVote(fitting, selectionIn);
  trial.ifPossible(() =>
    trial.firstOf(values, '', (value) => {
      trial.append(path, 'clocks', value);
      const selections = stm32ClocksOf(trial.context.bound)?.selectionsOf(trial.node(path)) ?? [];
      const runs = selections.every(
        ({ source, output }) => source.isEnabled && (output === undefined || source.properties.has(output)),
      );
      if (selections.length === 0 || !runs) throw new Obstacle('Its source is off.');
    }),
  );
}
