/** A device that compiled code uses and that nothing defines: the `__device_dts_ord_N` of the compiler and the linker. */
import type { Node } from '../../../devicetree/node';
import { gateOf } from '../../../kconfig/causes';
import { driversOf, isAutomatic } from '../../../kconfig/drivers';
import type { KconfigSymbol } from '../../../kconfig/model';
import type { ReadFile } from '../../../program/program';
import type { DeviceUse } from '../../../program/unit-facts';
import { isWithin, relativeWithSlashes } from '../../../text/paths';
import type { Span } from '../../../text/source';
import { enabling } from '../../fixes/authored';
import { setStatus } from '../../fixes/node-edits';
import { driverOffFinding } from '../../kconfig/driver-off';
import { optionName } from '../../kconfig/wording';
import { related, type Finding } from '../../rule';
import { idleBlock, ownStatus } from '../../status';
import type { ProgramContext, ProgramRule } from './context';

export const disabledDevice: ProgramRule = {
  code: 'reference-disabled',
  explanation:
    'A driver that this build compiles uses the device of a node that is not enabled, which stops the compiler with `__device_dts_ord_N undeclared`.',
  *check(context) {
    const { devicetree } = context;
    for (const { file, use, target, users, lines } of usesWithoutDevice(context)) {
      if (target.isEnabled) continue;
      const idle = idleBlock(devicetree, target)?.name.span;
      const isBus = users.some((user) => devicetree.bound.busOf(user) === target);
      const forWhom = users[0] ? ` for ${users[0].displayName}` : '';
      const disabledAt = ownStatus(devicetree, target);
      yield {
        code: idle ? 'node-disabled' : isBus ? 'parent-disabled' : 'reference-disabled',
        severity: 'error',
        message: `${target.displayName} is ${target.status}, but ${context.nameOf(file)} needs its device${forWhom}. The compiler stops with "__device_dts_ord_${use.ordinal} undeclared".`,
        places: context.usersAmong(use.span, disabledAt, idle, lines),
        node: target,
        mistake: target.path,
        related: related(use.span, 'The device is used here'),
        fixes: () => [
          enabling(devicetree, [target], !disabledAt),
          disabledAt && users[0] && setStatus(devicetree, [users[0]], 'disabled', false),
        ],
      };
    }
  },
};

export const deviceWithoutDriver: ProgramRule = {
  code: 'missing-driver',
  explanation:
    "Compiled code uses an enabled node's device, and no compiled driver defines it, which stops the linker with `undefined reference to __device_dts_ord_N`.",
  *check(context) {
    const { program } = context;
    for (const { file, use, target, former, lines } of usesWithoutDevice(context)) {
      if (!target.isEnabled || !former.isEnabled || !use.isKept || !program.lacksDevice(former)) continue;
      const { advice, places, fixes } = cureFor(context, target);
      // A compatible that has no binding is why no driver takes the node.
      const unbound = context.devicetree.bound.bindingOf(target) ? undefined : target.properties.get('compatible');
      yield {
        severity: 'error',
        message: `${context.nameOf(file)} uses ${target.displayName}, but no driver defines its device. The linker stops with "undefined reference to __device_dts_ord_${use.ordinal}".${advice}`,
        places: context.usersAmong(use.span, places, unbound?.valueSpan, context.linesMaking(target), lines),
        node: target,
        mistake: target.path,
        related: related(use.span, 'The device is used here'),
        fixes,
      };
    }
  },
};

interface Use {
  readonly file: ReadFile;
  readonly use: DeviceUse;
  readonly target: Node;
  /** The same node in the tree that the program was read for. */
  readonly former: Node;
  /** The enabled nodes for whose sake the code uses it. */
  readonly users: readonly Node[];
  /** The user's lines that lead to the use. */
  readonly lines: readonly Span[];
}

function* usesWithoutDevice(context: ProgramContext): Generator<Use> {
  const { program } = context;
  const { tree } = context.devicetree;
  for (const file of context.files) {
    const seen = new Set<string>();
    for (const use of file.facts.uses) {
      const former = program.nodesByOrdinal().get(use.ordinal);
      const target = former && !(former.isEnabled && program.devices.has(former)) ? context.now(former) : undefined;
      if (!former || !target || seen.has(`${use.ordinal} ${use.isKept}`)) continue;
      seen.add(`${use.ordinal} ${use.isKept}`);
      // A driver serves its nodes' children too.
      const served = new Set(file.facts.devices.flatMap(({ node }) => context.macros.split(node).node ?? []));
      const isServed = (node: Node): boolean =>
        node.isEnabled && [node, ...node.ancestors].some((each) => served.has(each));
      const links = context.macros.order.dependencies();
      const leading = [...links.values()].flat().filter(({ from, to }) => to === target && isServed(from));
      const users = leading.map(({ from }) => from);
      const chosen = tree.linksThatMayLeadTo([target]).filter(({ holder }) => tree.nodeOf(holder).path === '/chosen');
      const lines = context.usersAmong(
        leading.map(({ property }) => property?.valueSpan),
        users.flatMap((node) => context.linesMaking(node)),
        chosen.map(({ reference }) => reference.span),
        context.linesSetting(file.compiled.options),
      );
      yield { file, use, target, former, users, lines };
    }
  }
}

/** The workspace itself may lie in a folder called `drivers`, so only the path within it counts. */
function isOfDriver({ devicetree: { snapshot } }: ProgramContext, { entries }: KconfigSymbol): boolean {
  const { zephyr } = snapshot.plan;
  return entries.some(({ span: { source } }) => {
    const isZephyrs = zephyr && isWithin(source.path, zephyr.base);
    const within = isZephyrs ? relativeWithSlashes(zephyr.base, source.path) : snapshot.shortPath(source.path);
    return /(^|\/)drivers\//.test(within);
  });
}

function cureFor(context: ProgramContext, node: Node): { advice: string; places: Span[]; fixes?: Finding['fixes'] } {
  const { kconfig } = context;
  const drivers = driversOf(kconfig.model, node.compatibles);
  const driver = drivers.find(isAutomatic) ?? drivers[0];
  if (!driver || drivers.some((each) => kconfig.configuration.levelOf(each) > 0)) {
    // No option says that it is for this node, so a driver's option that the user has turned off is the best lead.
    const off = kconfig
      .judgedSettings()
      .filter(({ assignment, symbol }) => assignment.value === 'n' && isOfDriver(context, symbol));
    const [only] = off.length === 1 ? off : [];
    const advice = only ? ` Its driver may need ${optionName(only.symbol)}.` : '';
    return { advice, places: context.usersAmong(only?.assignment.span) };
  }
  const causes = kconfig.causesOf(gateOf(driver));
  const { message, fixes } = driverOffFinding(kconfig, node, { driver, causes });
  const switches = [driver, ...causes.flatMap((cause) => ('symbol' in cause ? cause.symbol : []))];
  const places = context.linesSetting(switches.map(({ name }) => `CONFIG_${name}`));
  return { advice: message.slice(message.indexOf(':') + 1), places, fixes };
}
