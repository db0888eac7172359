/** Runs the devicetree and Kconfig rules, and after an edit does again only what each rule's scope calls for. */
import type { Snapshot } from '../build/snapshot';
import type { Configuration } from '../kconfig/configuration';
import { memo } from '../text/memo';
import { DEVICETREE_RULES, KCONFIG_RULES } from './all';
import { Context } from './context';
import { focusAfter, type Checked } from './focus';
import type { KconfigContext } from './kconfig/context';
import { NodesToCheck } from './nodes-to-check';
import type { Finding, Found, KconfigRule } from './rule';
import { run, type OnFault } from './run';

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
    const context = new Context(snapshot);
    const last = context.hasFullZephyrTree ? lastChecks.get(series) : undefined;
    const focus = last && focusAfter(last, context.bound);
    const all = new NodesToCheck(context, context.allNodes());
    const changed = focus ? new NodesToCheck(context, focus) : all;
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
    const unsettled = new Set([...context.nodesToRevisit, ...found.flatMap(({ node }) => node ?? [])]);
    lastChecks.set(series, isThorough ? { bound: context.bound, unsettled } : undefined);
    return { context, found };
  });
}

/** Most edits to an overlay leave the configuration as it is. */
const optionResults = new WeakMap<Configuration, Map<KconfigRule, Finding[]>>();

export function findInKconfig(context: KconfigContext, onFault: OnFault): Found[] {
  const known = memo(optionResults, context.configuration, () => new Map<KconfigRule, Finding[]>());
  return run(KCONFIG_RULES, context.devicetree.dialect, onFault, (rule) =>
    rule.scope === 'options' ? memo(known, rule, () => [...rule.check(context)]) : rule.check(context),
  );
}
