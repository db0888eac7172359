// Completion in a ZMK keymap: behaviours, and then the keycodes, layers or commands that each one takes.
import type { Node } from '../../devicetree/node';
import { isOfKind, parametersOf } from '../../hardware/keymap/behaviours';
import { keymapOf, layerName, numberedBy } from '../../hardware/keymap/keymap';
import {
  FORWARDING,
  KEYCODE,
  KEYCODE_MAKER,
  LAYER,
  MACRO,
  MACRO_CONTROL,
  MODIFIER,
  SPACE_OF_LIST,
  STOCK_BEHAVIOURS,
  type Parameter,
} from '../../hardware/keymap/zmk';
import type { Macro } from '../../preprocessor/macro';
import { addInclude } from '../../rules/fixes/add-include';
import { listOf } from '../../text/phrases';
import { textOf, type Span } from '../../text/source';
import { narrowed, plainItem, whole, type Completion, type Completions } from '../completion/completion';
import { macroItem } from '../completion/macros';
import type { CellPlace } from '../cursor/place';
import { firstLineOf } from '../excerpts';
import { code, escaped, paragraphs } from '../markdown';
import type { View } from '../view';
import { builtOn, commentOn, headerMacros, isDeprecated, ownMacros } from './defines';
import { layerMacros } from './layer-names';
import { listsBehaviours, slotAt } from './slot';

/** Returns undefined where a keymap is like any other devicetree. */
export function completeInKeymap(
  view: View,
  node: Node,
  property: string,
  cell: CellPlace,
  word: Span,
  typed: string,
): Completions | undefined {
  if (numberedBy(node, property) === 'layer') return layers(view, word);
  if (!listsBehaviours(view, property)) return undefined;
  if (cell.call) return MODIFIER.test(cell.call.macro) ? words(view, KEYCODE, word, typed) : undefined;
  const slot = textOf(word).startsWith('&') || isOfKind(node, FORWARDING) ? undefined : slotAt(view, cell);
  if (slot && !slot.parameters) return undefined;
  const parameter = slot?.parameters?.[slot.index];
  if (!parameter) return whole(behaviours(view, node, property, word));
  if (parameter === LAYER) return layers(view, word);
  if (parameter.words) return words(view, parameter, word, typed);
  return /^[A-Za-z_]/.test(typed) ? undefined : { items: [], isPartial: true };
}

/** The commonest in this keymap come first. */
function behaviours(view: View, holder: Node, property: string, word: Span): Completion[] {
  const { tree, bound, missingIncludes } = view.snapshot;
  const space = SPACE_OF_LIST.get(property);
  const defined = tree.labels.filter((label) => {
    const node = tree.withLabel(label);
    return node?.properties.has(`#${space}-cells`) && (isOfKind(holder, MACRO) || !isOfKind(node, MACRO_CONTROL));
  });
  const stock = missingIncludes.length > 0 && property === 'bindings' ? STOCK_BEHAVIOURS.keys() : [];
  const uses = new Map<string, number>();
  for (const { reference } of tree.links) uses.set(reference.target, (uses.get(reference.target) ?? 0) + 1);
  const hasParameters = /^[ \t]+[\w(]/.test(view.source.text.slice(word.end, view.source.lineEnd(word.end)));
  const items = [...new Set([...defined, ...stock])]
    .sort((a, b) => (uses.get(b) ?? 0) - (uses.get(a) ?? 0) || a.localeCompare(b))
    .map((label): Completion => {
      const node = tree.withLabel(label);
      const takes = (parametersOf(tree, label) ?? []).map(({ name }) => name);
      const description = firstLineOf(node && bound.bindingOf(node)?.description);
      // A hold-tap names its behaviours without their parameters.
      const leadsOn = takes.length > 0 && !hasParameters && !isOfKind(holder, FORWARDING);
      const parameters = takes.map((name) => `a ${name}`);
      const detail = node?.properties.get('display-name')?.string ?? (description || takes.join(' '));
      const documentation = paragraphs(escaped(description), `Takes ${listOf(parameters, 'and') || 'no parameter'}.`);
      const snippet = `&${label}${leadsOn ? ' ' : ''}`;
      return { ...plainItem('node', `&${label}`, word, detail), snippet, documentation, leadsOn };
    });
  const shorthands = textOf(word).startsWith('&') ? [] : builtOn(['&'], ownMacros(view));
  return [...items, ...shorthands.map((macro) => asItem(macro, word, 1))];
}

function layers(view: View, span: Span): Completions | undefined {
  const keymap = keymapOf(view.snapshot.tree);
  if (!keymap) return undefined;
  const macros = layerMacros(keymap, ownMacros(view));
  const items = keymap.layers.flatMap((layer, number): Completion[] => {
    const names = macros.filter((macro) => macro.number === number).map(({ name }) => name);
    const detail = `Layer ${number}: ${layerName(layer)}`;
    if (names.length === 0) return [plainItem('value', String(number), span, detail)];
    return names.map((name) => plainItem('macro', name, span, detail));
  });
  return whole(items);
}

/** The macros of the parameter's header, and the keymap's own that are made from them. */
function words(view: View, parameter: Parameter, word: Span, typed: string): Completions | undefined {
  const { source, snapshot } = view;
  const stock = parameter.words ? headerMacros(view, parameter.words) : [];
  const header = parameter.words?.header;
  if (stock.length === 0 || header === undefined) return undefined;
  const roots = [...stock.map(({ name }) => name), ...(parameter === KEYCODE ? [KEYCODE_MAKER] : [])];
  const candidates = [
    ...builtOn(roots, ownMacros(view)).map((macro) => ({ macro, label: macro.name, rank: 0 })),
    ...stock.map((macro) => {
      // The header has far more keycodes than a list shows, and the modifiers must not be the ones to go.
      const rank = isDeprecated(macro) ? 3 : MODIFIER.test(macro.name) ? 1 : 2;
      return { macro, label: macro.name, rank: macro.name === typed ? 0 : rank };
    }),
  ];
  const { items: kept, isPartial } = narrowed(candidates, typed);
  const include = addInclude(source.firstLine, header);
  const items = kept.map(({ macro, rank }): Completion => {
    const item = asItem(macro, word, rank);
    if (snapshot.macros.get(macro.name)) return item;
    return { ...item, documentation: `Adds ${code(`#include <${header}>`)}.`, alsoEdits: include };
  });
  return { items, isPartial };
}

function asItem(macro: Macro, span: Span, rank: number): Completion {
  const isModifier = MODIFIER.test(macro.name);
  const item = macroItem(macro, span, rank, !isModifier);
  const leadsOn = isModifier && item.snippet.endsWith(')');
  return { ...item, detail: commentOn(macro) ?? item.detail, isDeprecated: isDeprecated(macro), leadsOn };
}
