import { DEFAULT_SPECS, isAlwaysAllowed } from '../../../bindings/implicit';
import type { Node } from '../../../devicetree/node';
import { possibleFix, remove } from '../../../text/edit';
import { nearestNames } from '../../../text/nearest-name';
import { didYouMean, listOf } from '../../../text/phrases';
import type { Context } from '../../context';
import { respellings } from '../../fixes/spelling';
import type { Finding, Rule } from '../../rule';

const NEEDS_NO_BINDING = ['/', '/chosen', '/aliases', '/zephyr,user', '/cpus'];

export const unknownProperty: Rule = {
  code: 'unknown-property',
  explanation:
    "The node's binding does not declare this property, which stops the build. " +
    'On a node that has no binding the build goes on and ignores the property, and that is a warning.',
  *check(context) {
    for (const node of context.typedNodes()) {
      yield* undeclared(context, node);
      if (context.isWhole) yield* ignored(context, node);
    }
  },
};

function* undeclared(context: Context, node: Node): Generator<Finding, void> {
  const binding = context.bound.bindingOf(node);
  for (const { name, nameSpan, assignment, isBroken } of context.undeclaredOn(node)) {
    if (isBroken || (!context.isWhole && !/[a-z]/.test(name))) continue;
    const nearest = nearestNames(name, [...context.bound.specsOf(node).keys(), 'compatible', 'status']);
    const owner = node.compatibles.length > 0 ? binding?.compatible : `A child of ${node.parent?.displayName}`;
    const onOtherBus = context.bound
      .candidatesFor(binding?.compatible ?? '')
      .find((other) => other.properties.has(name))?.onBus;
    const where = onOtherBus && binding?.onBus ? ` on ${binding.onBus}, only on ${onOtherBus}` : '';
    yield {
      severity: 'error',
      message: `${owner} has no property ${name}${where}.${didYouMean(nearest)}`,
      places: [nameSpan, ...[node, ...node.ancestors].map((each) => each.properties.get('compatible')?.valueSpan)],
      node,
      binding: binding?.file,
      fixes: () => [...respellings(nameSpan, nearest), possibleFix(`Remove ${name}`, remove(assignment.span))],
    };
  }
}

function* ignored(context: Context, node: Node): Generator<Finding, void> {
  const { bound } = context;
  const block = node.blocks.findLast(({ name }) => context.isInOverlay(name.span));
  if (!block || bound.bindingOf(node) || node.compatibles.length > 0 || NEEDS_NO_BINDING.includes(node.path)) return;
  // An unknown compatible further up has a report of its own.
  const holder = node.ancestors.find((each) => each.parent && each.compatibles.length > 0);
  if (holder && !bound.bindingOf(holder) && !holder.compatibles.includes('simple-bus')) return;
  const lost = [...node.properties.values()].filter(
    ({ name, nameSpan, isBroken }) =>
      !isBroken && context.isInOverlay(nameSpan) && !DEFAULT_SPECS.has(name) && !isAlwaysAllowed(name),
  );
  if (lost.length === 0) return;

  const misspeltCompatible = lost.find(({ name }) => nearestNames(name, ['compatible']).length > 0);
  if (misspeltCompatible) {
    const { name, nameSpan } = misspeltCompatible;
    const message = `${name} is not a known property, and ${node.displayName} has no binding. Did you mean compatible?`;
    return yield {
      severity: 'warning',
      message,
      places: [nameSpan],
      node,
      fixes: () => respellings(nameSpan, ['compatible']),
    };
  }
  const special = node.parent?.parent ? [] : NEEDS_NO_BINDING.map((path) => path.slice(1));
  const siblings = node.parent?.children.filter((each) => bound.bindingOf(each)?.file).map((each) => each.name) ?? [];
  const isNew = node.blocks.length === 1;
  const nearest = isNew ? nearestNames(node.name, [...special, ...siblings]) : [];
  const isMisplaced = ['zephyr,user', 'chosen', 'aliases'].includes(node.name);
  const advice = isMisplaced
    ? ` ${node.name} belongs directly inside / { ... }.`
    : didYouMean(nearest) || ' Give it a compatible.';
  yield {
    severity: 'warning',
    message: `${node.displayName} has no binding, so the build ignores ${listOf(
      lost.map(({ name }) => name),
      'and',
      4,
    )}.${advice}`,
    places: [block.name.span],
    node,
    fixes: () => respellings(block.name.span, nearest),
  };
}
