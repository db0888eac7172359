/** Works out the lines and nodes that turn a blocked option on. */
import type { Node } from '../../devicetree/node';
import { gateOf } from '../../kconfig/causes';
import type { Configuration } from '../../kconfig/configuration';
import { brokenSelects, isGranted } from '../../kconfig/conflicts';
import { dtFunctionsOf } from '../../kconfig/dt-functions';
import type { Expression } from '../../kconfig/expression';
import { spellAssignment } from '../../kconfig/fragment';
import type { KconfigSymbol } from '../../kconfig/model';
import type { Fix } from '../../text/edit';
import { memo } from '../../text/memo';
import { listOf } from '../../text/phrases';
import { enabling } from '../fixes/authored';
import { neededToEnable } from '../fixes/node-edits';
import type { KconfigContext } from './context';
import { afterEdits, editsFor, type Changes, type Destination } from './fragment-edits';
import { optionName } from './wording';

interface Goal {
  readonly symbol: KconfigSymbol;
  /** It is absent when it is enough that the symbol's dependencies hold. */
  readonly value?: string;
}

const MOST_ROUNDS = 8;

/**
 * Finds the fewest lines, and nodes to enable, that reach a goal. It follows the root causes until the goal holds, then drops
 * each line that it can do without. Every step is checked by evaluating the edited text. It returns undefined when there is no way
 * that breaks no `select`.
 */
export function findRemedy(context: KconfigContext, goal: Goal, destination: Destination): Fix | undefined {
  const { configuration, devicetree } = context;
  const { symbol, value } = goal;
  let changes = new Map<KconfigSymbol, string>();
  const nodes: Node[] = [];
  const factsByCount = new Map([[0, configuration.facts]]);
  const trial = (tried: Changes): Configuration => {
    const facts = memo(factsByCount, nodes.length, () => {
      const answer = dtFunctionsOf(devicetree.bound, nodes);
      return { texts: configuration.model.deferred.map(({ compute }) => compute(answer)), areSure: true };
    });
    return afterEdits(configuration, editsFor(configuration, tried, destination), facts);
  };
  const gate = value === undefined ? (symbol.dependencies ?? gateOf(symbol)) : gateOf(symbol);
  const wasBroken = new Set(brokenSelects(configuration).map(({ target }) => target));
  const isOn = (result: Configuration): boolean =>
    value === undefined ? result.levelOf(gate) > 0 : result.outcomeOf(symbol).value === value;
  // What the goal selects has dependencies of its own, which must hold too.
  const unmetIn = (result: Configuration): Expression | undefined =>
    isOn(result) ? brokenSelects(result).find(({ target }) => !wasBroken.has(target))?.target.dependencies : gate;
  const withGoal = (): Map<KconfigSymbol, string> =>
    value === undefined || symbol.prompt === undefined || configuration.requests.get(symbol)?.value === value
      ? changes
      : new Map([...changes, [symbol, value]]);

  let isDebatable = false;
  for (let round = 0, result, unmet; (unmet = unmetIn((result = trial(withGoal())))); round++) {
    const causes = context.causesOf(unmet, result);
    if (round === MOST_ROUNDS || causes.length === 0) return undefined;
    for (const cause of causes) {
      const [node, ...others] = cause.kind === 'hardware' ? context.nodesWith(cause.compatibles) : [];
      if (cause.kind === 'setting') changes.set(cause.symbol, cause.value);
      else if (node) nodes.push(node, ...[devicetree.bound.busOf(node) ?? []].flat().filter((bus) => !bus.isEnabled));
      else return undefined;
      isDebatable ||= node !== undefined && others.length > 0 && context.interestIn(node) === 0;
      for (const each of cause.through.toReversed())
        if (each.isSwitch && each.prompt !== undefined) changes.set(each, 'y');
    }
  }
  changes = withGoal();
  for (const each of [...changes.keys()].reverse()) {
    const fewer = new Map([...changes].filter(([other]) => other !== each));
    if (!unmetIn(trial(fewer))) changes = fewer;
  }

  const result = trial(changes);
  const statuses = nodes.length > 0 ? enabling(devicetree, [...new Set(nodes)]) : { edits: [] };
  if (!statuses) return undefined;
  const undoesUsersLine = context
    .judgedSettings()
    .some(
      ({ symbol: each }) =>
        isGranted(configuration, each) && configuration.outcomeOf(each).value !== result.outcomeOf(each).value,
    );
  // Another member of a choice, such as another C library, changes far more than was asked for.
  const changesChoice = [...changes.keys()].some(
    (each) => each !== symbol && each.choice && configuration.selectionOf(each.choice).member,
  );
  const steps = [
    changes.size > 0 &&
      `set ${listOf(
        Array.from(changes, (change) => spellAssignment(...change)),
        'and',
        5,
      )}`,
    nodes.length > 0 &&
      `enable ${listOf(
        nodes.map((node) => node.displayName),
        'and',
      )}`,
  ];
  const rest = leftToDo(context, result, nodes);
  const title = steps
    .filter(Boolean)
    .join(', and ')
    .replace(/^./, (first) => first.toUpperCase());
  const edits = [...editsFor(configuration, changes, destination), ...statuses.edits];
  const isPreferred = !isDebatable && !undoesUsersLine && !changesChoice && rest.length === 0;
  return {
    title: rest.length > 0 ? `${title} (${listOf(rest, 'and', 3)} will then need a value)` : title,
    edits,
    isPreferred,
  };
}

/** Returns what the build would stop at next, and only the user can supply. */
function leftToDo(
  { model, configuration, devicetree }: KconfigContext,
  result: Configuration,
  nodes: readonly Node[],
): string[] {
  const isOutOfRange = (within: Configuration, symbol: KconfigSymbol): boolean => {
    const { reason } = within.outcomeOf(symbol);
    return reason.kind === 'clamped' && reason.default !== undefined;
  };
  const symbols = [...model.ranged].filter((each) => isOutOfRange(result, each) && !isOutOfRange(configuration, each));
  return [...neededToEnable(devicetree, nodes), ...symbols.map(optionName)];
}
