import type { Node } from '../../devicetree/node';
import { sureFix, type Fix } from '../../text/edit';
import type { Context } from '../context';

/** Only where every mention of the name can be changed with it. */
export function renameNode({ tree }: Context, node: Node, name: string | undefined): Fix | undefined {
  const isNamedByPath = tree.nodes.some((each) =>
    [
      ...each.blocks.map((block) => block.reference),
      ...[...each.properties.values()].flatMap((property) => property.references),
    ].some((reference) => reference?.kind === 'path' && `${reference.target}/`.startsWith(`${node.path}/`)),
  );
  if (name === undefined || isNamedByPath || node.parent?.draft.children.has(name)) return undefined;
  const spans = node.blocks.filter((block) => !block.reference).map((block) => block.name.span);
  return sureFix(`Rename to ${name}`, ...spans.map((span) => ({ span, text: name })));
}
