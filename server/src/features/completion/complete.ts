/** Decides what to offer at the cursor in a devicetree file. */
import type { Node } from '../../devicetree/node';
import type { Span } from '../../text/source';
import { enclosingNode } from '../cursor/enclosing';
import { placeAt } from '../cursor/place';
import { completeInKeymap } from '../keymap/complete';
import { specFor } from '../property-docs';
import type { View } from '../view';
import { completeInCell } from './cells';
import { compatiblesFor } from './compatibles';
import { joined, NOTHING, whole, type Completions } from './completion';
import { includePathsFor } from './include-paths';
import { ANY_NODE, childrenAt, labelsFor, wantedIn } from './labels';
import { macrosFor } from './macros';
import { deletable, statementsIn, topLevelStatements } from './statements';
import { choices, stringsFor } from './values';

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
      return whole(stringsFor(view, node, place.property, word));
    case 'value':
      return joined(startOfValue(view, node, place.property, word, typed), macros());
    case 'cell':
      return (
        completeInKeymap(view, node, place.property, place.cell, word, typed) ??
        completeInCell(view, node, place.property, place.cell, word, typed)
      );
  }
}

function startOfValue(view: View, node: Node, name: string, word: Span, typed: string): Completions {
  const spec = specFor(view, node, name);
  if (spec?.enum ?? spec?.const)
    return whole(choices(spec, word, (value) => (spec?.type.startsWith('string') ? `"${value}"` : `<${value}>`)));
  const takesPath = spec?.declaredAt
    ? spec.type === 'path'
    : typed.startsWith('&') || /^\/(chosen|aliases)$/.test(node.path);
  return takesPath ? labelsFor(view, wantedIn(view, node, name, spec, word), word, typed, 'none') : NOTHING;
}
