import { hasType } from '../../../bindings/bound-tree';
import { inGroups, rangeWidths, registersOf, widthsBelow } from '../../../devicetree/addresses';
import type { Node } from '../../../devicetree/node';
import type { Property } from '../../../devicetree/property';
import type { SpecifierProblem, SpecifierList } from '../../../devicetree/specifiers';
import type { Fix } from '../../../text/edit';
import { countOf } from '../../../text/phrases';
import type { Span } from '../../../text/source';
import type { Context } from '../../context';
import type { Declared } from '../../nodes-to-check';
import { addLines } from '../../fixes/node-edits';
import { related, type Finding, type DevicetreeRule, type Severity } from '../../rule';
import { miscountedBindings } from '../hardware/keymap-layout';

export const cellCount: DevicetreeRule = {
  code: 'cell-count',
  explanation:
    'A list has the wrong length: `reg` or `ranges` for its bus, a specifier for the `#...-cells` of its controller, ' +
    'or a `...-names` property for its entries. It is a warning where the build happens to accept the list.',
  dialects: ['zephyr', 'unknown'],
  scope: 'surroundings',
  *check(context, nodes) {
    for (const node of nodes.checkable()) {
      yield* registers(context, node);
      yield* ranges(node, 'ranges');
      if (node.properties.has('dma-ranges') && context.bound.follows('readsDmaRanges'))
        yield* ranges(node, 'dma-ranges');
      for (const property of node.properties.values())
        if (property.name.endsWith('-map')) yield* strayMap(context, node, property);
      yield* pinStateNames(context, node);
      yield* hog(context, node);
      if (!node.properties.has('interrupts') && !node.properties.has('interrupts-extended'))
        yield* names(context, node, 'interrupt', 'interrupts', 0);
    }
    for (const { node, list } of nodes.specifierLists()) {
      const problem = list.problem ?? list.slip;
      // The finding may be on a nexus above the node, or be left to a report on that.
      if (problem) context.revisit(node);
      const inKeymap = miscountedBindings(context, node, list.property, list);
      if (inKeymap.length > 0) yield* inKeymap;
      else if (problem) yield* specifier(context, node, list, problem, list.problem ? 'error' : 'warning');
      else yield* names(context, node, list.space, list.property.name, list.entries.length);
      if (!problem) yield* againstController(context, node, list);
    }
    for (const declared of nodes.declared()) if (declared.spec.length) yield* length(context, declared);
  },
};

/** Where a `#...-cells` property is set, or was deleted. */
function widthSpan(node: Node | undefined, space: string): Span | undefined {
  return node?.properties.get(`#${space}-cells`)?.valueSpan ?? node?.draft.deletedProperties?.get(`#${space}-cells`);
}

function* registers(context: Context, node: Node): Generator<Finding, void> {
  const { parent } = node;
  const reg = node.properties.get('reg');
  if (!reg?.numbers || reg.isBroken || !parent) return;
  const { address, size } = widthsBelow(parent);
  if (inGroups(reg.numbers, address + size)) return yield* names(context, node, 'reg', 'reg', registersOf(node).length);
  context.revisit(node);
  if (['#address-cells', '#size-cells'].some((name) => context.isReportedMissing(parent, name))) return;
  const unset = ['#address-cells', '#size-cells'].filter((name) => !parent.properties.has(name));
  const isSameMistake = (other: Node): boolean => other.properties.get('reg')?.numbers?.length === reg.numbers?.length;
  if (unset.length > 0 && parent.children.find(isSameMistake) !== node) return;
  const advice = unset.length > 0 ? ` Those are defaults: ${parent.displayName} sets no ${unset.join(' or ')}.` : '';
  const widths = [widthSpan(parent, 'size'), widthSpan(parent, 'address')];
  yield {
    severity: 'error',
    message: `reg has ${countOf(reg.numbers.length, 'cell')}, but below ${parent.displayName} each entry takes ${address + size}: ${address} for the address and ${size} for the size.${advice}`,
    places: [reg.valueSpan, ...widths],
    node,
    related: widths.flatMap((span) => related(span, 'The width is set here')),
    fixes: () => [setWidths(context, parent, unset, reg.numbers?.length ?? 0)],
  };
}

/** One cell can only be an address. Two are most likely an address and a size. */
function setWidths(context: Context, parent: Node, unset: readonly string[], cells: number): Fix | undefined {
  const lines = unset.map((name) => `${name} = <${name === '#address-cells' ? 1 : cells - 1}>;`);
  const wouldFit = (parent.cellCount('address') ?? 1) + (parent.cellCount('size') ?? cells - 1) === cells && cells <= 2;
  const edit =
    lines.length > 0 && wouldFit && !parent.draft.deletedProperties
      ? addLines(context, parent, lines, 'first')
      : undefined;

  return edit && { title: `Add ${lines.join(' ')} to ${parent.displayName}`, edits: [edit], isPreferred: cells === 1 };
}

function* ranges(node: Node, name: string): Generator<Finding, void> {
  const property = node.properties.get(name);
  if (!property?.cells || property.isBroken || !node.parent) return;
  const { child, parent, size } = rangeWidths(node);
  if (inGroups(property.cells, child + parent + size)) return;
  yield {
    severity: 'error',
    message: `${name} has ${countOf(property.cells.length, 'cell')}, but each entry takes ${child + parent + size}: ${child} for the child's address, ${parent} for the parent's and ${size} for the size.`,
    places: [
      property.valueSpan,
      widthSpan(node, 'address'),
      widthSpan(node, 'size'),
      widthSpan(node.parent, 'address'),
    ],
    node,
  };
}

/** A property that only happens to be named like a map. A nexus that is in use is reported where it is used. */
function* strayMap(context: Context, node: Node, property: Property): Generator<Finding, void> {
  const { name, nameSpan, isBroken, parts, cells } = property;
  const width = `#${name.slice(0, -'-map'.length)}-cells`;
  if (isBroken || parts.length === 0 || cells?.length === 0 || node.properties.has(width)) return;
  const { tree, bound } = context;
  if (!bound.follows('readsEveryMap') || context.isReportedMissing(node, width)) return;
  context.revisit(node);
  const isUsed = tree.nodes.some((user) =>
    bound.specifierListsOf(user).some(({ problem }) => problem?.kind === 'no-cell-count' && problem.provider === node),
  );
  if (isUsed) return;
  const message = `Zephyr takes every property that ends in -map for a map of specifiers, so ${name} needs ${width} beside it. If it is no such map, give it another name.`;
  yield { severity: 'error', message, places: [nameSpan, node.draft.deletedProperties?.get(width)], node };
}

export function* specifier(
  context: Context,
  node: Node,
  { space, property }: SpecifierList,
  problem: SpecifierProblem,
  severity: Severity,
): Generator<Finding, void> {
  const { provider, span } = problem;
  const name = provider.displayName;
  const width = widthSpan(provider, space);
  if (problem.kind === 'cell-count') {
    const cellNames = context.bound.cellNamesOf(provider, space);
    const takes = `${countOf(problem.expected, 'cell')}${cellNames?.length ? ` (${cellNames.join(', ')})` : ''}`;
    const message = `${name} takes ${takes} in ${property.name}, not ${problem.given}.`;
    yield { severity, message, places: [span, width], node, related: related(width, `#${space}-cells is set here`) };
  } else if (problem.kind === 'no-cell-count' && !context.isReportedMissing(provider, `#${space}-cells`)) {
    const message = `${name} cannot be used in ${property.name}: it has no #${space}-cells, so it is no ${space} controller.`;
    yield { severity, message, places: [span, width, ...provider.nameSpans], node };
  } else if (problem.kind === 'bad-map') {
    const message = `The ${space}-map of ${name}, or its mask, does not fit the #${space}-cells of the nodes that it joins.`;
    const own = ['map', 'map-mask', 'map-pass-thru'].map(
      (suffix) => provider.properties.get(`${space}-${suffix}`)?.nameSpan,
    );
    yield { severity, message, places: [...own, width, span], node: provider };
  }
}

function* againstController(context: Context, node: Node, { space, entries }: SpecifierList): Generator<Finding, void> {
  for (const entry of entries) {
    if (!entry?.target) continue;
    const { controller, values } = entry.target;
    const binding = context.bound.bindingOf(controller);
    const named = binding?.cellNames.get(space)?.length ?? 0;
    const spec = binding?.properties.get(`#${space}-cells`);
    if (!binding || named === values.length || (spec?.const && spec.const[0] !== BigInt(values.length))) continue;
    yield {
      severity: 'error',
      message: `${controller.displayName} has #${space}-cells = <${values.length}>, but its binding names ${named} under ${space}-cells.`,
      places: [
        widthSpan(controller, space),
        binding.compatibleSpan,
        controller.properties.get('compatible')?.valueSpan,
        entry.span,
      ],
      node,
      binding: binding.file,
    };
  }
}

function* names(
  context: Context,
  node: Node,
  space: string,
  listName: string,
  count: number,
): Generator<Finding, void> {
  const property = node.properties.get(`${space}-names`);
  const given = property?.isBroken === false ? property.strings?.length : undefined;
  if (!property || given === undefined || given === count || context.isReportedMissing(node, listName)) return;
  const list = node.properties.get(listName)?.valueSpan ?? node.draft.deletedProperties?.get(listName);
  const entries =
    space === 'pinctrl'
      ? `there ${count === 1 ? 'is' : 'are'} ${countOf(count, 'pinctrl-N property', 'pinctrl-N properties')}`
      : `${listName} has ${countOf(count, 'entry', 'entries')}`;
  const states = [...node.properties.values()]
    .filter(({ name }) => name.startsWith(`${space}-`))
    .map(({ nameSpan }) => nameSpan);
  const message = `${property.name} has ${countOf(given, 'name')}, but ${entries}.`;
  yield { severity: 'error', message, places: [property.valueSpan, list, ...states], node };
}

function* pinStateNames(context: Context, node: Node): Generator<Finding, void> {
  if (!node.properties.has('pinctrl-names')) return;
  const states = [...node.properties.keys()].filter((name) => /^pinctrl-\d+$/.test(name));
  const hasGap = states.some((_, index) => !node.properties.has(`pinctrl-${index}`));
  const given = node.properties.get('pinctrl-names')?.strings?.length ?? 0;
  const leftOver = states.map((_, index) => `pinctrl-${index}`).slice(given);
  const isBoards =
    leftOver.length > 0 &&
    !leftOver.flatMap((name) => node.properties.get(name) ?? []).some(({ nameSpan }) => context.isInOverlay(nameSpan));
  for (const finding of hasGap ? [] : names(context, node, 'pinctrl', `pinctrl-${states.length}`, states.length)) {
    const edit = isBoards
      ? addLines(
          context,
          node,
          leftOver.map((name) => `/delete-property/ ${name};`),
          'last',
        )
      : undefined;
    const fix = edit && { title: `Delete ${leftOver.join(' and ')}`, edits: [edit], isPreferred: true };
    yield fix
      ? {
          ...finding,
          message: `${finding.message} The board's ${leftOver.join(' and ')} is still there.`,
          fixes: () => [fix],
        }
      : finding;
  }
}

function* hog({ bound }: Context, node: Node): Generator<Finding, void> {
  const gpios =
    node.properties.has('gpio-hog') && bound.specsOf(node).has('gpio-hog') ? node.properties.get('gpios') : undefined;
  const width = node.parent?.cellCount('gpio');
  if (!gpios?.numbers || gpios.isBroken || width === undefined || inGroups(gpios.numbers, width)) return;
  const message = `Each pin of a hog on ${node.parent?.displayName} takes ${countOf(width, 'cell')}, but gpios has ${gpios.numbers.length}.`;
  yield { severity: 'error', message, places: [gpios.valueSpan], node };
}

function* length({ bound }: Context, { node, property, spec }: Declared): Generator<Finding, void> {
  const list = bound.specifierListsOf(node).find((each) => each.property === property);
  const cells = property.parts.flatMap((part) => (part.kind === 'cells' ? part.cells : []));
  const count =
    spec.type === 'phandle-array' ? list && !list.problem && list.entries.length : (property.strings ?? cells).length;
  const { min, max } = spec.length ?? {};
  if (typeof count !== 'number' || !hasType(property, spec) || (count >= (min ?? count) && count <= (max ?? count)))
    return;
  const allowed = min === max ? `exactly ${min}` : count < (min ?? 0) ? `at least ${min}` : `at most ${max}`;
  const message = `${spec.name} has ${countOf(count, 'entry', 'entries')}, but takes ${allowed}.`;
  yield { severity: 'error', message, places: [property.valueSpan], node, binding: bound.bindingOf(node)?.file };
}
