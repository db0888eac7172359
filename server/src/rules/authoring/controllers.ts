/** Lists the controllers that could serve a new device, the best first. */
import type { Snapshot } from '../../build/snapshot';
import type { Node } from '../../devicetree/node';
import { isActive } from '../../hardware/activity';
import { availabilityOf } from '../../hardware/pins/availability';
import { pinClaimsOf } from '../../hardware/pins/claims';
import type { Span } from '../../text/source';
import type { Context } from '../context';
import { deviceKindOf } from './kinds';
import { rolesOf, type Role } from './roles';

/** These answer on a bus that another chip drives. */
const TARGETS = /-(twis|spis)$|slave|target/;
const HEADER_LABEL = /_(i2c|spi|serial|uart)\d*$/;

/** Says whether it is a block that a new compatible can give a role. */
export function isShell({ status, name }: Node): boolean {
  return status === 'disabled' && /^(sercom|flexcomm|tcc|usart)@/.test(name);
}

export function controllersOf(snapshot: Snapshot, kind: string): Role[] {
  const { tree, bound } = snapshot;
  const isOwn = (node: Node): boolean =>
    deviceKindOf(bound.bindingOf(node)) === kind || bound.bindingOf(node)?.buses.includes(kind) === true;
  const own = tree.nodes
    .filter((node) => node.compatibles.length > 0 && isOwn(node) && node.status !== 'reserved')
    .filter((node) => !TARGETS.test(node.compatibles[0] ?? '') && !(kind === 'uart' && isSpokenFor(snapshot, node)))
    .map((node) => ({ node, rank: rankOf(snapshot, node) }))
    .sort((a, b) => a.rank - b.rank)
    .map(({ node }) => ({ kind, path: node.path }));
  const shells = tree.nodes.filter((node) => isShell(node) && !isOwn(node));
  return [...own, ...shells.flatMap((node) => rolesOf(snapshot, node).find((role) => role.kind === kind) ?? [])];
}

/** A UART serves one party: the console, the shell, or a device. */
export function isSpokenFor({ tree }: Snapshot, uart: Node): boolean {
  const chosen = [...(tree.atPath('/chosen')?.properties.values() ?? [])];
  return (
    chosen.some((each) => tree.pathTarget(each) === uart) ||
    uart.children.some((child) => child.isEnabled && child.compatibles.length > 0)
  );
}

/** The user's code may talk through a UART that their files name. */
export function isWantedByUser({ tree, snapshot }: Context, uart: Node): boolean {
  const isOwn = ({ source }: Span): boolean =>
    !snapshot.isVendor(source.path) && snapshot.layers[0]?.sources.has(source) === false;
  return tree.linksThatMayLeadTo([uart]).some(({ reference }) => isOwn(reference.span));
}

/** A bus that runs and reaches a header comes first. One on another device comes last. */
function rankOf(snapshot: Snapshot, node: Node): number {
  const availability = availabilityOf(snapshot);
  const claims = pinClaimsOf(snapshot).of(node);
  const reachesHeader = claims.some(({ pin }) => availability.headerNamesOf(pin).length > 0);
  const remoteness = node.labels.some((label) => HEADER_LABEL.test(label)) ? 0 : reachesHeader ? 0.5 : 1.5;
  const isOnChip = !snapshot.bound.busOf(node) && (node.properties.has('reg') || node.parent?.properties.has('reg'));
  const readiness = isActive(node) ? 0 : node.properties.has('pinctrl-0') ? 1 : 2;
  return (isOnChip ? 0 : 8) + remoteness + readiness;
}
