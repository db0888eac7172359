/** Reports properties that the build refuses or ignores, and names those that were meant. */
import { DEFAULT_SPECS, isAlwaysAllowed } from '../../../bindings/implicit';
import { widthsBelow } from '../../../devicetree/addresses';
import type { Node } from '../../../devicetree/node';
import type { Property } from '../../../devicetree/property';
import type { Block, Word } from '../../../devicetree/statements';
import { possibleFix, remove, type Fix } from '../../../text/edit';
import { meantBy, nearestNames } from '../../../text/nearest-name';
import { didYouMean, listOf } from '../../../text/phrases';
import type { Context } from '../../context';
import { canLoseProperty } from '../../fixes/deleting';
import { addLines } from '../../fixes/node-edits';
import { respellings } from '../../fixes/spelling';
import { propertyMeantBy, WIDTHS } from '../../meant-property';
import type { Finding, DevicetreeRule } from '../../rule';

const NEEDS_NO_BINDING = ['/', '/chosen', '/aliases', '/zephyr,user', '/cpus'];

export const unknownProperty: DevicetreeRule = {
  code: 'unknown-property',
  explanation:
    "The node's binding does not declare this property, which stops the build. " +
    'On a node that has no binding the build goes on and ignores the property, and that is a warning.',
  dialects: ['zephyr', 'unknown'],
  scope: 'surroundings',
  *check(context, nodes) {
    for (const node of nodes.typed()) {
      yield* undeclared(context, node);
      if (!context.hasFullZephyrTree) continue;
      yield* misspeltWidths(context, node);
      yield* ignored(context, node);
    }
    if (context.hasFullZephyrTree) yield* nearMisses(context);
  },
};

function* undeclared(context: Context, node: Node): Generator<Finding, void, void> {
  const binding = context.bound.bindingOf(node);
  for (const property of context.undeclaredOn(node)) {
    const { name, nameSpan, assignment, isBroken } = property;
    if (
      (isBroken && assignment.parts.length === 0) ||
      name.includes('@') ||
      (!context.hasFullZephyrTree && !/[a-z]/.test(name))
    )
      continue;
    const isOwn = context.isUsers(nameSpan);
    const { names: nearest = [], isSure } = isOwn ? propertyMeantBy(context.bound, node, property) : {};
    const deletion = `/delete-property/ ${name};`;
    const deleting = (): Fix | undefined => {
      const edit = addLines(context, node, [deletion], 'last');
      return edit && possibleFix(`Add ${deletion}`, edit);
    };
    const owner = node.compatibles.length > 0 ? binding?.compatible : `A child of ${node.parent?.displayName}`;
    const onOtherBus = context.bound
      .candidatesFor(binding?.compatible ?? '')
      .find((other) => other.properties.has(name))?.onBus;
    const where = onOtherBus && binding?.onBus ? ` on ${binding.onBus}, only on ${onOtherBus}` : '';
    yield {
      severity: 'error',
      message: `${owner} has no property ${name}${where}.${isOwn ? didYouMean(nearest) : ` Write ${deletion} in your overlay.`}`,
      places: [nameSpan, ...[node, ...node.ancestors].map((each) => each.properties.get('compatible')?.valueSpan)],
      node,
      binding: binding?.file,
      fixes: () =>
        isOwn
          ? [...respellings(nameSpan, nearest, isSure), possibleFix(`Remove ${name}`, remove(assignment.span))]
          : [deleting()],
    };
  }
}

/** The build takes any name that starts with `#`, and then stops wherever the right one is needed. */
function* misspeltWidths(context: Context, node: Node): Generator<Finding, void, void> {
  const { bound } = context;
  for (const property of node.properties.values()) {
    const { name, nameSpan, isBroken } = property;
    if (!name.startsWith('#') || isBroken || WIDTHS.includes(name) || !context.isUsers(nameSpan)) continue;
    const meant = propertyMeantBy(bound, node, property);
    const names = meant.names.filter((each) => !node.properties.has(each));
    if (names.length === 0) continue;
    const { address, size } = widthsBelow(node);
    const misfits = ({ properties }: Node): boolean =>
      (properties.get('reg')?.numbers?.length ?? 0) % (address + size) > 0;
    const isNeeded = (each: string): boolean =>
      (node.isEnabled && bound.specsOf(node).get(each)?.isRequired === true) ||
      (WIDTHS.includes(each) && node.children.some(misfits));
    yield {
      severity: names.some(isNeeded) ? 'error' : 'warning',
      message: `Nothing reads ${name}.${didYouMean(names)}`,
      places: [nameSpan],
      node,
      fixes: () => respellings(nameSpan, names, meant.isSure),
    };
  }
}

/** Finds the names that the build takes without a word, and that are a slip away from one that the node has. */
function* nearMisses(context: Context): Generator<Finding, void, void> {
  const { tree, snapshot } = context;
  const finding = (
    { text, span }: Word,
    node: Node,
    known: Iterable<string>,
    consequence: string,
    isSafe: (name: string) => boolean = () => true,
  ): Finding[] => {
    const nearest = nearestNames(text, known).filter((each) => Math.abs(each.length - text.length) < 2);
    const message = `${consequence}.${didYouMean(nearest)}`;
    return nearest.length > 0
      ? [
          {
            severity: 'warning',
            message,
            places: [span],
            node,
            fixes: () => respellings(span, nearest.every(isSafe) ? nearest : []),
          },
        ]
      : [];
  };
  for (const { deletion, address } of snapshot.layers.flatMap((layer) => layer.merged.idleDeletions)) {
    const node = deletion.kind === 'delete-property' ? tree.at(address) : undefined;
    if (!node || context.bound.specsOf(node).has(deletion.name.text)) continue;
    yield* finding(
      deletion.name,
      node,
      node.properties.keys(),
      `${node.displayName} has no ${deletion.name.text}, so nothing is deleted`,
      (name) => canLoseProperty(context, node, name),
    );
  }
  const chosen = tree.atPath('/chosen');
  const isBoards = ({ history }: Property): boolean => history.some(({ nameSpan }) => !context.isInOverlay(nameSpan));
  const choices = [...(chosen?.properties.values() ?? [])];
  const boards = choices.filter(isBoards).map(({ name }) => name);
  for (const { name, assignment } of choices.filter((each) => !isBoards(each) && !each.isBroken)) {
    // zephyr,itcm and zephyr,dtcm are both real, so only a letter too many or too few counts.
    const known = boards.filter(
      (each) =>
        differsByOneLetter(each, name) || [...each].sort().join() === [...name].sort().join() || /[_-]/.test(name),
    );
    if (chosen) yield* finding(assignment.name, chosen, known, `${name} does not replace the board's choice`);
  }
}

function differsByOneLetter(a: string, b: string): boolean {
  const [long, short] = a.length > b.length ? [a, b] : [b, a];
  return [...long].some((_, index) => long.slice(0, index) + long.slice(index + 1) === short);
}

function* ignored(context: Context, node: Node): Generator<Finding, void, void> {
  const { bound } = context;
  const block = node.blocks.findLast(({ name }) => context.isInOverlay(name.span));
  if (!block || bound.isClosed(node) || node.compatibles.length > 0 || NEEDS_NO_BINDING.includes(node.path)) return;
  context.revisit(node);
  // An unknown compatible further up has a report of its own.
  const holder = node.ancestors.find((each) => each.parent && each.compatibles.length > 0);
  if (holder && !bound.bindingOf(holder) && !holder.compatibles.includes('simple-bus')) return;
  const own = [...node.properties.values()].filter(
    ({ nameSpan, isBroken }) => !isBroken && context.isInOverlay(nameSpan),
  );
  const isRead = (name: string): boolean =>
    DEFAULT_SPECS.has(name) || isAlwaysAllowed(name) || (name === 'dma-ranges' && bound.follows('readsDmaRanges'));
  const lost = own.filter(({ name }) => !isRead(name));
  const warning = (message: string, span = block.name.span, spellings: string[] = []): Finding => ({
    severity: 'warning',
    message,
    places: [span],
    node,
    fixes: () => respellings(span, spellings),
  });

  const labelled = node.blocks.length === 1 && own.length > 0 ? context.tree.withLabel(node.name) : undefined;
  if (labelled && labelled !== node && !bound.bindingOf(node)) {
    const cure = labelled.parent === node.parent && !areInOneBlock(node, labelled) ? [labelled.name] : [];
    return yield warning(
      `This makes a new node, and leaves the one labelled ${node.name} as it is. Write &${node.name} { ... }; at the top level.`,
      undefined,
      cure,
    );
  }
  if (lost.length === 0) return;
  const names = listOf(
    lost.map(({ name }) => name),
    'and',
    4,
  );
  const inner = bound.bindingOf(node)?.child;
  if (inner && lost.every(({ name }) => inner.properties.has(name)))
    return yield warning(`The build ignores ${names} here: they belong in a child node of ${node.displayName}.`);
  if (bound.bindingOf(node)) return;

  const misspelt = lost.find(({ name }) => meantBy(name, ['compatible']).names.length > 0);
  if (misspelt)
    return yield warning(
      `${misspelt.name} is not a known property, and ${node.displayName} has no binding. Did you mean compatible?`,
      misspelt.nameSpan,
      ['compatible'],
    );
  const nearest = node.blocks.length === 1 ? likelyNames(context, node) : [];
  const isMisplaced = ['zephyr,user', 'chosen', 'aliases'].includes(node.name);
  const isInBareGroup = node.parent?.parent && node.parent.compatibles.length === 0;
  const cure = isInBareGroup ? ` Give it or ${node.parent?.displayName} a compatible.` : ' Give it a compatible.';
  const advice = isMisplaced ? ` ${node.name} belongs directly inside / { ... }.` : didYouMean(nearest) || cure;
  yield warning(`${node.displayName} has no binding, so the build ignores ${names}.${advice}`, undefined, nearest);
}

function likelyNames({ bound }: Context, node: Node): string[] {
  if (node.name === 'alias') return ['aliases'];
  const special = node.parent?.parent ? [] : NEEDS_NO_BINDING.map((path) => path.slice(1));
  const siblings = node.parent?.children.filter((each) => bound.bindingOf(each)?.file) ?? [];
  const isOtherNode = (name: string): boolean =>
    siblings.some((each) => each.name === name && areInOneBlock(node, each));
  return nearestNames(node.name, [...special, ...siblings.map(({ name }) => name)]).filter(
    (name) => !isOtherNode(name),
  );
}

/** One block may not name a node twice. */
function areInOneBlock(a: Node, b: Node): boolean {
  const holds = ({ statements }: Block, { blocks }: Node): boolean => blocks.some((each) => statements.includes(each));
  return a.parent?.blocks.some((block) => holds(block, a) && holds(block, b)) === true;
}
