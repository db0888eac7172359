import { gateOf, isSameCause, type Cause } from '../../../kconfig/causes';
import { brokenSelects, isGranted, requestsBehind } from '../../../kconfig/conflicts';
import { mentionsIn, NO, termsOf, type Expression } from '../../../kconfig/expression';
import type { KconfigSymbol } from '../../../kconfig/model';
import type { Plan } from '../../../project/plan';
import { boardNameIn } from '../../../project/target';
import { possibleFix } from '../../../text/edit';
import { stemOf } from '../../../text/paths';
import { listOf } from '../../../text/phrases';
import { isAboutToolchain } from '../../kconfig/conditions';
import type { KconfigContext, Setting } from '../../kconfig/context';
import { forcedAgainst, throughSysbuild } from '../../kconfig/forced';
import { botchedNames } from '../../kconfig/misspellings';
import { forOtherCore } from '../../kconfig/other-core';
import { findRemedy } from '../../kconfig/remedy';
import { absentModuleAmong, needs, optionName } from '../../kconfig/wording';
import { onlyWith, OtherBuilds, switchesAmong } from '../../other-builds';
import { related, type Finding, type KconfigRule, type Related } from '../../rule';

export const unmetDependency: KconfigRule = {
  code: 'unmet-dependency',
  explanation:
    'An assignment is ignored because something that the symbol depends on is off. The fix adds the fewest lines that make it hold. ' +
    "It is only an info where the line is there for the application's other builds, a later fragment turns its feature off, or it waits for a library that only the host's toolchain lacks. " +
    "A Bluetooth controller's option on the application core of a dual-core chip is pointed to the other core's file. " +
    "A `select` of such a symbol stops the build. In Linux's files it is never an error.",
  onlyWarnsIn: 'linux',
  curedBy: 'values',
  *check(context) {
    if (!context.hasFullModel || !context.hasValues) return;
    yield* ignoredAssignments(context);
    yield* heldToModules(context);
    yield* forcedSelects(context);
  },
};

function* ignoredAssignments(context: KconfigContext): Generator<Finding, void> {
  const { configuration } = context;
  const ignored = context.judgedSettings().filter(({ symbol }) => {
    const isOff = symbol.isSwitch && configuration.requests.get(symbol)?.value === 'n';
    return !isOff && !isGranted(configuration, symbol) && configuration.outcomeOf(symbol).visibility === 0;
  });
  const causesBySymbol = new Map<Expression, Cause[]>(
    ignored.map(({ symbol }) => [symbol, context.causesOf(gateOf(symbol))]),
  );
  const botched = botchedNames(context);
  const isBotched = (cause: Cause): boolean =>
    [...cause.through, ...(cause.kind === 'setting' ? [cause.symbol] : [])].some(({ name }) => botched.has(name));
  for (const setting of ignored) {
    const { symbol, assignment, fragment } = setting;
    const misplaced = forOtherCore(context, setting);
    if (misplaced) {
      yield misplaced;
      continue;
    }
    const causes = causesBySymbol.get(symbol) ?? [];
    // An option that waits only for another ignored one has the same cure, so it is one mistake.
    const inherited = termsOf(gateOf(symbol), 'and').flatMap((term) => causesBySymbol.get(term) ?? []);
    const isReported = (cause: Cause): boolean =>
      cause.through.some((each) => causesBySymbol.has(each)) || inherited.some((other) => isSameCause(other, cause));
    if (causes.every(isReported) || causes.some(isBotched) || isForOtherRole(context, setting, causes)) continue;
    const goal = { symbol, value: configuration.requests.get(symbol)?.value };
    const elsewhere = context.isLinux
      ? undefined
      : new OtherBuilds(context.devicetree.snapshot).fileThatSets(switchesAmong(causes));
    const isMeant =
      elsewhere !== undefined ||
      isOverruled(context, setting, causes) ||
      isForOtherBoards(context, setting, causes) ||
      isForOtherToolchain(context, symbol, causes);
    const [instead] = causes.flatMap((cause) =>
      cause.kind === 'setting' && cause.value !== undefined && forcedAgainst(context, cause.symbol, cause.value)
        ? (throughSysbuild(context, cause.symbol, cause.value) ?? [])
        : [],
    );
    const mayHaveNode =
      causes.some(({ kind }) => kind === 'hardware') &&
      context.devicetree.snapshot.plan.unread.some((each) => each.mayChangeDevicetree);
    yield {
      severity: isMeant || mayHaveNode ? 'info' : 'warning',
      message: `${optionName(symbol)} is ignored: it needs ${needs(context, causes, symbol)}.${instead ? ` Sysbuild decides that. ${instead.advice}.` : onlyWith(elsewhere)}`,
      places: [assignment.span],
      related: placesOf(context, causes),
      fixes: () => [
        instead
          ? possibleFix(`Set ${instead.line} for sysbuild`, ...instead.edits)
          : findRemedy(context, goal, { fragment, above: assignment.span.start }),
      ],
    };
  }
}

/** What depends on a module cannot be built in. */
function* heldToModules(context: KconfigContext): Generator<Finding, void> {
  const { configuration } = context;
  for (const { symbol, assignment } of context.isLinux ? context.judgedSettings() : []) {
    const { value, visibility } = configuration.outcomeOf(symbol);
    if (value !== 'm' || visibility !== 1 || configuration.requests.get(symbol)?.value !== 'y') continue;
    const modules = termsOf(gateOf(symbol), 'and')
      .flatMap((term) => (configuration.levelOf(term) === 1 ? [...mentionsIn(term)] : []))
      .flatMap((each) => (each.kind === 'symbol' && configuration.levelOf(each) === 1 ? `${optionName(each)}=m` : []));
    const why =
      modules.length > 0 ? `it depends on ${listOf([...new Set(modules)], 'and', 4)}` : 'it can only be a module';
    yield {
      severity: 'warning',
      message: `${optionName(symbol)} will be m, not y: ${why}.`,
      places: [assignment.span],
      fixes: () => [possibleFix('Change to m', { span: assignment.valueSpan, text: 'm' })],
    };
  }
}

/** A fragment that was added for this build turns off, on purpose, the feature that the line belongs to. */
function isOverruled(
  { configuration, devicetree }: KconfigContext,
  { fragment }: Setting,
  causes: readonly Cause[],
): boolean {
  const later = configuration.fragments
    .slice(configuration.fragments.indexOf(fragment) + 1)
    .filter(({ source }) => !devicetree.snapshot.handed.optionAt(source.firstLine)?.isForced);
  return causes.some((cause) => {
    const span = cause.kind === 'setting' && configuration.requests.get(cause.symbol)?.assignment.span;
    return span && later.some(({ source }) => source === span.source);
  });
}

/** In the fragment that all boards share, it tunes a driver or a choice, such as a C library, that this one lacks. */
function isForOtherBoards(context: KconfigContext, { fragment }: Setting, causes: readonly Cause[]): boolean {
  const isOfAbsentDriver = (cause: Cause): boolean =>
    cause.kind === 'hardware' && cause.through.length > 0 && context.nodesWith(cause.compatibles).length === 0;
  const isOfOtherChoice = (cause: Cause): boolean => cause.kind === 'setting' && cause.symbol.choice !== undefined;
  const { snapshot } = context.devicetree;
  if (snapshot.plan.firmware)
    return causes.some(({ kind }) => kind === 'hardware') && isShared(snapshot.plan, fragment);
  // Sysbuild has no fragments for single boards, so the lines for a second core stand in the shared one.
  const isOfOtherChip = snapshot.plan.isSysbuild && causes.some(({ kind }) => kind === 'fixed');
  return (
    fragment === context.mainFragment &&
    (causes.some(isOfAbsentDriver) || causes.every(isOfOtherChoice) || isOfOtherChip) &&
    new OtherBuilds(snapshot).hasOtherBoards
  );
}

/** The host's compiler cannot build for a real board, so what it lacks says nothing about the toolchain that will. */
function isForOtherToolchain({ devicetree }: KconfigContext, symbol: KconfigSymbol, causes: readonly Cause[]): boolean {
  const restsOnToolchain = ({ dependencies }: KconfigSymbol): boolean => {
    const within = (each: Expression): boolean =>
      each.kind === 'and' || each.kind === 'or' ? termsOf(each, each.kind).some(within) : isAboutToolchain(each);
    return dependencies !== undefined && within(dependencies);
  };
  return (
    devicetree.snapshot.plan.hasStandInToolchain === true &&
    causes.some((cause) => cause.kind !== 'hardware' && restsOnToolchain(cause.through.at(-1) ?? symbol))
  );
}

/** In a fragment that a firmware's targets share, it is for one with another role, such as the other half. */
function isForOtherRole({ devicetree }: KconfigContext, { fragment }: Setting, causes: readonly Cause[]): boolean {
  const { plan } = devicetree.snapshot;
  const { firmware } = plan;
  if (!firmware || !isShared(plan, fragment)) return false;
  return causes.some((cause) =>
    [...cause.through, ...(cause.kind === 'setting' ? [cause.symbol] : [])].some((each) =>
      firmware.roleSymbols.includes(each.name),
    ),
  );
}

/** It is named for none of the build's shields, or with no shield not for its board. */
function isShared({ shields, board = '' }: Plan, { source }: Setting['fragment']): boolean {
  const name = boardNameIn(board);
  const own = shields.length > 0 ? shields.flatMap((each) => [each, `${each}_${name}`]) : [name];
  return !own.includes(stemOf(source.path));
}

function* forcedSelects(context: KconfigContext): Generator<Finding, void> {
  const { configuration, mainFragment: fragment } = context;
  for (const { by, target, span, condition } of brokenSelects(configuration)) {
    const dependencies = target.dependencies ?? NO;
    if ([by, condition, dependencies].some((each) => configuration.isInDoubt(each))) continue;
    const causes = context.causesOf(dependencies);
    const contrary = causes.map((cause) =>
      cause.kind === 'setting' ? configuration.requests.get(cause.symbol) : undefined,
    );
    yield {
      severity: 'error',
      lacksModule: absentModuleAmong(causes, target),
      message: `${optionName(by)} selects ${optionName(target)}, which needs ${needs(context, causes, target)}.`,
      places: [span, ...[...contrary, ...requestsBehind(configuration, by)].map((request) => request?.assignment.span)],
      related: placesOf(context, causes),
      fixes: () => [fragment && findRemedy(context, { symbol: target }, { fragment })],
    };
  }
}

function placesOf(context: KconfigContext, causes: readonly Cause[]): Related[] {
  return causes.flatMap((cause) => {
    if (cause.kind === 'setting')
      return related(
        context.configuration.requests.get(cause.symbol)?.assignment.span,
        `${optionName(cause.symbol)} is set here`,
      );
    const [node] = cause.kind === 'hardware' ? context.nodesWith(cause.compatibles) : [];
    return related(node?.properties.get('status')?.assignment.span, `${node?.displayName} is disabled here`);
  });
}
