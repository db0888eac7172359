import type { Node } from '../../devicetree/node';
import type { Context } from '../../rules/context';
import { Source } from '../../text/source';
import { placeOf, type Place } from '../place';

/** Where a click on a node leads: the user's last block for it, or else where it was last set up. */
export function placeOfNode(context: Context, node: Node): Place {
  const { blocks } = node;
  const block =
    blocks.findLast(({ name }) => context.isUsers(name.span)) ??
    blocks.findLast(({ statements }) => statements.some(({ kind }) => kind === 'assignment')) ??
    blocks[0];
  return placeOf(block?.name.span ?? new Source('', '').span(0, 0));
}
