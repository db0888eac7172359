/** Decides what to offer at the cursor in a devicetree file. */
import type { PropertySpec } from '../../bindings/binding';
import type { Node } from '../../devicetree/node';
import { textOf, type Span } from '../../text/source';
import { enclosingNode } from '../cursor/enclosing';
import { placeAt, type CellPlace } from '../cursor/place';
import { completeInKeymap } from '../keymap/complete';
import { specFor } from '../property-docs';
import type { View } from '../view';
import { compatiblesFor } from './compatibles';
import { NOTHING, plainItem, whole, type Completion, type Completions } from './completion';
import { includePathsFor } from './include-paths';
import { ANY_NODE, childrenAt, labelsFor, wantedIn } from './labels';
import { likelyWords, macrosFor, pastedArguments } from './macros';
import { deletable, statementsIn, topLevelStatements } from './statements';

export function complete(view: View, offset: number): Completions {
  const place = placeAt(view.source, offset);
  if (!place) return NOTHING;
  const { word } = place;
  const typed = view.source.text.slice(word.start, offset);
  if (place.kind === 'include') return whole(includePathsFor(view, word, place.isQuoted));
  if (place.kind === 'macro') return macrosFor(view, word, typed);

  if (place.kind === 'path') return whole(childrenAt(view, place.parent, word));

  const enclosing = enclosingNode(view, offset);
  const node = enclosing?.node;
  const endsLine = view.source.text.slice(word.end, view.source.lineEnd(word.end)).trim() === '';
  const macros = (): Completions => (/^[A-Z]/.test(typed) ? macrosFor(view, word, typed) : NOTHING);
  if (!enclosing) {
    if (place.kind === 'delete-node') return labelsFor(view, ANY_NODE, word, typed, 'none');
    if (place.kind !== 'statement') return NOTHING;
    return joined(
      labelsFor(view, ANY_NODE, word, typed, endsLine ? 'block' : 'none'),
      whole(topLevelStatements(word)),
      macros(),
    );
  }
  if (!node) return macros();
  switch (place.kind) {
    case 'statement':
      return joined(whole(statementsIn(view, node, enclosing.block, word)), macros());
    case 'delete-node':
    case 'delete-property':
      return whole(deletable(node, place.kind, word));
    case 'string':
      if (place.property === 'compatible') return { items: compatiblesFor(view, node, word, typed), isPartial: true };
      if (place.property === 'pinctrl-names') return whole(choices({ enum: ['default', 'sleep'] }, word, String));
      return whole(stringsFor(view, node, place.property, word));
    case 'value':
      return joined(startOfValue(view, node, place.property, word, typed), macros());
    case 'cell':
      return (
        completeInKeymap(view, node, place.property, place.cell, word, typed) ??
        cell(view, node, place.property, place.cell, word, typed)
      );
  }
}

/** A list of names in a Linux tree has each of them once. */
function stringsFor(view: View, node: Node, name: string, word: Span): Completion[] {
  const all = choices(specFor(view, node, name), word, String);
  if (!view.snapshot.bound.schemas || !name.endsWith('-names')) return all;
  const { text } = view.source;
  const before = text.slice(text.lastIndexOf('=', word.start), word.start);
  return all.filter(({ label }) => !before.includes(`"${label}"`));
}

function startOfValue(view: View, node: Node, name: string, word: Span, typed: string): Completions {
  const spec = specFor(view, node, name);
  if (spec?.enum ?? spec?.const)
    return whole(choices(spec, word, (value) => (spec?.type.startsWith('string') ? `"${value}"` : `<${value}>`)));
  const takesPath = spec?.declaredAt
    ? spec.type === 'path'
    : typed.startsWith('&') || /^\/(chosen|aliases)$/.test(node.path);
  return takesPath ? labelsFor(view, wantedIn(view, node, name, spec), word, typed, 'none') : NOTHING;
}

function cell(
  view: View,
  node: Node,
  name: string,
  { provider, index, call }: CellPlace,
  word: Span,
  typed: string,
): Completions {
  const pasted = call && pastedArguments(view, call, word);
  if (pasted) return whole(pasted);
  const { tree, bound } = view.snapshot;
  const spec = specFor(view, node, name);
  const wanted = wantedIn(view, node, name, spec);
  const controller = provider === undefined ? undefined : tree.withLabel(provider);
  const width =
    wanted.space === undefined ? 0 : (controller?.cellCount(wanted.space) ?? (provider === undefined ? 0 : Infinity));
  const takesReferences = wanted.space !== undefined || spec?.type.startsWith('phandle') === true;
  if (textOf(word).startsWith('&') || (takesReferences && index >= width)) {
    const isLast = /^\s*(>|;|$)/.test(view.source.text.slice(word.end, view.source.lineEnd(word.end)));
    const labels = labelsFor(view, wanted, word, typed, isLast ? 'cells' : 'none');
    return /^[A-Z]/.test(typed) ? joined(labels, macrosFor(view, word, typed)) : labels;
  }
  const values = whole(choices(spec, word, String));
  const cellName =
    controller && wanted.space !== undefined ? bound.cellNamesOf(controller, wanted.space)?.[index] : undefined;
  // A digit starts a number, and a macro that pops up then would be accepted by accident.
  if (/^\d/.test(typed) || (typed === '' && values.items.length > 0)) return { ...values, isPartial: true };
  return joined(
    values,
    macrosFor(view, word, typed, likelyWords(view, node, name, wanted.space, controller, cellName)),
  );
}

function choices(
  spec: Pick<PropertySpec, 'enum' | 'const' | 'default'> | undefined,
  span: Span,
  spell: (value: string) => string,
): Completion[] {
  return (spec?.const ?? spec?.enum ?? []).map((value) =>
    plainItem('value', spell(String(value)), span, spec?.default?.includes(value) ? 'default' : undefined),
  );
}

function joined(...lists: Completions[]): Completions {
  return { items: lists.flatMap((list) => list.items), isPartial: lists.some((list) => list.isPartial) };
}
