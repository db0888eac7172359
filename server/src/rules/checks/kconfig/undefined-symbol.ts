/** Reports an option that no Kconfig file defines. */
import path from 'node:path';
import type { Expression } from '../../../kconfig/expression';
import type { KconfigSymbol, Model } from '../../../kconfig/model';
import { parseNumber } from '../../../kconfig/numbers';
import { insertAfter, possibleFix, remove, sureFix } from '../../../text/edit';
import { lazy, memo } from '../../../text/memo';
import { nearestNames } from '../../../text/nearest-name';
import { didYouMean } from '../../../text/phrases';
import { respellings } from '../../fixes/spelling';
import { textOf } from '../../../text/source';
import type { KconfigContext } from '../../kconfig/context';
import { leadFor } from '../../kconfig/leads';
import { symbolsMeantBy } from '../../kconfig/misspellings';
import type { Finding, KconfigRule } from '../../rule';

/** Other boards, SoCs, shields and modules define these, and a shared Kconfig file rightly mentions them. */
const DEFINED_ELSEWHERE = /^(BOARD|SOC|SHIELD)_|^ZEPHYR_\w+_MODULE$/;

/** Each search goes through every symbol, and so many undefined names are no slips. */
const MOST_RESPELT = 200;

export const undefinedSymbol: KconfigRule = {
  code: 'undefined-symbol',
  explanation:
    "No Kconfig file defines this symbol. Assigning to it stops the build. The report names a module on disk that has it, its successor in Zephyr's release notes, or a similar name. " +
    'In a Kconfig expression it is always n: a warning if it looks misspelt ' +
    "or has the `CONFIG_` prefix, and otherwise a hint, since another SDK may define it. An assignment is only a warning when `CMakeLists.txt` may add a module or a root that cannot be worked out. In Linux's files it is never an error.",
  scope: 'options',
  onlyWarnsIn: 'linux',
  curedBy: 'symbols',
  *check(context) {
    if (context.model.isIncomplete) return;
    const withoutZephyr = context.isLinux ? undefined : missingZephyr(context);
    yield* withoutZephyr ? [withoutZephyr] : [...inFragments(context), ...inKconfigFiles(context)];
  },
};

/** An application's Kconfig takes the place of Zephyr's, so without that line nearly every symbol is undefined. */
function missingZephyr({ model, devicetree }: KconfigContext): Finding | undefined {
  const [root] = model.sources.values();
  const main = devicetree.snapshot.plan.isSysbuild ? 'share/sysbuild/Kconfig' : 'Kconfig.zephyr';
  if (!root || [...model.sources.keys()].some((file) => file.endsWith(path.join(path.sep, main)))) return undefined;
  const end = root.span(root.text.length, root.text.length);
  const fix = sureFix(`Add source "${main}"`, insertAfter(end, `${root.lineEnding}source "${main}"${root.lineEnding}`));
  const message = `This file needs source "${main}", or none of the symbols of Zephyr is defined.`;
  return devicetree.isUsers(end)
    ? { severity: 'error', message, places: [root.firstLine], fixes: () => [fix] }
    : undefined;
}

function* inFragments(context: KconfigContext): Generator<Finding, void> {
  const { model, configuration, hasFullModel } = context;
  for (const assignment of configuration.fragments.flatMap((fragment) => fragment.assignments)) {
    const { name, nameSpan, span } = assignment;
    if (model.symbols.get(name)?.isForeign && !context.isForAnyArchitecture) {
      yield {
        severity: 'warning',
        message: `${model.prefix}${name} is not defined for ${context.devicetree.snapshot.plan.architecture}, only for other architectures.`,
        places: [nameSpan],
        fixes: () => [possibleFix('Remove this line', remove(span))],
      };
    }
    if (model.symbols.get(name)?.isDefined) continue;
    const isChoice = model.choices.some((choice) => choice.name === name);
    const lead = isChoice ? undefined : leadFor(context, assignment);
    if (!hasFullModel && !lead) continue;
    yield {
      severity: hasFullModel ? 'error' : 'warning',
      message: isChoice
        ? `${name} is the name of a choice. Set one of its members to y.`
        : `${model.prefix}${name} is not defined.${lead?.advice ?? ''}`,
      places: [nameSpan],
      related: lead?.related,
      mistake: lead?.mistake,
      fixes: () => [...(lead?.fixes() ?? []), possibleFix('Remove this line', remove(span))],
    };
  }
}

const undefinedByModel = new WeakMap<Model, KconfigSymbol[]>();

function* inKconfigFiles({ model, devicetree, hasOwnKconfig }: KconfigContext): Generator<Finding, void> {
  if (!hasOwnKconfig) return;
  // In Zephyr, one that a vendor's file mentions too is real, and defined in some other build.
  const literals = lazy(() => literalsIn(model));
  const symbols = memo(undefinedByModel, model, () =>
    [...model.symbols.values()]
      .filter(
        ({ name, isDefined, uses }) =>
          !isDefined &&
          uses.length > 0 &&
          (model.isLinux
            ? uses.some((use) => devicetree.isUsers(use))
            : !DEFINED_ELSEWHERE.test(name) && uses.every((use) => devicetree.isUsers(use))),
      )
      // In `$(BOARD) = "name"`, the macro's text is meant as it stands.
      .filter((symbol) => !literals().has(symbol) && !symbol.uses.every((use) => textOf(use).startsWith('$('))),
  );
  for (const [index, { name, uses }] of symbols.entries()) {
    const bare = name.startsWith(model.prefix) ? model.find(name)?.name : undefined;
    const { names = [], isSure } = bare || index < MOST_RESPELT ? symbolsMeantBy(model, name) : {};
    // Another SDK may well have a name that is shorter or longer than one of ours, so only a slip counts here.
    const nearest = bare ? names : nearestNames(name, names);
    const advice = bare ? ` In Kconfig files, names have no ${model.prefix}: write ${bare}.` : didYouMean(nearest);
    // A module that builds with several SDKs names the symbols of each, and those are rightly n in the others.
    const isMistake = model.isLinux || nearest.length > 0 || name.startsWith(model.prefix);
    for (const span of uses) {
      yield {
        severity: isMistake ? 'warning' : 'hint',
        message: isMistake
          ? `${name} is not defined, so it is always n.${advice}`
          : `${name} is not defined in this build, so it is n here. That is fine if another SDK or module has it.`,
        places: [span],
        fixes: () => respellings(span, nearest, isSure),
      };
    }
  }
}

/** `default ff` is a number, and a string that lacks its quotes is reported as that. */
function literalsIn(model: Model): Set<Expression> {
  const literals = new Set<Expression>();
  for (const { type, defaults } of model.defined) {
    for (const { value } of type === 'hex' || type === 'string' ? defaults : []) {
      if (value.kind !== 'symbol') continue;
      if (type === 'hex' ? parseNumber(value.name, 16) !== undefined : /[a-z]/.test(value.name)) literals.add(value);
    }
  }
  return literals;
}
