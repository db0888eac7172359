/** Finds what a block of the chip can be made into, such as a timer into a PWM output, or a SERCOM into an I2C bus. */
import type { Snapshot } from '../../build/snapshot';
import type { Node } from '../../devicetree/node';
import { deviceKindOf } from './kinds';
import { byVote, precedentsFor, type Precedent } from './precedents';
import { compatiblesOf } from './sketch';

export interface Role {
  readonly kind: string | undefined;
  /** This is the block itself, or one of its children. */
  readonly path: string;
  /** It is given when the node must get another compatible. */
  readonly compatible?: string;
}

/** When the user does not say, a block with several roles takes the first of these that it has. */
const LIKELIEST = ['uart', 'pwm', 'i2c', 'spi'];
const SERIAL = ['uart', 'i2c', 'spi'];

/** A board replaces the compatible of a block that it uses, so twins are told by the first that each had. */
function blockOf({ properties }: Node): string | undefined {
  return properties.get('compatible')?.history.at(-1)?.strings?.[0];
}

/** Returns how similar boards set up this node and its twins, in whatever role. */
function usesOf(snapshot: Snapshot, node: Node): Precedent[] {
  const twins = snapshot.tree.nodes.filter((each) => blockOf(each) === blockOf(node));
  return blockOf(node) === undefined ? [] : precedentsFor(snapshot).ofPeripheral(node, twins);
}

/** Returns how similar boards set up such a node in the role that it has now. */
export function precedentsOf(snapshot: Snapshot, node: Node): Precedent[] {
  const kindNamed = (compatible = ''): string | undefined =>
    deviceKindOf(snapshot.bound.library.withCompatible(compatible)[0]);
  const kind = deviceKindOf(snapshot.bound.bindingOf(node));
  return usesOf(snapshot, node).filter(({ sketch }) => kindNamed(compatiblesOf(sketch)[0] ?? blockOf(node)) === kind);
}

/** The likeliest comes first. */
export function rolesOf(snapshot: Snapshot, node: Node): Role[] {
  const { bound } = snapshot;
  const own = { kind: deviceKindOf(bound.bindingOf(node)), path: node.path };
  const rank = ({ kind = '' }: Role): number => [...LIKELIEST, kind].indexOf(kind);
  const isCommon = (role: Role): boolean => rank(role) < LIKELIEST.length;
  if (node.isEnabled && isCommon(own)) return [own];
  const faces = node.children
    .filter((child) => child.properties.has('status') && !bound.busOf(child))
    .map((child) => ({ kind: deviceKindOf(bound.bindingOf(child)), path: child.path }));
  const [block] = bound.library.withCompatible(blockOf(node) ?? '');
  const isBare = !LIKELIEST.includes(deviceKindOf(block) ?? '');
  const others = [...faces, ...retypingsOf(snapshot, node, isBare).filter(({ kind }) => kind !== own.kind)];
  others.sort((a, b) => rank(a) - rank(b));
  const isOnlyFrame =
    !isCommon(own) && others.some((role) => isCommon(role) || role.kind === own.kind || role.kind === 'counter');
  return isOnlyFrame ? [...others, own] : [own, ...others];
}

/** Returns the roles that boards give such a block by replacing its compatible. */
function retypingsOf(snapshot: Snapshot, node: Node, isBare: boolean): Role[] {
  const rolesAs = (compatible: string): Role[] =>
    snapshot.bound.library
      .withCompatible(compatible)
      .map((binding) => ({ kind: deviceKindOf(binding), path: node.path, compatible }));
  const [vendor] = blockOf(node)?.split(',') ?? [];
  const inUse = byVote(usesOf(snapshot, node), ({ sketch }) => compatiblesOf(sketch)[0])
    .filter((compatible) => compatible.startsWith(`${vendor},`) && !node.compatibles.includes(compatible))
    .flatMap(rolesAs);
  // A serial block can be any of the three buses, even one that no board nearby makes of it.
  const serial = isBare ? inUse.find(({ kind = '' }) => SERIAL.includes(kind)) : undefined;
  const akin = SERIAL.flatMap((kind) => (serial?.compatible ? rolesAs(serial.compatible.replace(/[^-]*$/, kind)) : []));
  return [...inUse, ...akin];
}
