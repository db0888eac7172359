/** Reports a ZMK keymap that does not fit its keyboard. */
// The checks of a ZMK keymap. Layers, layouts and combos stand far apart, so all are looked at again after each edit.
import type { Node } from '../../../devicetree/node';
import type { Property } from '../../../devicetree/property';
import type { SpecifierList } from '../../../devicetree/specifiers';
import { spellReference } from '../../../devicetree/statements';
import { isOfKind, type KeyBinding } from '../../../hardware/keymap/behaviours';
import { Certainty } from '../../../hardware/keymap/certainty';
import { keymapOf, layerName, type Keymap, type NumberUse } from '../../../hardware/keymap/keymap';
import type { Layout } from '../../../hardware/keymap/layout';
import { COMPILES_EVERY_BINDING, isKeycode, SPACE_OF_LIST } from '../../../hardware/keymap/zmk';
import { insertBefore, type Fix } from '../../../text/edit';
import { countOf, listOf } from '../../../text/phrases';
import { textOf, type Span } from '../../../text/source';
import type { Context } from '../../context';
import { related, type Finding, type DevicetreeRule } from '../../rule';

export const keymapLayout: DevicetreeRule = {
  code: 'keymap-layout',
  explanation:
    'In a ZMK keymap, a layer has more or fewer bindings than the layout has keys, or a number names a ' +
    'layer or a key that does not exist. ZMK builds all of these. Where the layout is not known, layers are compared with each other.',
  dialects: ['zephyr', 'unknown'],
  *check(context) {
    const { snapshot, tree } = context;
    const keymap = keymapOf(tree);
    if (!keymap || snapshot.layers.some(({ problems }) => problems.some((each) => each.losesStructure))) return;
    const certainty = new Certainty(snapshot, keymap);
    // In a piece of a tree, a file that we do not see may add layers or choose the layout.
    const knowsLayout = context.hasFullZephyrTree && tree.unplacedNodes.length === 0;
    const layouts = knowsLayout ? keymap.layouts().inUse : [];
    const counted = keymap.layers.flatMap((layer) => {
      const property = layer.properties.get('bindings');
      const count = layer.isEnabled ? certainty.countOf(property) : undefined;
      return property && count !== undefined ? { layer, property, count } : [];
    });
    yield* layouts.length > 0 ? againstLayout(keymap, counted, layouts) : againstEachOther(counted);
    if (!knowsLayout) return;
    const uses = keymap.numberUses().filter(({ property, cell }) => certainty.knowsValue(property, cell));
    if (!keymap.node.blocks.some((block) => block.hasGap)) yield* missingLayers(keymap, uses);
    yield* missingKeys(uses, layouts);
  },
};

interface Counted {
  readonly layer: Node;
  readonly property: Property;
  readonly count: number;
}

function describe({ kind, node, keyCount }: Layout): string {
  return `the ${kind} ${node.displayName} has ${countOf(keyCount, 'key')}`;
}

function sourcesOf(layouts: readonly Layout[]): Finding['related'] {
  return layouts.flatMap(({ span, node }) => related(span, `The keys of ${node.displayName} are given here`));
}

function* againstLayout(
  keymap: Keymap,
  counted: readonly Counted[],
  layouts: readonly Layout[],
): Generator<Finding, void> {
  const wrong = counted.filter(({ count }) => !layouts.some(({ keyCount }) => keyCount === count));
  // When all layers agree, the one mistake is in the choice of layout.
  const isShared = counted.length > 1 && counted.every(({ count }) => count === wrong[0]?.count);
  for (const { layer, property, count } of isShared ? wrong.slice(0, 1) : wrong) {
    const fitting = keymap.layouts().others.find(({ keyCount }) => keyCount === count);
    const [only] = layouts.length === 1 ? layouts : [];
    const advice =
      fitting && wrong.length === counted.length
        ? ` To use ${fitting.node.displayName}, which has ${count}, set zmk,physical-layout = ${fitting.node.reference} in /chosen.`
        : only && effectOf(count - only.keyCount);
    const subject = isShared ? 'Every layer' : `The layer ${layer.name}`;
    yield {
      severity: 'warning',
      message: `${subject} has ${countOf(count, 'binding')}, but ${listOf(layouts.map(describe), 'and', 4)}.${advice ?? ''}`,
      places: [property.nameSpan, ...layouts.map(({ span }) => span)],
      node: layer,
      related: sourcesOf(layouts),
    };
  }
}

function effectOf(surplus: number): string {
  if (surplus > 0) return surplus === 1 ? ' The last binding is on no key.' : ` The last ${surplus} are on no key.`;
  return surplus === -1 ? ' The last key gets no binding.' : ` The last ${-surplus} keys get no binding.`;
}

/** The commonest length is taken to be right. In a tie, it is that of the lowest layer. */
function* againstEachOther(counted: readonly Counted[]): Generator<Finding, void> {
  const tally = new Map<number, number>();
  for (const { count } of counted) tally.set(count, (tally.get(count) ?? 0) + 1);
  const [usual] = counted.toSorted((a, b) => (tally.get(b.count) ?? 0) - (tally.get(a.count) ?? 0));
  for (const { layer, property, count } of counted) {
    if (!usual || count === usual.count) continue;
    yield {
      severity: 'warning',
      message: `The layer ${layer.name} has ${countOf(count, 'binding')}, but ${usual.layer.name} has ${usual.count}. Each layer needs one for every key.`,
      places: [property.nameSpan],
      node: layer,
      related: related(usual.property.nameSpan, `${usual.layer.name} has ${countOf(usual.count, 'binding')}`),
    };
  }
}

function* missingLayers({ layers }: Keymap, uses: readonly NumberUse[]): Generator<Finding, void> {
  const last = layers.at(-1);
  for (const { kind, node, property, cell } of uses) {
    // In a combo, -1 and 0xff have long stood for every layer.
    const meansAll = property.name === 'layers' && (cell.value & 0xffn) === 0xffn;
    if (!last || kind !== 'layer' || cell.value < layers.length || meansAll) continue;
    const written = textOf(cell.span);
    const number = `${cell.isNegative ? BigInt.asIntN(32, cell.value) : cell.value}`;
    const isNamed = written !== number && /^\w+$/.test(written);
    const message =
      isKeycode(cell.value) && isNamed
        ? `${written} is a keycode, but a layer belongs here.`
        : `There is no layer ${number}${isNamed ? ` (${written})` : ''}. Layers count from 0, and the last is ${layers.length - 1}, ${layerName(last)}.`;
    const lastLayer = related(last.blocks[0]?.name.span, 'The last layer');
    yield { severity: 'warning', message, places: [cell.span], node, related: lastLayer };
  }
}

/** A list that was written for a larger keyboard gets one report. */
function* missingKeys(uses: readonly NumberUse[], layouts: readonly Layout[]): Generator<Finding, void> {
  const [largest] = layouts.toSorted((a, b) => b.keyCount - a.keyCount);
  if (!largest) return;
  const past = uses.filter(({ kind, cell }) => kind === 'position' && cell.value >= largest.keyCount);
  for (const [index, { node, property, cell }] of past.entries()) {
    if (past[index - 1]?.property === property) continue;
    const numbers = past.filter((each) => each.property === property).map((each) => String(each.cell.value));
    yield {
      severity: 'warning',
      message: `There is no key at position ${listOf(numbers, 'or', 6)}: ${describe(largest)}, so the last is ${largest.keyCount - 1}.`,
      places: [cell.span],
      node,
      related: sourcesOf([largest]),
    };
  }
}

/**
 * The bindings in a list that have too few or too many cells. `cell-count` and `wrong-type` report these in place of
 * their own findings. `list` is Zephyr's reading, which is absent when it refuses the value's type.
 */
export function miscountedBindings(context: Context, node: Node, property: Property, list?: SpecifierList): Finding[] {
  const isList =
    SPACE_OF_LIST.has(property.name) && context.bound.specsOf(node).get(property.name)?.type === 'phandle-array';
  const keymap = isList && list?.problem?.kind !== 'no-cell-count' ? keymapOf(context.tree) : undefined;
  if (!keymap) return [];
  const severity = !list || stopsBuild(keymap, node, list) ? 'error' : 'warning';
  const bindings = keymap.bindingsIn(property);
  const findings = bindings.flatMap((binding, index): Finding | [] => {
    const { reference, cells, parameters, span } = binding;
    if (reference && (parameters ?? cells).length === cells.length) return [];
    if (reference) return { severity, message: miscount(spellReference(reference), binding), places: [span], node };
    const written = textOf(span);
    if (!cells.every(({ value }) => isKeycode(value))) {
      const message = `${written} has no behaviour before it. A binding starts with one, such as &kp.`;
      return list ? { severity, message, places: [span], node } : [];
    }
    // A macro that wrote this cell and its neighbour has to be mended in its definition.
    const isShared = [bindings[index - 1], bindings[index + 1]].some(
      (other) => other && other.span.start < span.end && span.start < other.span.end,
    );
    const message = isShared
      ? `${written} holds a keycode that has no &kp before it.`
      : `${written} is a keycode with no behaviour before it. Write &kp ${written}.`;
    const fixes = (): Fix[] => (isShared ? [] : [addKeyPress(keymap, node, bindings, span)]);
    return { severity, message, places: [span], node, fixes };
  });
  if (findings.length > 0) context.revisit(node);
  return findings;
}

/** Zephyr takes a stray number for an empty entry, and ZMK's C then fails on the entry's name. */
function stopsBuild(keymap: Keymap, node: Node, { problem, entries, property }: SpecifierList): boolean {
  if (problem) return true;
  if (!node.isEnabled || property.name !== 'bindings') return false;
  if (keymap.layers.includes(node) || isOfKind(node, COMPILES_EVERY_BINDING)) return entries.includes(undefined);
  return node.parent?.compatibles[0] === 'zmk,combos' && entries[0] === undefined;
}

function miscount(behaviour: string, { cells, parameters = [], span }: KeyBinding): string {
  const takes = listOf(
    parameters.map(({ name }) => `a ${name}`),
    'and',
  );
  const given = cells.length === 0 ? 'none' : countOf(cells.length, 'parameter');
  const start = `${behaviour} takes ${takes || 'no parameter'}, but has ${given}.`;
  const written = textOf(span).split(/\s+/).length - 1;
  const command = cells[0]?.span.macro;
  return command !== undefined && written < cells.length ? `${start} ${command} stands for more than one.` : start;
}

/** `&kp LCTRL C` may be meant as one key, so the fix is sure only when it gives the list its right length. */
function addKeyPress(keymap: Keymap, node: Node, bindings: readonly KeyBinding[], { source, start }: Span): Fix {
  const lengths = keymap.layers.includes(node) ? keymap.layouts().inUse.map(({ keyCount }) => keyCount) : [1];
  const edit = insertBefore(source.span(start, start), '&kp ');
  return { title: 'Add &kp', edits: [edit], isPreferred: lengths.includes(bindings.length) };
}
