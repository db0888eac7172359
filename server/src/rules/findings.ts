/** Runs the devicetree and Kconfig rules, and after an edit does again only what each rule's scope calls for. */
import type { BoundTree } from '../bindings/bound-tree';
import { changeBetween } from '../bindings/tree-change';
import type { Snapshot } from '../build/snapshot';
import type { Configuration } from '../kconfig/configuration';
import type { Plan } from '../project/plan';
import { memo } from '../text/memo';
import { DEVICETREE_RULES, KCONFIG_RULES } from './all';
import { Context } from './context';
import type { KconfigContext } from './kconfig/context';
import { NodesToCheck } from './nodes-to-check';
import type { Finding, Found, KconfigRule } from './rule';
import { run, type OnFault } from './run';

/** What one check of a full tree leaves for the next. */
interface Checked {
  readonly bound: BoundTree;
  /** The paths of the nodes that had a finding, or whose verdict rests on more than their surroundings. */
  readonly unsettled: readonly string[];
}

interface TreeResult {
  readonly context: Context;
  readonly found: readonly Found[];
}

/** An edit to a fragment leaves the snapshot as it is, and with it what the devicetree rules found. */
const treeResults = new WeakMap<Snapshot, TreeResult>();
const lastChecks = new WeakMap<object, Checked | undefined>();

/** `series` stands for the snapshots that follow one another, as those of one build do. */
export function findInTree(snapshot: Snapshot, series: object, onFault: OnFault): TreeResult {
  return memo(treeResults, snapshot, () => {
    const last = lastChecks.get(series);
    const change = last && changeBetween(last.bound, snapshot.bound);
    const context = new Context(snapshot, change);
    const { tree } = snapshot;
    const all = new NodesToCheck(context, () => context.allNodes());
    const unsettled = last?.unsettled.flatMap((path) => tree.atPath(path) ?? []) ?? [];
    const changed =
      change && context.hasFullZephyrTree
        ? new NodesToCheck(context, () => tree.inOrder(new Set([...change.affected, ...unsettled])))
        : all;
    let isThorough = context.hasFullZephyrTree;
    const noteFault: OnFault =
      onFault &&
      ((error) => {
        isThorough = false;
        onFault(error);
      });
    const found = run(DEVICETREE_RULES, context.dialect, noteFault, (rule) =>
      rule.check(context, rule.scope === 'surroundings' ? changed : all),
    );
    const paths = [...context.nodesToRevisit, ...found.flatMap(({ node }) => node ?? [])].map(({ path }) => path);
    lastChecks.set(series, isThorough ? { bound: context.bound, unsettled: paths } : undefined);
    return { context, found };
  });
}

/** Most edits to an overlay leave the configuration as it is. A change on disk may too, but it makes a new plan. */
const optionResults = new WeakMap<Plan, WeakMap<Configuration, Map<KconfigRule, Finding[]>>>();

export function findInKconfig(context: KconfigContext, onFault: OnFault): Found[] {
  const ofPlan = memo(optionResults, context.devicetree.snapshot.plan, () => new WeakMap());
  const known = memo<Configuration, Map<KconfigRule, Finding[]>>(ofPlan, context.configuration, () => new Map());
  return run(KCONFIG_RULES, context.devicetree.dialect, onFault, (rule) =>
    rule.scope === 'options' ? memo(known, rule, () => [...rule.check(context)]) : rule.check(context),
  );
}
