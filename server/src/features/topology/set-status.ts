/** Makes the overlay edit that turns a node on or off. Turning one on also turns on what it hangs from. */
import type { Snapshot } from '../../build/snapshot';
import { Context } from '../../rules/context';
import { enabling } from '../../rules/fixes/authored';
import { setStatus } from '../../rules/fixes/node-edits';
import type { Fix } from '../../text/edit';
import type { Refusal } from '../refusal';
import { firstLossIn } from './problems';

export function statusEdit(snapshot: Snapshot, path: string, isEnabled: boolean): Fix | Refusal {
  const broken = firstLossIn(snapshot);
  if (broken !== undefined) return { refusal: `Mend this first. ${broken}` };
  const node = snapshot.tree.atPath(path);
  if (!node?.parent) return { refusal: `There is no node ${path}.` };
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
