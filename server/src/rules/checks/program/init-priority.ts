/** A device that starts before something that it needs. */
import path from 'node:path';
import type { Node } from '../../../devicetree/node';
import { describeStart, type Device } from '../../../program/program';
import type { Start } from '../../../program/unit-facts';
import type { Fix } from '../../../text/edit';
import { findRemedy } from '../../kconfig/remedy';
import { related, type Finding } from '../../rule';
import type { ProgramContext, ProgramRule } from './context';

const LAST_PRIORITY = 99;

export const initPriority: ProgramRule = {
  code: 'init-priority',
  explanation:
    'A device starts before a device that it depends on, by the levels and priorities that their drivers give them. It is an error where `CONFIG_CHECK_INIT_PRIORITIES` makes the build check that.',
  *check(context) {
    const { program } = context;
    for (const device of program.devices.values()) {
      for (const { to, property } of program.tree.order.dependencies().get(device.node) ?? []) {
        const needed = program.devices.get(to);
        if (needed && program.startsBefore(device, needed)) yield* ofDevice(context, device, needed, property?.name);
      }
    }
    yield* ofHogs(context);
  },
};

function* ofDevice(
  context: ProgramContext,
  device: Device,
  needed: Device,
  property: string | undefined,
): Generator<Finding> {
  const node = context.now(device.node);
  // Code starts such a device when it likes.
  if (!node || [device, needed].some((each) => each.node.properties.has('zephyr,deferred-init'))) return;
  const check = context.symbolOf('CONFIG_CHECK_INIT_PRIORITIES');
  const script = checkingScript(context);
  if (script?.includes(`"${context.devicetree.bound.bindingOf(node)?.compatible}"`)) return;
  const isChecked = !!check && script !== undefined && context.kconfig.configuration.levelOf(check) > 0;
  const link = property === undefined ? undefined : node.properties.get(property)?.valueSpan;
  const finding = tooEarly(context, node, device, needed);
  yield {
    ...finding,
    severity: isChecked ? 'error' : 'warning',
    places: context.usersAmong(
      finding.places,
      link,
      context.linesMaking(node),
      context.linesSetting(device.file.compiled.options),
    ),
    // One priority that is wrong puts every device of a bus before it.
    mistake: finding.places.length > 0 ? undefined : node.path,
  };
}

/** It names the compatibles that it lets pass. */
function checkingScript({ devicetree: { snapshot } }: ProgramContext): string | undefined {
  return snapshot.files.read(
    path.join(snapshot.plan.zephyr?.base ?? '', 'scripts', 'build', 'check_init_priorities.py'),
  )?.text;
}

/** Hogs are set by a start-up function that has no node, so the build does not check it. */
function* ofHogs(context: ProgramContext): Generator<Finding> {
  const { program } = context;
  for (const { facts } of program.sureFiles) {
    const [start] = facts.functions;
    for (const { ordinal } of start && facts.readsHogs ? facts.uses : []) {
      const controller = program.nodesByOrdinal().get(ordinal);
      const needed = controller && program.devices.get(controller);
      const hog = context
        .now(controller)
        ?.children.find(({ properties, isEnabled }) => isEnabled && properties.has('gpio-hog'));
      if (!start || !needed || !hog || !program.startsBefore(start, needed)) continue;
      const finding = tooEarly(context, hog, start, needed);
      yield { ...finding, places: context.usersAmong(finding.places, context.linesMaking(hog)) };
    }
  }
}

function tooEarly(context: ProgramContext, node: Node, start: Start, needed: Device): Finding {
  const { kconfig } = context;
  const set = (option: string | undefined, value: number): Fix | undefined => {
    const [symbol, fragment] = [context.symbolOf(option), kconfig.mainFragment];
    const isPossible =
      start.level === needed.level && start.option !== needed.option && value >= 0 && value <= LAST_PRIORITY;
    return symbol && fragment && isPossible
      ? findRemedy(kconfig, { symbol, value: String(value) }, { fragment })
      : undefined;
  };
  return {
    severity: 'warning',
    message: `${node.displayName} starts (${describeStart(start)}) before ${needed.node.displayName} (${describeStart(needed)}), which it needs.`,
    places: context.linesSetting([needed.option, start.option]),
    node,
    related: [
      ...related(start.span, 'Its start is set here'),
      ...related(needed.span, `${needed.node.displayName} is defined here`),
    ],
    fixes: () => {
      const fixes = [
        set(start.option, (needed.priority ?? Infinity) + 1),
        set(needed.option, (start.priority ?? 0) - 1),
      ];
      // Either priority may be there for a reason, and others may depend on it.
      return fixes.map((fix) => fix && { ...fix, isPreferred: false });
    },
  };
}
