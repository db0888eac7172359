/** Finds the user's line in a clock's arithmetic, and the changes that would bring the clock to another rate. */
import type { Rate, Step } from '../../../../hardware/clocks/stm32-clocks';
import { possibleFix, type Fix } from '../../../../text/edit';
import type { Span } from '../../../../text/source';
import type { Context } from '../../../context';
import { setProperty } from '../../../fixes/property-edits';
import { chosenValue } from '../blame';

/** The values in the arithmetic that the user chose or deleted, starting at the oscillator. */
export function ownInputsOf(context: Context, { inputs }: Rate): Span[] {
  return inputs.flatMap(({ node, property }) => {
    const span = chosenValue(context, node.properties.get(property)) ?? node.draft.deletedProperties?.get(property);
    return span && context.isUsers(span) ? span : [];
  });
}

/** Whether no other mistake has put a node of the arithmetic in doubt. */
export function canCheckRate(context: Context, { inputs }: Rate): boolean {
  return inputs.every(({ node }) => context.canCheck(node) && context.undeclaredOn(node).length === 0);
}

export interface Retuning {
  readonly text: string;
  readonly fix: () => Fix | undefined;
}

/** Returns the change to one of these steps that gives the wanted rate exactly, if its binding allows the value. */
export function retuning(context: Context, rate: Rate, wanted: number, step: Step | undefined): Retuning | undefined {
  if (!step) return undefined;
  const { node, property, factor, divides } = step;
  const exact = divides ? (factor * rate.hertz) / wanted : (factor * wanted) / rate.hertz;
  const value = Math.round(exact);
  const spec = context.bound.specsOf(node).get(property);
  // Most of these bindings give their limits only in words.
  const [, least = 1, most = Infinity] = /Valid range: *(\d+) *- *(\d+)/.exec(spec?.description ?? '') ?? [];
  const isAllowed = spec?.enum?.some((each) => Number(each) === value) ?? (value >= +least && value <= +most);
  if (spec?.type !== 'int' || !isAllowed || Math.abs(exact - value) > 1e-6) return undefined;
  const text = `${property} = <${value}> in ${node.displayName}`;
  const fix = (): Fix | undefined => {
    const edit = setProperty(context, node, property, `<${value}>`);
    return edit && possibleFix(`Set ${text}`, edit);
  };
  return { text, fix };
}
