/** Stands for `devicetree_generated.h`. A macro is worked out when the preprocessor first asks for it. */
import type { BoundTree } from '../../bindings/bound-tree';
import { asToken, Names } from '../../c/names';
import type { Node } from '../../devicetree/node';
import { memo } from '../../text/memo';
import { GROUPS, TreeOrder } from './of-node';
import { defineProperty, isSeenByC } from './of-property';
import { defineLoops, identifierOf, type Define } from './spelling';

/** All that follows a macro's name in its `#define`. It is undefined for no such macro, and null where we cannot tell. */
export type Generated = string | undefined | null;

/** What follows a node's identifier starts with a capital, and names in identifiers have none. */
const OF_NODE = /^DT_N((?:_S_[^A-Z]+?)*)(_(?!S_)[A-Z].*)?$/;
const OF_PROPERTY = /^_P_([^A-Z]+?)(_[A-Z].*)?$/;
const ABOUT_PROPERTY =
  /^(_IDX_\d+|_NAME_[^A-Z]+?)?(_(EXISTS|LEN|PH|IDX|NAME|NUM_CELLS|VAL_[^A-Z]+?(_EXISTS)?|ENUM_IDX|ENUM_VAL_\w+_EXISTS|(STRING|ENUM)_(UNQUOTED|(UPPER_)?TOKEN)|FOREACH_(PROP_ELEM|CELL)(_SEP)?(_VARGS)?))?$/;
const BY_NAME = /^DT_(?:N_(ALIAS|NODELABEL)|CHOSEN)_([^A-Z]+?)(_EXISTS)?$/;
const OF_COMPATIBLE =
  /^DT_(?:COMPAT_HAS_OKAY_|FOREACH_OKAY_(?:INST_)?(?:VARGS_)?|N_INST_(?:\d+_(?!.*_NUM_OKAY$))?|COMPAT_)([^A-Z]+?)(?:_NUM_OKAY|_BUS_[^A-Z]+|_LABEL_[^A-Z]+?(?:_EXISTS)?)?$/;
const OF_ALL_NODES = /^DT_FOREACH_(OKAY_)?(VARGS_)?HELPER$/;

export const isTreeMacro = (name: string): boolean =>
  /^DT_(N_|CHOSEN_|COMPAT_|FOREACH_|DEBRACKET_INTERNAL$)/.test(name);

const known = new WeakMap<BoundTree, TreeMacros>();

export class TreeMacros {
  readonly order: TreeOrder;
  private readonly names: Names;
  private readonly groups = new Map<string, Map<string, string>>();
  private readonly nodes = new Map<string, Node | undefined>();

  private constructor(readonly bound: BoundTree) {
    this.order = new TreeOrder(bound);
    this.names = Names.of(bound);
  }

  static of(bound: BoundTree): TreeMacros {
    return memo(known, bound, () => new TreeMacros(bound));
  }

  get(name: string): Generated {
    if (name === 'DT_DEBRACKET_INTERNAL') return '(...) __VA_ARGS__';
    const named = BY_NAME.exec(name);
    if (named) {
      const [, kind, key = '', exists] = named;
      const found = this.names[kind === 'ALIAS' ? 'alias' : kind ? 'label' : 'chosen']().get(key);
      return found?.kind !== 'node' || (exists && kind) ? undefined : ` ${exists ? 1 : identifierOf(found.node)}`;
    }
    const [, okay, variadic] = OF_ALL_NODES.exec(name) ?? [];
    if (OF_ALL_NODES.test(name)) {
      const nodes = this.bound.tree.nodes.filter((node) => !okay || node.isEnabled);
      return this.inGroup(name, variadic ? '_VARGS' : '', (define) => defineLoops(define, '', nodes.map(identifierOf)));
    }
    const compatible = OF_COMPATIBLE.exec(name)?.[1];
    if (compatible !== undefined)
      return this.inGroup(compatible, name, (define) => this.defineCompatible(define, compatible));
    const { node, suffix } = this.split(name);
    return node && suffix ? this.ofNode(node, suffix) : undefined;
  }

  /** Returns the node whose identifier a name starts with, and the rest of the name. */
  split(name: string): { readonly node: Node | undefined; readonly suffix: string } {
    const [, path, suffix = ''] = OF_NODE.exec(name) ?? [];
    return { node: path === undefined ? undefined : this.nodeAt(path), suffix };
  }

  private nodeAt(path: string): Node | undefined {
    return memo(this.nodes, path, () => {
      if (path === '') return this.bound.tree.root;
      const at = path.lastIndexOf('_S_');
      return this.nodeAt(path.slice(0, at))?.children.find(({ name }) => asToken(name) === path.slice(at + 3));
    });
  }

  private ofNode(node: Node, suffix: string): Generated {
    const [, name, rest = ''] = OF_PROPERTY.exec(suffix) ?? [];
    if (name !== undefined) {
      const specs = [...this.bound.specsOf(node).values()];
      const spec = specs.findLast((each) => asToken(each.name) === name && isSeenByC(this.bound, node, each));
      if (!spec) return undefined;
      const found = this.inGroup(`${node.path} ${name}`, rest, (define) =>
        defineProperty(define, this.bound, node, spec),
      );
      return found ?? (isUnknown(rest, ABOUT_PROPERTY) ? null : undefined);
    }
    const index = GROUPS.findIndex(([pattern]) => pattern.test(suffix));
    if (index >= 0)
      return this.inGroup(`${index} ${node.path}`, suffix, (define) => GROUPS[index]?.[1](define, node, this.order));
    // A name that goes on after that of a macro was pasted together from one that does not exist.
    return /^_(ALIAS|NODELABEL|INST)_|^_(REG|IRQ|PINCTRL)_.*DT_N|^_(BUS|PARENT|IRQ_\w+_CONTROLLER)_[A-Z]/.test(suffix)
      ? undefined
      : null;
  }

  private inGroup(group: string, key: string, fill: (define: Define) => void): string | undefined {
    return memo(this.groups, group, () => {
      const macros = new Map<string, string>();
      fill((signature, rest) => {
        const at = signature.includes('(') ? signature.indexOf('(') : signature.length;
        macros.set(signature.slice(0, at), `${signature.slice(at)} ${rest}`);
      });
      return macros;
    }).get(key);
  }

  private defineCompatible(define: Define, compatible: string): void {
    const all = this.names.instancesOf(compatible);
    const enabled = all.filter((node) => node.isEnabled);
    all.forEach((node, index) => define(`DT_N_INST_${index}_${compatible}`, identifierOf(node)));
    for (const child of compatible === 'fixed_partitions' ? all.flatMap((node) => node.children) : []) {
      const label = child.properties.get('label')?.string;
      if (label === undefined) continue;
      define(`DT_COMPAT_${compatible}_LABEL_${asToken(label)}`, identifierOf(child));
      define(`DT_COMPAT_${compatible}_LABEL_${asToken(label)}_EXISTS`, 1);
    }
    if (enabled.length === 0) return;
    define(`DT_COMPAT_HAS_OKAY_${compatible}`, 1);
    define(`DT_N_INST_${compatible}_NUM_OKAY`, enabled.length);
    for (const bus of enabled.flatMap((node) => this.bound.busTypesOf(node)))
      define(`DT_COMPAT_${compatible}_BUS_${asToken(bus)}`, 1);
    for (const [kind, items] of [
      ['', enabled.map(identifierOf)],
      ['_INST', enabled.map((_, index) => index)],
    ] as const) {
      define(`DT_FOREACH_OKAY${kind}_${compatible}(fn)`, items.map((each) => `fn(${each})`).join(' '));
      define(
        `DT_FOREACH_OKAY${kind}_VARGS_${compatible}(fn, ...)`,
        items.map((each) => `fn(${each}, __VA_ARGS__)`).join(' '),
      );
    }
  }
}

/** A name that goes on after `_PH` or the like was pasted together from a macro that does not exist, and is none either. */
function isUnknown(rest: string, pattern: RegExp): boolean {
  return (
    !pattern.test(rest) &&
    !/^(_IDX_\d+|_NAME_[^A-Z]+?)?(_PH|_VAL_[^A-Z]+?)?(U|UL|ULL|_(P|S|ORD|EXISTS|STATUS|REG|IRQ|BUS|PARENT|COMPAT|FULL)(_.*)?)$|DT_N/.test(
      rest,
    )
  );
}
