/** Makes the overlay edit that turns a node on or off. Turning one on also turns on what it hangs from. */
import type { Snapshot } from '../../build/snapshot';
import { Context } from '../../rules/context';
import { enabling } from '../../rules/fixes/authored';
import { setStatus } from '../../rules/fixes/node-edits';
import type { Fix } from '../../text/edit';
import type { Refusal } from '../refusal';
import { nodeToEdit } from './problems';

export function statusEdit(snapshot: Snapshot, path: string, isEnabled: boolean): Fix | Refusal {
  const node = nodeToEdit(snapshot, path);
  if ('refusal' in node) return node;
  const context = new Context(snapshot);
  const nodes = (isEnabled ? [...node.ancestors.toReversed(), node] : [node]).filter(
    (each) => each.isEnabled !== isEnabled,
  );
  if (nodes.length === 0) return { refusal: `${node.displayName} is already ${isEnabled ? 'enabled' : node.status}.` };
  const fix = isEnabled ? enabling(context, nodes) : setStatus(context, nodes, 'disabled');
  return fix?.edits.every(({ span }) => context.isUsers(span))
    ? fix
    : { refusal: 'This build has no overlay of yours to write to. Open a file of an application.' };
}
