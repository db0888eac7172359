/** Finds the pairs of uses of one pin that the user's files have a part in. */
import type { Snapshot } from '../../../../build/snapshot';
import type { Node } from '../../../../devicetree/node';
import { isActive } from '../../../../hardware/activity';
import { pinClaimsOf, referring, type Claim } from '../../../../hardware/pins/claims';
import { lazy, memo } from '../../../../text/memo';
import type { Context } from '../../../context';
import { devicesOn, canCheckStatus } from '../../../status';
import { mayContribute, contributionTo, type Contribution } from './authorship';
import { isPwm, roleOf } from './roles';
import { sharingOf } from './sharing';

/** Two claims on one pin, of which `own` is the one that the user has most to do with. */
export interface Conflict {
  readonly own: Claim;
  readonly contribution: Contribution;
  readonly other: Claim;
  readonly severity: 'warning' | 'info';
}

const DEEDS: readonly (Contribution['deed'] | undefined)[] = [undefined, 'board', 'enabled', 'chose'];
/** Pairs grow with the square of the claims, and past this many a further one says nothing new. */
const MOST_CLAIMS = 16;

const known = new WeakMap<Snapshot, Conflict[]>();

export function conflictsIn(context: Context): Conflict[] {
  return memo(known, context.snapshot, () =>
    context.hasFullZephyrTree && mayContribute(context) ? new Search(context).conflicts() : [],
  );
}

class Search {
  private readonly contributions = new Map<Claim, Contribution | undefined>();

  /** The nodes that `chosen` or an active node refers to. An alias only offers a node, and so does a PWM LED. */
  private readonly needed = lazy(() => {
    const { tree } = this.context;
    const needed = new Set<Node | undefined>();
    for (const node of referring.nodesIn(tree)) {
      if (node.path === '/aliases' || node.parent?.compatibles.includes('pwm-leds')) continue;
      for (const { name, references } of node.properties.values()) {
        if (references.length === 0 || /^pin(mux|ctrl)/.test(name) || !isActive(node)) continue;
        for (const reference of references) needed.add(tree.resolve(reference));
      }
    }
    return needed;
  });

  constructor(private readonly context: Context) {}

  conflicts(): Conflict[] {
    const conflicts: Conflict[] = [];
    for (const all of pinClaimsOf(this.context.snapshot).byPin().values()) {
      if (all.length < 2) continue;
      // Muxing a pad as a GPIO is part of the use that it is for.
      const hasGpioUse = all.some(({ kind }) => kind !== 'pinctrl');
      const claims = all
        .filter(({ kind, mode }) => !(hasGpioUse && kind === 'pinctrl' && mode === 'gpio'))
        .slice(0, MOST_CLAIMS);
      for (const [index, a] of claims.entries())
        for (const b of claims.slice(index + 1)) conflicts.push(...this.between(a, b));
    }
    return conflicts;
  }

  private contributionTo(claim: Claim): Contribution | undefined {
    return memo(this.contributions, claim, () => contributionTo(this.context, claim));
  }

  private between(a: Claim, b: Claim): Conflict[] {
    const [first, second] = [this.contributionTo(a), this.contributionTo(b)];
    const lead = DEEDS.indexOf(first?.deed) - DEEDS.indexOf(second?.deed);
    const isFirsts = lead === 0 ? (first?.span.start ?? 0) > (second?.span.start ?? 0) : lead > 0;
    const [own, contribution, other] = isFirsts ? [a, first, b] : [b, second, a];
    if (!contribution) return [];
    const sharing = sharingOf(this.context.bound, own, other);
    if (sharing === 'fine' || (sharing === 'possible' && contribution.deed === 'board')) return [];
    if (![a, b].every(({ node }) => this.canCheckPinsOf(node))) return [];
    const isSure = sharing === 'clash' && !this.mayBeMeant(own, contribution, other);
    return [{ own, contribution, other, severity: isSure ? 'warning' : 'info' }];
  }

  private canCheckPinsOf(node: Node): boolean {
    return canCheckStatus(this.context, node) && (!node.parent || this.canCheckPinsOf(node.parent));
  }

  /** Boards enable more than an application uses, and people borrow those pins knowingly. */
  private mayBeMeant(own: Claim, { deed }: Contribution, other: Claim): boolean {
    const { bound } = this.context;
    if (own.node === other.node) return false;
    if (deed === 'board') return [own, other].some((claim) => this.isIdle(claim.node) || this.isOnPanel(claim));
    // A ready-made firmware has no code that would use a peripheral which no device needs.
    if (this.context.snapshot.plan.firmware && this.isIdle(other.node)) return true;
    const role = roleOf(bound, own);
    // A handle on a pin that the user gave to a peripheral is there to watch it, or to drive it in between.
    if (this.contributionTo(other)?.deed === 'chose') return role === 'handle' || roleOf(bound, other) === 'handle';
    if (this.isOnPanel(other)) return role === 'handle' || role === 'channel' || deed === 'enabled';
    return (role === 'handle' || role === 'channel') && this.isIdle(other.node);
  }

  /** An LED or a button, which does nothing to its pin until the application asks. */
  private isOnPanel(claim: Claim): boolean {
    const { bound, snapshot } = this.context;
    const isLed = (each: Claim): boolean => roleOf(bound, each) === 'led';
    if (isPwm(bound, claim.node)) return pinClaimsOf(snapshot).byPin().get(claim.pin.key)?.some(isLed) === true;
    return isLed(claim) || roleOf(bound, claim) === 'key';
  }

  /** A peripheral that the board enables, with nothing on it and nothing that asks for it. */
  private isIdle(node: Node): boolean {
    const { context } = this;
    return (
      node.isEnabled &&
      !context.bound.busOf(node) &&
      devicesOn(context, node).length === 0 &&
      !node.blocks.some(({ name }) => context.isInOverlay(name.span)) &&
      !this.needed().has(node)
    );
  }
}
