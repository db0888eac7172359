// What a hover adds in a ZMK keymap: the key that a binding is on, and the layer or key that a number names.
import type { Node } from '../../devicetree/node';
import { keymapOf, layerName, type Keymap } from '../../hardware/keymap/keymap';
import { Certainty } from '../../hardware/keymap/certainty';
import { textOf, touches, type Span } from '../../text/source';
import type { Hover } from '../hover/hover';
import { code, escaped, paragraphs } from '../markdown';
import type { View } from '../view';

export function describeKey(view: View, offset: number): Hover | undefined {
  const keymap = keymapOf(view.snapshot.tree);
  if (!keymap) return undefined;
  const isHere = ({ span }: { span: Span }): boolean => touches(span, view.source, offset);
  const certainty = new Certainty(view.snapshot, keymap);
  const key = keymap.layers.map((layer) => onBinding(keymap, certainty, layer, isHere)).find(Boolean);
  const [use, second] = keymap.numberUses().filter(({ cell }) => isHere(cell));
  if (!use || second || !certainty.knowsValue(use.property, use.cell)) return key;
  const number = Number(use.cell.value);
  const named = use.kind === 'layer' ? aboutLayer(keymap, number) : aboutPosition(keymap, number);
  return named ? { markdown: paragraphs(key?.markdown, named), span: use.cell.span } : key;
}

function onBinding(
  keymap: Keymap,
  certainty: Certainty,
  layer: Node,
  isHere: (binding: { span: Span }) => boolean,
): Hover | undefined {
  const property = layer.properties.get('bindings');
  const bindings = keymap.bindingsIn(property);
  const [first, last] = [bindings.findIndex(isHere), bindings.findLastIndex(isHere)];
  const binding = bindings[first];
  if (!property || !binding || !certainty.knowsPosition(property, first)) return undefined;
  const keys = first === last ? `**Key ${first}**${wiring(keymap, first)}` : `**Keys ${first} to ${last}**`;
  const markdown = `${keys} on layer ${keymap.layers.indexOf(layer)}, ${escaped(layerName(layer))}`;
  return { markdown, span: binding.span };
}

function wiring(keymap: Keymap, position: number): string {
  const [layout, second] = keymap.layouts().inUse;
  if (!layout || second) return '';
  if (position >= layout.keyCount) return ` (past the last key of ${code(layout.node.displayName)})`;
  const { row, column } = layout.wiringOf(position);
  return ` (row ${row}, column ${column})`;
}

function aboutLayer({ layers }: Keymap, number: number): string | undefined {
  const layer = layers[number];
  return layer && `Names **layer ${number}**, ${escaped(layerName(layer))}`;
}

function aboutPosition(keymap: Keymap, position: number): string {
  const [base] = keymap.layers;
  const binding = keymap.bindingsIn(base?.properties.get('bindings'))[position];
  const bound = base && binding ? `: ${code(textOf(binding.span))} on ${escaped(layerName(base))}` : '';
  return `**Key ${position}**${wiring(keymap, position)}${bound}`;
}
