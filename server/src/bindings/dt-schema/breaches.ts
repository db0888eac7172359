import type { Node } from '../../devicetree/node';
import type { Failure } from './evaluator';
import type { TreeData } from './tree-data';
import type { Validator } from './validator';

/** A failure, placed in a tree. */
export interface Breach {
  /** The schema that was chosen, which may only refer to the one that failed. */
  readonly file: string;
  readonly isSpecific: boolean;
  readonly node: Node;
  /** The property at fault, or `$nodename`. */
  readonly member?: string;
  readonly failure: Failure;
  /** It is about something that a disabled node need not have yet. */
  readonly isExcused: boolean;
}

/** How a node, and those below it, break the schemas that it chooses. */
export function breachesFrom(origin: Node, data: TreeData, validator: Validator): Breach[] {
  // These only hold the examples of a binding.
  if (origin.name.includes('example-') || data.of(origin).members.has('example-0')) return [];
  const breaches: Breach[] = [];
  for (const { file, isSpecific, failures } of validator.verdictsOn(data.named(origin), origin).failing) {
    for (const failure of failures) {
      const { node, member } = follow(origin, failure.path);
      const isIdle = isOff(origin) || (member === undefined && node.status === 'disabled');
      breaches.push({ file, isSpecific, node, member, failure, isExcused: isIdle && onlyLacksProperties(failure) });
    }
  }
  return breaches;
}

export function follow(origin: Node, path: readonly string[]): { node: Node; member?: string } {
  let node = origin;
  for (const name of path) {
    const child = node.children.find((each) => each.name === name);
    if (!child) return { node, member: name };
    node = child;
  }
  return { node };
}

/** The nearest `status` decides. */
function isOff(node: Node): boolean {
  return node.properties.has('status') ? node.status === 'disabled' : !!node.parent && isOff(node.parent);
}

function onlyLacksProperties(failure: Failure): boolean {
  const isAbsence = ({ kind }: Failure): boolean => kind === 'required' || kind === 'unevaluated' || kind === 'echo';
  return isAbsence(failure) || (failure.kind === 'no-branch' && failure.branches.flat().some(isAbsence));
}
