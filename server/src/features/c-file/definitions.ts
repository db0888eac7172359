/** Finds where a devicetree name in C is defined. */
import { asToken, type Named, type Names } from '../../c/names';
import type { Span } from '../../text/source';
import { placeOfBinding } from '../navigation/definitions';

/** The place that gives the value comes first. */
export function placesOfName(names: Names, named: Named): Span[] {
  switch (named.kind) {
    case 'node':
      return [...named.node.nameSpans, ...(named.role ? [named.role.nameSpan] : [])];
    case 'property': {
      const { node, spec } = named;
      return [node?.properties.get(spec.name)?.nameSpan, spec.declaredAt].filter((span) => span !== undefined);
    }
    case 'compatible':
      return [
        ...names.bound.library.withCompatible(named.name).flatMap(placeOfBinding),
        ...names.instancesOf(asToken(named.name)).flatMap((node) => node.properties.get('compatible')?.valueSpan ?? []),
      ];
    case 'word':
      return [];
  }
}
