import type { Node } from '../../devicetree/node';
import type { Block } from '../../devicetree/statements';
import type { Tree } from '../../devicetree/tree';
import { sureFix, type Fix } from '../../text/edit';
import { memo } from '../../text/memo';
import type { Context } from '../context';

const namedPaths = new WeakMap<Tree, Set<string>>();

/** Only where every mention of the name can be changed with it. */
export function renameNode({ tree }: Context, node: Node, name: string | undefined): Fix | undefined {
  if (
    name === undefined ||
    memo(namedPaths, tree, () => pathsNamedIn(tree)).has(node.path) ||
    node.parent?.draft.children.has(name)
  )
    return undefined;
  // Two nodes of one name in a block are read as one, and only one of them is misnamed.
  const timesIn = ({ statements }: Block): number => node.blocks.filter((each) => statements.includes(each)).length;
  if (node.blocks.length > 1 && node.parent?.blocks.some((block) => timesIn(block) > 1)) return undefined;
  const spans = node.blocks.filter((block) => !block.reference).map((block) => block.name.span);
  return sureFix(`Rename to ${name}`, ...spans.map((span) => ({ span, text: name })));
}

/** Those that a reference or a string spells out, and those that lead to them. */
function pathsNamedIn({ nodes }: Tree): Set<string> {
  const paths = new Set<string>();
  for (const { blocks, properties } of nodes) {
    const values = [...properties.values()];
    const references = [...blocks.map(({ reference }) => reference), ...values.flatMap((each) => each.references)];
    const written = [
      ...references.flatMap((reference) => (reference?.kind === 'path' ? reference.target : [])),
      ...values.flatMap(({ string }) => (string?.startsWith('/') ? string.replace(/:.*/, '') : [])),
    ];
    for (const names of written.map((path) => path.split('/')))
      for (let depth = 2; depth <= names.length; depth++) paths.add(names.slice(0, depth).join('/'));
  }
  return paths;
}
