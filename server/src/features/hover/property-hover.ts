/** Describes a property in a hover, with each value that it has had. */
import type { Node } from '../../devicetree/node';
import { printValue } from '../../devicetree/print';
import type { Assignment } from '../../devicetree/statements';
import { shortened } from '../excerpts';
import { code, escaped, paragraphs } from '../markdown';
import { documentationOf, specFor, summaryOf } from '../property-docs';
import type { View } from '../view';
import { describeRates } from './clock-rates';
import { forReaders, placeLink } from './node-hover';
import { describePins } from './pin-list';

export function describeProperty(view: View, node: Node, name: string, here?: Assignment): string {
  const spec = specFor(view, node, name);
  const { bound } = view.snapshot;
  const isFromBinding =
    (bound.schemas?.specOf(node, name) ?? bound.bindingOf(node)?.properties.get(name))?.declaredAt !== undefined;
  const history = node.properties.get(name)?.history.filter(({ isBroken }) => !isBroken) ?? [];
  const lines = history.map((property, index) => {
    const value = printValue(property, forReaders(view, node));
    const place = property.assignment === here ? 'here' : `in ${placeLink(view, property.nameSpan)}`;
    const shown = value === '' ? '' : ` ${code(shortened(value, 100))}`;
    return `- ${index === 0 ? `Set${shown && ' to'}` : 'Overrides'}${shown} ${place}`;
  });
  const deletion = node.properties.has(name) ? undefined : node.draft.deletedProperties?.get(name);
  return paragraphs(
    `**${code(name)}**${spec ? ` · ${escaped(summaryOf(spec))}` : ''}`,
    spec && documentationOf(spec),
    describeRates(view, node, name),
    deletion ? `- Deleted in ${placeLink(view, deletion)}` : lines.join('\n'),
    describePins(view, node, name),
    isFromBinding && spec?.declaredAt && `Declared in ${placeLink(view, spec.declaredAt)}`,
  );
}
