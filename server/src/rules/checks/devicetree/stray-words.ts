import type { PropertySpec } from '../../../bindings/binding';
import type { Node } from '../../../devicetree/node';
import type { Property } from '../../../devicetree/property';
import type { StrayWord, Word } from '../../../devicetree/statements';
import { memo } from '../../../text/memo';
import type { Context } from '../../context';

/** The property in whose value a word stands. */
interface Holder {
  readonly node: Node;
  readonly property: Property;
  readonly spec: PropertySpec | undefined;
}

const nodesByName = new WeakMap<Context, Map<Word, Node | undefined>>();

/** Nothing where a later line has replaced the value, or in Linux's files. */
export function holderOf(context: Context, { property: name }: StrayWord): Holder | undefined {
  if (!name || context.dialect === 'linux') return undefined;
  const node = memo(nodesByName, context, () => assignedNodesIn(context)).get(name);
  const property = node?.properties.get(name.text);
  if (!node || node.isUnplaced || property?.assignment.name !== name) return undefined;
  return { node, property, spec: context.bound.specsOf(node).get(name.text) };
}

function assignedNodesIn({ snapshot, tree }: Context): Map<Word, Node | undefined> {
  const nodes = new Map<Word, Node | undefined>();
  for (const { document, merged } of snapshot.layers) {
    for (const { block, address } of document.strayWords.length > 0 ? merged.placements : []) {
      for (const each of block.statements) if (each.kind === 'assignment') nodes.set(each.name, tree.at(address));
    }
  }
  return nodes;
}

/** `status = okay;`. Upper case is taken for a macro, and a label for a reference unless a string is wanted. */
export function isUnquotedString(context: Context, word: StrayWord): boolean {
  if (word.place !== 'value' || !/[a-z]/.test(word.text)) return false;
  return !context.tree.withLabel(word.text) || holderOf(context, word)?.spec?.type.startsWith('string') === true;
}

/** False where the word would still be wrong in quotes. */
export function isCuredByQuotes(context: Context, word: StrayWord): boolean {
  const { node, spec } = holderOf(context, word) ?? {};
  if (!spec) return node?.path !== '/aliases';
  return spec.type === 'compound' || spec.type.startsWith('string');
}
