/** Finds the option or the node that the user asks about, and tells its story. */
import { ordinalsOf } from '../../bindings/dependencies';
import type { Snapshot } from '../../build/snapshot';
import { asToken } from '../../c/names';
import type { Node } from '../../devicetree/node';
import type { KconfigContext } from '../../rules/kconfig/context';
import { nearestNames } from '../../text/nearest-name';
import { didYouMean } from '../../text/phrases';
import type { Refusal } from '../refusal';
import { effectLines, ownContextOf } from './across-images';
import { nodeStory } from './node-story';
import { line, type Story } from './story';
import { symbolStory } from './symbol-story';

const ORDINAL = /__device_dts_ord_(\d+)/;
/** This is what is left in a compiler's message when a node identifier names nothing. */
const UNEXPANDED = /__device_dts_ord_DT_(N_ALIAS|N_NODELABEL|CHOSEN)_([a-z\d_]+?)_(?:ORD|P_|BUS|PARENT)/;

/** `what` is a symbol, a label, a node's path or alias, or a message that holds a `__device_dts_ord_`. */
export function explain(snapshot: Snapshot, kconfig: KconfigContext | undefined, what: string): Story | Refusal {
  const { tree, plan } = snapshot;
  const build = plan.board ?? 'this build';
  const ordinal = ORDINAL.exec(what)?.[1];
  if (ordinal !== undefined) {
    const [node] = [...ordinalsOf(snapshot.bound)].find(([, each]) => each === Number(ordinal)) ?? [];
    if (node && plan.board !== undefined) return nodeStory(snapshot, kconfig, node);
    return {
      refusal: `No node of ${build} has the ordinal ${ordinal}. Ordinals differ with each board, shield and overlay.`,
    };
  }
  const [, lookup, identifier] = UNEXPANDED.exec(what) ?? [];
  if (lookup && identifier) return explainIdentifier(snapshot, kconfig, lookup, identifier);

  const name = what.trim().replace(/^&\{?|\}$|=.*/g, '');
  const node = name.startsWith('CONFIG_') ? undefined : (tree.withLabel(name) ?? tree.atPathOrAlias(name));
  if (node && name !== '') return nodeStory(snapshot, kconfig, node);
  const { sysbuild } = snapshot.handed;
  const ofSysbuild = sysbuild && name.startsWith('SB_CONFIG_') ? ownContextOf(sysbuild) : undefined;
  const control = ofSysbuild?.model.find(name);
  if (sysbuild && ofSysbuild && control) {
    const story = symbolStory(ofSysbuild, control);
    return { ...story, lines: [...story.lines, ...effectLines(sysbuild, control)] };
  }
  const symbol = kconfig?.model.find(name);
  if (kconfig && symbol) return symbolStory(kconfig, symbol);
  if (/^[A-Z\d_]+$/.test(name)) {
    const { model } = ofSysbuild ?? kconfig ?? {};
    const nearest = nearestNames(name.replace(/^(SB_)?CONFIG_/, ''), model?.defined.map((each) => each.name) ?? []);
    return {
      refusal: `There is no symbol ${name} in ${build}.${didYouMean(nearest.map((each) => `${model?.prefix}${each}`))}`,
    };
  }
  const known = name.startsWith('/') ? tree.nodes.map((each) => each.path) : tree.labels;
  return { refusal: `There is no node "${name}" in ${build}.${didYouMean(nearestNames(name, known))}` };
}

function explainIdentifier(
  snapshot: Snapshot,
  kconfig: KconfigContext | undefined,
  lookup: string,
  identifier: string,
): Story {
  const { tree } = snapshot;
  const [kind, holder] =
    lookup === 'N_ALIAS' ? ['alias', '/aliases'] : lookup === 'CHOSEN' ? ['chosen node', '/chosen'] : ['label'];
  const named: [string, Node | undefined][] = holder
    ? Array.from(tree.atPath(holder)?.properties.values() ?? [], (each) => [each.name, tree.pathTarget(each)])
    : tree.labels.map((label) => [label, tree.withLabel(label)]);
  const [, node] = named.find(([name]) => asToken(name) === identifier) ?? [];
  if (node) return nodeStory(snapshot, kconfig, node);
  const nearest = nearestNames(
    identifier,
    named.map(([name]) => name),
  );
  return {
    title: identifier,
    lines: [
      line(
        `The code asks for the ${kind} ${identifier}, which ${snapshot.plan.board ?? 'this build'} does not have.${didYouMean(nearest)}`,
      ),
      line(holder ? `Add it to ${holder} in an overlay.` : 'Give a node that label in an overlay.'),
    ],
  };
}
