/** The rows of the Memory tab, where a tool of an SDK lays out the memories. */
import { chosenNode } from '../../build/tool-layout';
import type { Area, Layout, LayoutRegion } from '../../project/sdks/layout';
import type { Context } from '../../rules/context';
import { hex } from '../../text/phrases';
import { placeOf, type Place } from '../place';
import { placeOfNode } from './node-place';
import type { MemoryPartition, MemoryRegion } from './topology';

type Extent = Pick<Area, 'address' | 'size'>;

const endOf = ({ address, size }: Extent): bigint => address + size;

/** The devicetree's partitions are left out, since the build does not use them. */
export function withLayout(
  rows: readonly MemoryRegion[],
  layout: Layout | undefined,
  context: Context,
): MemoryRegion[] {
  if (!layout) return [...rows];
  const { tool, file } = layout;
  const laidOutBy = { tool, file: file && context.snapshot.shortPath(file) };
  // A chip's RAM may be chosen only in part, while the tool divides all of it.
  const rowFor = ({ chosen, start, size }: LayoutRegion): MemoryRegion | undefined =>
    rows.find((row) => row.kind === 'ram' && row.address === hex(start) && row.size === hex(size)) ??
    rows.find((row) => row.node === chosenNode(context.tree, chosen)?.path);
  const regions = new Map(layout.regions.map((region) => [rowFor(region), region]));
  return rows.map((row) => {
    const [region, node] = [regions.get(row), context.tree.atPath(row.node)];
    if (!region || !node || (row.kind === 'ram' && region.areas.length === 0)) return { ...row, partitions: [] };
    const partitions = partitionsIn(region, layout, row.node, placeOfNode(context, node));
    return { ...row, size: hex(region.size), laidOutBy, partitions };
  });
}

function partitionsIn(region: LayoutRegion, { problems }: Layout, node: string, place: Place): MemoryPartition[] {
  const { start, areas } = region;
  const spans = areas.filter(({ members }) => members).sort((a, b) => Number(b.size - a.size));
  const rowOf = (name: string, extent: Extent, above: readonly Area[]): Omit<MemoryPartition, 'place'> => ({
    path: `${node}:${name}`,
    name,
    roles: [],
    offset: hex(extent.address - start),
    size: hex(extent.size),
    depth: above.filter((span) => span.address <= extent.address && endOf(extent) <= endOf(span)).length,
  });
  const fixed = areas
    .filter(({ address }) => address >= start)
    .map((area) => ({
      ...rowOf(area.name, area, area.members ? spans.slice(0, spans.indexOf(area)) : spans),
      roles: area.members ? [`spans ${area.members.join(', ')}`] : [],
      fault: problems.find((each) => each.kind && each.areas.includes(area))?.kind,
      place: placeOf(area.span),
    }));
  const open = gapsIn(region).map((gap) => ({
    ...rowOf('placed by the build', gap, spans),
    path: `${node}:${hex(gap.address)}`,
    isDynamic: true,
    place,
  }));
  return [...fixed, ...open].sort((a, b) => Number(BigInt(a.offset) - BigInt(b.offset)) || a.depth - b.depth);
}

function gapsIn({ start, size, areas }: LayoutRegion): Extent[] {
  const end = start + size;
  const plain = areas.filter(({ members }) => !members).sort((a, b) => Number(a.address - b.address));
  const gaps: Extent[] = [];
  let covered = start;
  for (const next of [...plain.filter(({ address }) => address < end), { address: end, size: 0n }]) {
    if (next.address > covered) gaps.push({ address: covered, size: next.address - covered });
    if (endOf(next) > covered) covered = endOf(next);
  }
  return gaps;
}
