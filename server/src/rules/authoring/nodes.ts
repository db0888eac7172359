/** Writes a new node's name, its properties and its children, after the part's precedents. */
import type { PropertySpec } from '../../bindings/binding';
import { widthsBelow } from '../../devicetree/addresses';
import { mostTypicalFirst, type Precedent } from './precedents';
import { fillProperty } from './properties';
import { compatiblesOf } from './sketch';
import { makeAddressable } from './status';
import { Obstacle, type Trial } from './trial';

/** `usual` is what the binding requires and nearly all others have. `all` adds the rest of the most typical precedent. */
export type Detail = 'usual' | 'all';

const USUAL_SHARE = 0.8;
const NEVER_COPIED = /^(compatible|reg|status|label|friendly-name|wakeup-source|zephyr,deferred-init|pinctrl-.*)$/;

export function addNode(
  trial: Trial,
  parent: string,
  name: string,
  label: string | undefined,
  address: number | undefined,
  lines: readonly string[],
): string {
  if (address === undefined) return trial.addChild(parent, name, label, lines);
  makeAddressable(trial, parent);
  const widths = widthsBelow(trial.node(parent));
  if (widths.address !== 1 || widths.size !== 0)
    throw new Obstacle(`An address on ${trial.node(parent).displayName} has several cells, which only you can give.`);
  const digits = address.toString(16);
  return trial.addChild(parent, `${name}@${digits}`, label, [
    ...lines,
    `reg = <${address < 8 ? address : `0x${digits}`}>;`,
  ]);
}

export function fill(trial: Trial, path: string, precedents: readonly Precedent[], detail: Detail): void {
  const node = trial.node(path);
  const specs = trial.context.bound.specsOf(node);
  const isUsual = ({ name }: PropertySpec): boolean => {
    const count = precedents.filter(({ sketch }) => sketch.properties.has(name)).length;
    return detail === 'all'
      ? precedents[0]?.sketch.properties.has(name) === true
      : count > 1 && count >= precedents.length * USUAL_SHARE;
  };
  // The typical precedent's order is the one that people are used to.
  const names = new Set([...(precedents[0]?.sketch.properties.keys() ?? []), ...specs.keys()]);
  for (const spec of [...names].flatMap((name) => specs.get(name) ?? [])) {
    if (node.properties.has(spec.name)) continue;
    if (spec.isRequired) fillProperty(trial, path, spec, precedents);
    else if (!spec.isDeprecated && !NEVER_COPIED.test(spec.name) && isUsual(spec))
      trial.ifPossible(() => fillProperty(trial, path, spec, precedents));
  }
}

/** A node such as `gpio-leds` is nothing without a child. With `all`, it gets every child of the most typical precedent. */
export function addChildren(trial: Trial, path: string, precedents: readonly Precedent[], detail: Detail): void {
  const node = trial.node(path);
  const own = trial.context.bound.bindingOf(node)?.child?.compatible;
  const below = (count?: number): Precedent[] =>
    precedents.flatMap((each) => each.sketch.children.slice(0, count).map((sketch) => ({ ...each, sketch })));
  const isPlain = ({ sketch }: Precedent): boolean => [undefined, own].includes(compatiblesOf(sketch)[0]);
  const examples = mostTypicalFirst(below(1).filter(isPlain));
  const isUsual = detail === 'usual' && examples.length > 0 && examples.length >= precedents.length * USUAL_SHARE;
  const all = below().filter(({ sketch }) => detail === 'all' && sketch.parent === precedents[0]?.sketch);
  for (const models of isUsual ? [examples] : all.map((child) => [child])) {
    const { name: whole = '', properties } = models[0]?.sketch ?? {};
    const [name = '', digits] = whole.split('@');
    const compatible = properties?.get('compatible');
    const label = trial.newLabel(models === examples ? `${node.displayName}_0` : name);
    const address = digits === undefined ? undefined : parseInt(digits, 16) || 0;
    const child = addNode(
      trial,
      path,
      name,
      label,
      address,
      compatible === undefined ? [] : [`compatible = ${compatible};`],
    );
    trial.need(child);
    fill(trial, child, models, detail);
    if (models !== examples) addChildren(trial, child, models, detail);
  }
}
