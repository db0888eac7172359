import { termsOf, type Expression } from '../../../kconfig/expression';
import type { Choice, Entry, KconfigSymbol, Model, Push } from '../../../kconfig/model';
import { baseOf, parseNumber } from '../../../kconfig/numbers';
import { memo } from '../../../text/memo';
import type { Span } from '../../../text/source';
import type { KconfigContext } from '../../kconfig/context';
import type { Finding, KconfigRule } from '../../rule';

const known = new WeakMap<Model, Finding[]>();
const oddPushes = new WeakMap<Model, Push[]>();

export const invalidDefinition: KconfigRule = {
  code: 'invalid-definition',
  explanation:
    "A definition that Zephyr refuses: a symbol with no type, a default or range of the wrong type, a `select` of a choice's member. " +
    "A stray space in `shields_list_contains`, and a number used as a condition, are warnings. In Linux's files it is never an error.",
  scope: 'options',
  onlyWarnsIn: 'linux',
  holdsInAnySdk: true,
  check: (context) =>
    !context.hasOwnKconfig
      ? []
      : [
          ...memo(known, context.model, () =>
            [...all(context)].filter(({ places: [first] }) => first && context.devicetree.isUsers(first)),
          ),
          ...wrongPushes(context),
        ],
};

const error = (span: Span | undefined, message: string): Finding => ({ severity: 'error', message, places: [span] });

function* all(context: KconfigContext): Generator<Finding, void> {
  const { model, devicetree } = context;
  for (const { kind, message, span, fix } of model.problems) {
    if (kind === 'definition') yield error(span, message);
    if (kind === 'oversight') yield { severity: 'warning', message, places: [span], fixes: () => [fix] };
  }
  if (model.isIncomplete) return;
  const insides = new Map<Choice, Set<Entry>>();
  for (const symbol of model.defined) {
    const own = symbol.entries.find(({ span }) => devicetree.isUsers(span));
    if (!own || symbol.isInDoubt || symbol.isForeign) continue;
    const { choice } = symbol;
    const inside = choice && memo(insides, choice, () => entriesIn(choice));
    const stray = inside && symbol.entries.find((entry) => entry.prompt !== undefined && !inside.has(entry));
    if (stray)
      yield error(stray.span, `${symbol.name} is a member of a choice, so its prompt belongs inside that choice.`);
    if (symbol.type) yield* valuesOf(symbol);
    // With no board, the definition that gives the type may be the board's.
    else if (context.hasFullModel) {
      const advice = 'Add bool, int, hex or string, or correct the name if it is meant to extend another.';
      yield { ...error(own.span, `${symbol.name} has no type. ${advice}`), curedBy: 'symbols' };
    }
    for (const term of termsOf(own.dependencies, 'and')) {
      if (term.kind !== 'symbol' || !term.type || term.isSwitch) continue;
      const message = `${symbol.name} depends on the ${term.type} ${term.name}, which as a condition is always n. Compare it with a value.`;
      yield { severity: 'warning', message, places: [own.span] };
    }
  }
  for (const choice of context.hasFullModel ? model.choices : [])
    for (const finding of membersOf(choice, context)) yield { ...finding, curedBy: 'symbols' };
}

function* wrongPushes({ model, configuration, devicetree }: KconfigContext): Generator<Finding, void> {
  const odd = memo(oddPushes, model, () =>
    model.pushes.filter(({ by, target }) => !target.isSwitch || target.choice !== undefined || !by.isSwitch),
  );
  for (const { by, target, span, condition } of model.isIncomplete ? [] : odd) {
    if (!devicetree.isUsers(span) || target.isInDoubt || by.isForeign || configuration.isVoid(condition)) continue;
    if (target.choice)
      yield error(
        span,
        `${target.name} is a member of a choice, which cannot be selected. Set it in a fragment, or repeat the choice here with a default.`,
      );
    else if (target.type && !target.isSwitch)
      yield error(span, `${target.name} is of type ${target.type}, and only a bool can be selected.`);
    else if (by.type && !by.isSwitch)
      yield error(span, `${by.name} is of type ${by.type}, and only a bool can select.`);
  }
}

function entriesIn(choice: Choice): Set<Entry> {
  const inside = new Set(choice.entries);
  for (const { children } of inside) for (const child of children) inside.add(child);
  return inside;
}

function* valuesOf(symbol: KconfigSymbol): Generator<Finding, void> {
  const { name, type, defaults, ranges } = symbol;
  const isNumeric = type === 'int' || type === 'hex';
  const isNumber = (value: Expression): boolean => {
    if (value.kind === 'symbol' && value.isDefined) return value.type === type;
    const text = value.kind === 'symbol' ? value.name : value.kind === 'constant' ? value.text : '0';
    return parseNumber(text, baseOf(type)) !== undefined;
  };
  for (const { value, span } of defaults) {
    if (symbol.choice)
      yield error(
        span,
        `${name} is a member of a choice, so it has no default of its own. Put the default on the choice.`,
      );
    else if (symbol.isSwitch) continue;
    else if ('left' in value || value.kind === 'not')
      yield error(span, `The default of ${name} is one value or symbol, not an expression.`);
    else if (isNumeric && !isNumber(value)) yield error(span, `${name} is of type ${type}, and this default is not.`);
    else if (
      !isNumeric &&
      value.kind === 'symbol' &&
      !value.isDefined &&
      (/[a-z]/.test(value.name) || !/[A-Z]/.test(value.name))
    )
      yield error(span, `A string goes in quotes: "${value.name}".`);
  }
  for (const { low, high, span } of ranges) {
    if (!isNumeric) yield error(span, 'Only an int or a hex has a range.');
    else if (!isNumber(low) || !isNumber(high)) yield error(span, `${name} is of type ${type}, and this range is not.`);
  }
}

function* membersOf(choice: Choice, { devicetree }: KconfigContext): Generator<Finding, void, void> {
  const own = choice.entries.find(({ span }) => devicetree.isUsers(span));
  if (!own || choice.members.some((member) => member.isInDoubt)) return;
  if (choice.prompt === undefined)
    return yield error(own.span, 'A choice needs a prompt. If this one is meant to extend another, correct its name.');
  if (choice.type !== 'bool' && choice.type !== 'tristate')
    return yield error(own.span, 'A choice needs members of type bool.');
  for (const { value, span } of choice.defaults) {
    if (value.kind !== 'symbol' || value.choice !== choice)
      yield error(span, 'The default of a choice must be one of its members.');
  }
  for (const { name, prompt, entries } of choice.members) {
    if (prompt === undefined) yield error(entries[0]?.span, `${name} is a member of a choice, so it needs a prompt.`);
  }
}
