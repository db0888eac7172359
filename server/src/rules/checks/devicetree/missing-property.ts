import type { PropertySpec } from '../../../bindings/binding';
import type { Node } from '../../../devicetree/node';
import { listOf } from '../../../text/phrases';
import type { Context } from '../../context';
import { supplying } from '../../fixes/authored';
import { related, type Finding, type DevicetreeRule } from '../../rule';

export const missingProperty: DevicetreeRule = {
  code: 'missing-property',
  explanation: 'An enabled node lacks a property that its binding requires, or one that its other properties need.',
  dialects: ['zephyr'],
  scope: 'surroundings',
  curedBy: 'devicetree',
  *check(context, nodes) {
    for (const node of nodes.checkable()) {
      if (node.properties.get('status')?.isBroken) continue;
      yield* required(context, node);
      yield* pinStates(context, node);
    }
    for (const { node, list } of nodes.specifierLists()) {
      const places = [list.property.nameSpan, ...node.nameSpans];
      if (list.problem?.kind === 'no-interrupt-parent') {
        yield {
          severity: 'error',
          message: `${node.displayName} has interrupts, but neither it nor a node above it has an interrupt-parent.`,
          places,
          node,
        };
      } else if (list.problem?.kind === 'no-address' && !context.isReportedMissing(node, 'reg')) {
        const message = `${node.displayName} needs a reg, by which the interrupt-map of ${list.problem.provider.displayName} finds it.`;
        yield { severity: 'error', message, places, node };
      }
    }
  },
};

function* required(context: Context, node: Node): Generator<Finding, void> {
  const binding = context.bound.bindingOf(node);
  if (!binding || !node.isEnabled) return;
  const properties = context.bound.propertiesOf(node);
  const missing: PropertySpec[] = [];
  for (const spec of binding.properties.values()) {
    if (spec.isRequired && !properties.has(spec.name) && !context.mayBeMistyped(node, spec.name)) missing.push(spec);
  }
  if (missing.length === 0) return;
  const names = listOf(
    missing.map((spec) => spec.name),
    'and',
  );
  const owner =
    node.compatibles.length > 0 ? binding.compatible : `a child of ${ancestorWithCompatible(node)?.compatibles[0]}`;
  yield {
    severity: 'error',
    message: `${node.displayName} lacks ${names}, which ${owner} requires.`,
    places: [...node.nameSpans, ancestorWithCompatible(node)?.properties.get('compatible')?.valueSpan],
    node,
    binding: binding.file,
    related: missing.flatMap(({ name, declaredAt }) => [
      ...related(node.draft.deletedProperties?.get(name), `${name} is deleted here`),
      ...related(declaredAt, `${name} is required here`),
    ]),
    fixes: () => [supplying(context, node, missing, `Add ${names}`)],
  };
}

function ancestorWithCompatible(node: Node): Node | undefined {
  return node.ancestors.find((each) => each.compatibles.length > 0);
}

function* pinStates(context: Context, node: Node): Generator<Finding, void> {
  for (const { name, nameSpan } of node.properties.values()) {
    const index = name.startsWith('pinctrl-') ? Number(name.slice('pinctrl-'.length)) : 0;
    const previous = `pinctrl-${index - 1}`;
    if (!(index > 0) || node.properties.has(previous) || context.isReportedMissing(node, previous)) continue;
    const message = `${node.displayName} has ${name} but no ${previous}. Pin states are numbered from 0, with no gaps.`;
    yield { severity: 'error', message, places: [node.draft.deletedProperties?.get(previous), nameSpan], node };
  }
}
