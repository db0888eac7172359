/** Tells what the tree lacks, from a name that was left in the code because its macro does not exist. */
import type { Node } from '../../devicetree/node';
import type { TreeMacros } from './tree-macros';

export interface Gap {
  /** It is absent where a node itself is lacking. `detail` then says how the code looked for that. */
  readonly node: Node | undefined;
  /** This is the property that is lacking, or that lacks `detail`. Or it is the name by which a node was looked for. */
  readonly name: string;
  readonly detail: string | undefined;
  /** The name is that of a child which the node lacks. */
  readonly isChild?: boolean;
  /** This is the part of the name that no macro stands for. */
  readonly macro: string;
}

const LOOKUPS = { CHOSEN: 'chosen node', N_ALIAS: 'alias', N_NODELABEL: 'node label', N_INST: 'instance' } as const;
const LISTS = new Map([
  ['IRQ', 'interrupts'],
  ['REG', 'reg'],
  ['PINCTRL', 'pinctrl-0'],
]);

/** Returns undefined unless the tree plainly lacks it. */
export function gapBehind(macros: TreeMacros, leftOver: string): Gap | undefined {
  const macro = leftOver.slice(leftOver.search(/DT_(N|CHOSEN)_/));
  const [whole, lookup, key = ''] = /^DT_(CHOSEN|N_ALIAS|N_NODELABEL|N_INST)_([^A-Z]+?)(?=_[A-Z]|$)/.exec(macro) ?? [];
  if (whole) {
    const name = lookup === 'N_INST' ? key.replace('_', ' of ') : key;
    const isThere = macros.get(whole) !== undefined;
    return isThere ? undefined : { node: undefined, name, detail: LOOKUPS[lookup as keyof typeof LOOKUPS], macro };
  }
  const { node, suffix } = macros.split(macro);
  if (!node) return lackingChild(macros, macro, macro.slice(0, macro.length - suffix.length));
  const [, kind = '', entry = '', cell] =
    /^_(P_[^A-Z]+?|IRQ|REG|PINCTRL)(_IDX_\d+|_NAME_[^A-Z]+?)?(?:_VAL_([^A-Z]+?))?(?=_[A-Z]|U|$)/.exec(suffix) ?? [];
  if (!kind) return undefined;
  const start = macro.slice(0, -suffix.length) + `_${kind}`;
  const isThere = (rest: string): boolean => (macros.get(start + rest) ?? ' 0') !== ' 0';
  const list = LISTS.get(kind);
  const property = list ?? kind.slice(2);
  const gap = (detail: string | undefined): Gap => ({ node, name: property, detail, macro });
  if (list ? !isThere('_NUM') : !isThere('_EXISTS')) return gap(undefined);
  const isNamed = entry.startsWith('_NAME');
  // An interrupt's name has no macro of its own that says so.
  if (entry && !isThere(`${entry}_EXISTS`) && !isThere(`${entry}_CONTROLLER`)) {
    const index = entry.replace(/^_(IDX|NAME)_/, '');
    return gap(isNamed ? `the entry named "${index}"` : `entry ${index}`);
  }
  return cell && entry && macros.get(`${start}${entry}_VAL_${cell}`) === undefined
    ? gap(`the cell "${cell}"`)
    : undefined;
}

/** A path that ends below a device is one that its driver has built. Any other is left to the rules for C. */
function lackingChild(macros: TreeMacros, macro: string, identifier: string): Gap | undefined {
  const names = identifier.split('_S_');
  for (let count = names.length - 1; count > 1; count--) {
    const { node } = macros.split(names.slice(0, count).join('_S_'));
    const isDevice = node?.compatibles.some((each) => each.includes(','));
    if (node) return isDevice ? { node, name: names[count] ?? '', detail: undefined, isChild: true, macro } : undefined;
  }
  return undefined;
}
