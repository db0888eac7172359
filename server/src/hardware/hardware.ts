/** Gathers the buses and memories of one tree, each worked out when it is first needed. */
import type { BoundTree } from '../bindings/bound-tree';
import { lazy, memo } from '../text/memo';
import { addressClashes } from './bus-addresses';
import { addressedBusesOf, busesAmong } from './buses';
import { regionsOf } from './memory';

/** What a tree says of the hardware. The rules check it and the topology draws it, so the two cannot disagree. */
export class Hardware {
  /** In the tree's order. */
  readonly buses = lazy(() => busesAmong(this.bound, this.bound.tree.nodes));
  readonly addressedBuses = lazy(() => addressedBusesOf(this.bound));
  readonly addressClashes = lazy(() => addressClashes(this.bound, this.addressedBuses()));
  readonly regions = lazy(() => regionsOf(this.bound));

  constructor(private readonly bound: BoundTree) {}
}

const known = new WeakMap<BoundTree, Hardware>();

export function hardwareOf(bound: BoundTree): Hardware {
  return memo(known, bound, () => new Hardware(bound));
}
