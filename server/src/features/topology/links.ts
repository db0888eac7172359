/** Lists what a node refers to, other than its pins. */
import type { BoundTree } from '../../bindings/bound-tree';
import type { Node } from '../../devicetree/node';
import type { Property } from '../../devicetree/property';
import type { SpecifierList, Target } from '../../devicetree/specifiers';
import { gpioPinName } from '../../hardware/pins/pin-name';
import { hex } from '../../text/phrases';
import { placeOf } from '../place';
import type { TopologyLink } from './topology';

const KINDS_BY_SPACE = new Map<string, TopologyLink['kind']>([
  ['gpio', 'gpio'],
  ['interrupt', 'interrupt'],
  ['clock', 'clock'],
  ['dma', 'dma'],
  ['power-domain', 'supply'],
]);

/** These are Zephyr's flags. Linux agrees on the first only, so the others are named from these bits alone. */
const GPIO_FLAGS = [
  [0x01n, 'active low'],
  [0x10n, 'pull-up'],
  [0x20n, 'pull-down'],
] as const;

export function linksOf(bound: BoundTree, node: Node): TopologyLink[] {
  const lists = bound.specifierListsOf(node).filter(({ property }) => !property.name.endsWith('-map'));
  return [
    ...lists.flatMap((list) => specifierLinks(bound, node, list)),
    ...[...node.properties.values()].flatMap((property) => phandleLinks(bound, node, property)),
  ];
}

function specifierLinks(bound: BoundTree, node: Node, { property, space, entries }: SpecifierList): TopologyLink[] {
  const names = space === 'gpio' ? undefined : node.properties.get(`${space}-names`)?.strings;
  return entries.flatMap((entry, index) => {
    if (!entry?.target) return [];
    const name = names?.[index] ?? (entries.length > 1 ? index : undefined);
    return {
      kind: KINDS_BY_SPACE.get(space) ?? 'other',
      property: name === undefined ? property.name : `${property.name}[${name}]`,
      target: entry.target.controller.path,
      detail: detailOf(bound, space, entry.target) || undefined,
      place: placeOf(entry.span),
    };
  });
}

function detailOf(bound: BoundTree, space: string, target: Target): string {
  const names = bound.cellNamesOf(target.controller, space);
  if (space === 'gpio') {
    const flags = target.values[names?.indexOf('flags') ?? 1] ?? 0n;
    const words = GPIO_FLAGS.flatMap(([bit, word]) => (flags & bit ? word : []));
    return [gpioPinName(bound, target), ...words].join(', ');
  }
  return target.values
    .map((value, index) =>
      `${names?.[index] ?? ''} ${value < 1024n || value % 100n === 0n ? value : hex(value)}`.trim(),
    )
    .join(', ');
}

function phandleLinks(bound: BoundTree, node: Node, { name, references }: Property): TopologyLink[] {
  const type = references.length > 0 ? bound.specsOf(node).get(name)?.type : undefined;
  if ((type !== 'phandle' && type !== 'phandles') || /^pinctrl-\d+$/.test(name) || name === 'interrupt-parent')
    return [];
  const kind = /-supply$|^power-domains?$/.test(name) ? 'supply' : /^clocks?(-source)?$/.test(name) ? 'clock' : 'other';
  return references.flatMap((reference, index) => {
    const target = bound.tree.resolve(reference);
    const property = references.length > 1 ? `${name}[${index}]` : name;
    // What has no compatible is a table of settings, such as a port's list of pads.
    const isHardware = target && (kind === 'supply' || target.compatibles.length > 0);
    return isHardware && !target.isUnplaced
      ? { kind, property, target: target.path, place: placeOf(reference.span) }
      : [];
  });
}
