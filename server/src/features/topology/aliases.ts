/** Finds the aliases and `chosen` entries that lead to each node. */
import type { Node } from '../../devicetree/node';
import type { Property } from '../../devicetree/property';
import type { Tree } from '../../devicetree/tree';
import { memo } from '../../text/memo';

export function aliasesByNode(tree: Tree): Map<Node, string[]> {
  const aliases = new Map<Node, string[]>();
  for (const list of ['/aliases', '/chosen']) {
    for (const property of tree.atPath(list)?.properties.values() ?? []) {
      const target = targetOf(tree, property);
      if (target) memo(aliases, target, () => []).push(property.name);
    }
  }
  return aliases;
}

/** A console is named with its settings, as in `serial0:115200n8`. */
export function targetOf(tree: Tree, property: Property): Node | undefined {
  const { name, string } = property;
  if (name.endsWith('stdout-path') && string !== undefined) return tree.atPathOrAlias(string.replace(/:.*/, ''));
  return tree.pathTarget(property);
}
