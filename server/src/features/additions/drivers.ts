/** Writes the fewest lines of `prj.conf` that give a node a driver which links. */
import { Library } from '../../c/library';
import { CAPITALS } from '../../c/mentions';
import { asToken } from '../../c/names';
import { unitOf } from '../../c/units';
import { ZephyrHeaders } from '../../c/zephyr-headers';
import type { Node } from '../../devicetree/node';
import { gateOf, type Cause } from '../../kconfig/causes';
import { brokenSelects } from '../../kconfig/conflicts';
import { driversOf } from '../../kconfig/drivers';
import { mentionsIn, NO } from '../../kconfig/expression';
import type { Fragment } from '../../kconfig/fragment';
import type { KconfigSymbol, Model } from '../../kconfig/model';
import type { Program, ReadFile } from '../../program/program';
import { programOf } from '../../program/programs';
import { squashed } from '../../project/naming/likeness';
import { Obstacle, type Trial } from '../../rules/authoring/trial';
import { optionsToSet, remedies } from '../../rules/checks/c/missing-option';
import { isOn } from '../../rules/checks/hardware/options';
import { likeliestDriver } from '../../rules/checks/kconfig/missing-driver';
import type { KconfigContext } from '../../rules/kconfig/context';
import { driverOffFinding } from '../../rules/kconfig/driver-off';
import { afterEdits, editsFor } from '../../rules/kconfig/fragment-edits';
import { findRemedy } from '../../rules/kconfig/remedy';
import { needs, optionName } from '../../rules/kconfig/wording';
import type { Fix } from '../../text/edit';
import { kconfigContextOf } from '../kconfig-context';

/** An older driver's option does not ask for its node, and is known only by being named after the vendor and the part. */
export function driverOptionsOf(model: Model, { compatibles }: Node): KconfigSymbol[] {
  const known = driversOf(model, compatibles);
  const names = compatibles.filter((each) => each.includes(',')).map(squashed);
  const isNamed = ({ name, isSwitch, prompt }: KconfigSymbol): boolean =>
    isSwitch && prompt !== undefined && names.some((each) => squashed(name).endsWith(each));
  return known.length > 0 ? known : model.defined.filter(isNamed);
}

export function* turnDriverOn(trial: Trial, path: string): Generator<undefined, void> {
  yield* trial.build.kconfig.steps();
  const context = kconfigContextOf(trial.build);
  const node = trial.node(path);
  if (!context?.hasFullModel) return;
  const drivers = driverOptionsOf(context.model, node);
  const driver = likeliestDriver(context, node, drivers, (each) => context.causesOf(gateOf(each)));
  if (!driver || drivers.some((each) => context.configuration.levelOf(each) > 0)) return;
  const fragment = context.mainFragment;
  const { image } = trial.snapshot.plan;
  if (!fragment)
    throw new Obstacle(
      `${node.displayName} needs its driver turned on, and this build has no ${image === undefined ? 'prj' : `sysbuild/${image}`}.conf of yours.`,
    );
  const causes = context.causesOf(gateOf(driver));
  const layer = networkLayerAmong(causes);
  const withLayer = layer && findRemedy(context, { symbol: layer, value: 'y' }, { fragment });
  if (withLayer && context.configuration.levelOf(layer) === 0) {
    trial.apply(withLayer.edits);
    return yield* turnDriverOn(trial, path);
  }
  const remedy = findRemedy(context, { symbol: driver, value: 'y' }, { fragment });
  if (remedy) return trial.apply(remedy.edits);
  const blocked = blockedSelect(context, driver, causes, fragment);
  throw new Obstacle(blocked ?? driverOffFinding(context, node, { driver, causes }).message);
}

/** Says what the driver selects that no setting can allow. */
function blockedSelect(
  context: KconfigContext,
  driver: KconfigSymbol,
  causes: readonly Cause[],
  fragment: Fragment,
): string | undefined {
  const { configuration } = context;
  const settings = causes.flatMap((cause) => (cause.kind === 'setting' ? [[cause.symbol, cause.value] as const] : []));
  const result = afterEdits(configuration, editsFor(configuration, new Map(settings), { fragment }));
  const [reason] = brokenSelects(result).flatMap(({ target }) => {
    const lacking = context.causesOf(target.dependencies ?? NO, result).filter(({ kind }) => kind !== 'setting');
    return lacking.length > 0 ? `${optionName(target)}, which needs ${needs(context, lacking, target)}` : [];
  });
  return reason && `Its driver, ${optionName(driver)}, cannot be turned on: it selects ${reason}.`;
}

/** The menu of a kind of network drivers is meant to be turned on by their layer, without which they do not link. */
function networkLayerAmong(causes: readonly Cause[]): KconfigSymbol | undefined {
  const menus = causes.flatMap((cause) => [...cause.through, ...(cause.kind === 'setting' ? [cause.symbol] : [])]);
  return menus
    .flatMap(({ defaults }) => defaults.flatMap(({ condition }) => [...mentionsIn(condition)]))
    .flatMap((each) => (each.kind === 'symbol' && each.name.startsWith('NET_L2_') ? each : []))
    .flatMap((layer) => (layer.prompt === undefined ? layer.selectedBy.map(({ by }) => by) : layer))
    .find(
      ({ name, prompt }) =>
        prompt !== undefined && menus.some((menu) => name.startsWith(`NET_L2_${menu.name.slice(0, 3)}`)),
    );
}

/** The network stack calls for random numbers, and its option does not select their source. */
export function* supplyRandomness(trial: Trial): Generator<undefined, void> {
  const context = kconfigContextOf(trial.build);
  const isTurnedOn = trial.edits.some(({ text }) => text.includes('CONFIG_NETWORKING=y'));
  if (!context || !isTurnedOn || ['ENTROPY_HAS_DRIVER', 'TEST_RANDOM_GENERATOR'].some((name) => isOn(context, name)))
    return;
  const { tree } = trial.context;
  const chosen = tree.atPath('/chosen')?.properties.get('zephyr,entropy');
  const source = chosen && tree.pathTarget(chosen);
  if (source?.isEnabled) return yield* turnDriverOn(trial, source.path);
  const [symbol, fragment] = [context.model.find('TEST_RANDOM_GENERATOR'), context.mainFragment];
  const remedy = symbol && fragment && findRemedy(context, { symbol, value: 'y' }, { fragment });
  if (!remedy) return;
  trial.apply(remedy.edits);
  trial.guess(
    'This board has no source of entropy, so CONFIG_TEST_RANDOM_GENERATOR stands in. It is not fit for a product.',
  );
}

/** A driver may call a subsystem that its option does not select. */
export function optionForDriver(trial: Trial, path: string): Fix | undefined {
  const { build, snapshot } = trial;
  const context = kconfigContextOf(build);
  if (!context?.hasFullModel) return undefined;
  const library = Library.of(build, context.configuration);
  for (const { source } of sourcesOfDriver(programOf(build), trial.node(path))) {
    const unit = unitOf(build, source);
    const headers = new ZephyrHeaders(snapshot.files, snapshot.plan.zephyr?.base ?? '', unit.zephyrHeaders);
    const calls = unit.mentions().all.filter(({ isCall, isGuarded }) => isCall && !isGuarded);
    for (const name of new Set(calls.map(({ token }) => token.text))) {
      const absence = CAPITALS.test(name) ? undefined : library.absenceOf(name, headers);
      const [remedy] = absence ? remedies(context, optionsToSet(context, absence)) : [];
      if (remedy) return remedy;
    }
  }
  return undefined;
}

export function sourcesOfDriver(program: Program | undefined, node: Node): ReadFile[] {
  const namesIt = ({ source }: ReadFile): boolean =>
    node.compatibles.some((each) => source.text.includes(asToken(each)));
  const own = program?.devices.get(node)?.file;
  return own ? [own] : (program?.files.filter((file) => file.compiled.isDriver && namesIt(file)) ?? []);
}
