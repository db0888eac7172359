/** Lists what there is to choose from before an addition: the buses for a part, and the peripherals that can be enabled. */
import type { Snapshot } from '../../build/snapshot';
import type { Node } from '../../devicetree/node';
import { isActive } from '../../hardware/activity';
import { hasChannels } from '../../rules/authoring/channels';
import { isShell } from '../../rules/authoring/controllers';
import { seatsFor, type Seat } from '../../rules/authoring/device';
import { deviceKindOf } from '../../rules/authoring/kinds';
import { rolesOf } from '../../rules/authoring/roles';
import { Trial } from '../../rules/authoring/trial';

export interface PeripheralChoice {
  readonly path: string;
  readonly labels: readonly string[];
  /** Such as `i2c` or `pwm`. */
  readonly kind: string | undefined;
  readonly isEnabled: boolean;
}

function choiceOf(node: Node, kind: string | undefined, isEnabled = isActive(node)): PeripheralChoice {
  return { path: node.path, labels: node.labels.length > 0 ? node.labels : [node.name], kind, isEnabled };
}

/** The one that would be taken comes first. */
export function busesFor(snapshot: Snapshot, compatible: string): PeripheralChoice[] {
  const trial = new Trial(snapshot);
  const own = ({ bus }: Seat): PeripheralChoice[] => (bus ? [choiceOf(trial.node(bus.path), bus.kind)] : []);
  return seatsFor(trial, compatible).flatMap(own);
}

/** A block with several roles comes once for each. A controller that runs is listed if it can be given a channel. */
export function* peripheralsOf(snapshot: Snapshot): Generator<undefined, PeripheralChoice[]> {
  const { tree, bound } = snapshot;
  const choices: PeripheralChoice[] = [];
  for (const node of tree.nodes) {
    const kind = deviceKindOf(bound.bindingOf(node));
    const faces = node.children.filter(
      (child) => child.labels.length === 0 && child.status === 'disabled' && !bound.busOf(child),
    );
    if (node.labels.length === 0 || node.compatibles.length === 0 || node.status === 'reserved') continue;
    if (faces.length > 0)
      choices.push(...faces.map((face) => choiceOf(node, deviceKindOf(bound.bindingOf(face)), false)));
    else if (isShell(node))
      choices.push(
        ...rolesOf(snapshot, node).flatMap((role) =>
          role.compatible || role.kind === 'uart' ? choiceOf(node, role.kind) : [],
        ),
      );
    else if (!node.isEnabled || hasChannels(kind)) choices.push(choiceOf(node, kind));
    yield;
  }
  return choices;
}
