/** Works out the edit that gives an option a value from the configuration view. */
import { gateOf } from '../../kconfig/causes';
import { askedValue, readFragment, spellAssignment, TAKES, type Assignment } from '../../kconfig/fragment';
import type { KconfigSymbol } from '../../kconfig/model';
import { baseOf, parseNumber, spellNumber } from '../../kconfig/numbers';
import type { KconfigContext } from '../../rules/kconfig/context';
import { afterEdits } from '../../rules/kconfig/fragment-edits';
import { findRemedy } from '../../rules/kconfig/remedy';
import { needs, optionName } from '../../rules/kconfig/wording';
import { remove, sureFix, type Fix } from '../../text/edit';
import { listOf } from '../../text/phrases';
import { Source } from '../../text/source';
import type { Refusal } from '../refusal';

/** In the view, a string is typed without its quotes. */
const EXPECTED = { ...TAKES, string: 'one line of text' };

/** A board, shield or snippet is shared with other applications, whoever wrote it. */
export function usersAssignments({ configuration, devicetree }: KconfigContext): Assignment[] {
  const roles = devicetree.snapshot.plan.fragments.map(({ role }) => role);
  return configuration.fragments.flatMap(({ assignments }, index) =>
    roles[index] === 'application' || roles[index] === 'extra' ? assignments : [],
  );
}

/** The least edit that gives a symbol a value. With no value, the edit takes the user's lines for it away. */
export function setOption(context: KconfigContext, name: string, typed: string | undefined): Fix | Refusal {
  const { configuration, devicetree, mainFragment: fragment } = context;
  const symbol = context.model.find(name);
  if (!symbol?.type) return { refusal: `There is no option ${name} in this build.` };
  const rivals = (symbol.choice && typed === 'y' ? symbol.choice.members : [symbol]).map((each) => each.name);
  const removals = usersAssignments(context)
    .filter((each) => rivals.includes(each.name))
    .map(({ span }) => remove(span));
  if (typed === undefined) return sureFix(`Reset ${optionName(symbol)}`, ...removals);
  if (!fragment) return { refusal: 'This build has no application fragment, such as prj.conf, to write to.' };
  if (symbol.prompt === undefined)
    return { refusal: `${optionName(symbol)} has no prompt: other options decide its value.` };

  const value = asWritten(symbol, typed);
  const [assignment] = readFragment(new Source('', spellAssignment(symbol, value))).assignments;
  if (!assignment || askedValue(symbol, assignment) !== value)
    return { refusal: `${optionName(symbol)} takes ${EXPECTED[symbol.type]}.` };

  const title = `Set ${spellAssignment(symbol, value)}`;
  if (afterEdits(configuration, removals).outcomeOf(symbol).value === value) return sureFix(title, ...removals);
  const fix = findRemedy(context, { symbol, value }, { fragment });
  const foreign = fix?.edits.find(({ span }) => !devicetree.isUsers(span));
  if (foreign)
    return { refusal: `${devicetree.snapshot.describe(foreign.span)} comes after your fragment, and overrules it.` };
  return fix ?? { refusal: `${optionName(symbol)} cannot be ${value}: ${obstacle(context, symbol, value)}.` };
}

/** A number reaches C as it is written, where a leading 0 means octal and hex needs its prefix. */
function asWritten({ type }: KconfigSymbol, typed: string): string {
  if (type !== 'int' && type !== 'hex') return typed;
  const base = baseOf(type);
  const number = parseNumber(typed, base);
  return number === undefined || /^0x[\da-f]+$/i.test(typed) ? typed : spellNumber(number, base);
}

function obstacle(context: KconfigContext, symbol: KconfigSymbol, value: string): string {
  const { configuration } = context;
  const { range } = configuration.outcomeOf(symbol);
  const base = baseOf(symbol.type);
  const number = parseNumber(value, base) ?? 0n;
  if (range && (number < range.low || number > range.high))
    return `its range is ${spellNumber(range.low, base)} to ${spellNumber(range.high, base)}`;
  if (symbol.choice && value === 'n') return 'it belongs to a choice, so pick another member';
  const selectors = new Set(
    symbol.selectedBy.filter((push) => configuration.forceOf(push) > 0).map(({ by }) => optionName(by)),
  );
  if (selectors.size > 0 && value !== 'y') return `it is selected by ${listOf([...selectors], 'and', 4)}`;
  const causes = context.causesOf(gateOf(symbol));
  if (causes.length > 0) return `it needs ${needs(context, causes, symbol)}`;
  return value === 'm'
    ? 'modules are not enabled'
    : 'an option would then be selected without its dependencies, which stops the build';
}
