/** A click on a node leads to the user's last block for it, or else to where it was last set up. */
import type { Node } from '../../devicetree/node';
import type { Context } from '../../rules/context';
import { Source } from '../../text/source';
import { placeOf, type Place } from '../place';

export function placeOfNode(context: Context, node: Node): Place {
  const { blocks } = node;
  const block =
    blocks.findLast(({ name }) => context.isUsers(name.span)) ??
    blocks.findLast(({ statements }) => statements.some(({ kind }) => kind === 'assignment')) ??
    blocks[0];
  return placeOf(block?.name.span ?? new Source('', '').span(0, 0));
}
