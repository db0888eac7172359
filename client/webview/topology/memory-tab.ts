import { barOf, sizeInWords, type Stretch } from '../../../drawing/memory-bar';
import type { MemoryRegion } from '../../../server/src/lsp/extensions';
import { button, element } from '../elements';
import { nodeButton, type Subject } from './subject';
import { badge, code, remark, row, sheet, table } from './tables';

const KINDS = { flash: 'Flash', ram: 'RAM', registers: 'Registers' };
const FAULTS = { overlap: 'overlaps', outside: 'past the end' };

export function memoryTab(subject: Subject): Node[] {
  const { search, nodes, showsDisabled } = subject;
  const regions = subject.topology.memory.filter(
    ({ node, name, kind, address, isActive, partitions }) =>
      (isActive || showsDisabled) &&
      search.matchesNode(
        nodes.get(node),
        name,
        kind,
        address,
        ...partitions.flatMap((each) => [each.name, ...each.roles]),
      ),
  );
  if (regions.length === 0) return [remark(search.isEmpty ? 'This build describes no memory.' : 'No memory matches.')];
  const divided = regions.filter(({ partitions }) => partitions.length > 0);
  const mapped = regions.filter((region) => region.address !== undefined || !divided.includes(region));
  return [
    ...divided.map((region) => partitionsOf(region, subject)),
    ...(mapped.length > 0 ? [addressMap(mapped, subject)] : []),
  ];
}

function partitionsOf(region: MemoryRegion, subject: Subject): HTMLElement {
  const { stretches, length } = barOf(region);
  const share = (bytes: bigint): string => `${length === 0n ? 0 : Number((bytes * 10000n) / length) / 100}%`;
  const choose = ({ partition }: Stretch): void => subject.choose(region.node, partition?.place);
  const lanes = Array.from({ length: Math.max(...stretches.map(({ lane }) => lane)) + 1 }, () =>
    element('div', 'lane'),
  );
  const rows = stretches.map((stretch) => {
    const { partition, offset, size, lane } = stretch;
    const range = code(`${padded(offset, length)} – ${padded(size > 0n ? offset + size - 1n : offset, length)}`);
    if (!partition) return row('free', element('span', 'faint', 'unused'), range, sizeInWords(size));

    const { name, path, roles, fault, change, depth, isDynamic } = partition;
    const block = button(
      `block ${isDynamic ? 'dynamic' : (change ?? '')} ${fault ? 'conflict' : ''}`,
      '',
      `${name}, ${sizeInWords(size)}`,
      () => choose(stretch),
    );
    block.append(element('b', '', name.replace(/_partition$/, '')), element('span', '', sizeInWords(size)));
    Object.assign(block.style, { left: share(offset), width: share(size) });
    block.tabIndex = -1;
    lanes[lane]?.append(block);
    const link = button(isDynamic ? 'link faint' : 'link', name, path, () => choose(stretch));
    link.dataset.path = block.dataset.path = path;
    const marks = [...(change ? [badge(change)] : []), ...(fault ? [badge('conflict', FAULTS[fault])] : [])];
    const words = element('div', '', link, ' ', element('span', 'faint', roles.join(', ')), ...marks);
    words.style.marginLeft = `${depth * 14}px`;
    return row(fault ? 'conflict' : '', words, range, sizeInWords(size));
  });

  const bar = element('div', 'bar', ...lanes);
  const capacity = region.size === undefined ? undefined : BigInt(region.size);
  if (capacity !== undefined && capacity < length) {
    const beyond = element('div', 'beyond');
    beyond.style.left = share(capacity);
    bar.prepend(beyond);
  }
  const note = [
    KINDS[region.kind],
    capacity === undefined ? 'size not given' : sizeInWords(capacity),
    region.address === undefined ? 'not mapped' : `at ${region.address}`,
    region.isActive ? '' : 'disabled',
    region.laidOutBy && `laid out by ${region.laidOutBy.tool}`,
    region.laidOutBy?.file,
  ];
  const list = table('memory', ['Partition', 'Offsets', 'Size'], rows);
  return sheet(nodeButton(subject, region.node), note.filter(Boolean).join(' · '), bar, list);
}

/** Sizes run from bytes to gigabytes, so the bars are on a logarithmic scale. */
function addressMap(regions: readonly MemoryRegion[], subject: Subject): HTMLElement {
  const bits = (size = '0'): number => Math.log2(Number(BigInt(size)) + 1);
  const most = Math.max(1, ...regions.map(({ size }) => bits(size)));
  const rows = regions.map(({ node, name, kind, address, size, isActive }) => {
    const meter = element('div', `meter ${kind}`);
    meter.style.width = `${(bits(size) / most) * 100}%`;
    const link = nodeButton(subject, node);
    link.textContent = name;
    return row(
      kind,
      address === undefined ? element('span', 'faint', 'not mapped') : code(padded(BigInt(address), 0xffffffffn)),
      [
        link,
        ' ',
        element('span', 'faint', kind === 'registers' ? '' : KINDS[kind]),
        ...(isActive ? [] : [badge('disabled')]),
      ],
      meter,
      size === undefined ? '' : sizeInWords(BigInt(size)),
    );
  });
  return sheet(
    'Address map',
    'bars on a logarithmic scale',
    table('memory map', ['Address', 'Region', '', 'Size'], rows),
  );
}

function padded(value: bigint, largest: bigint): string {
  return `0x${value.toString(16).padStart(largest.toString(16).length, '0')}`;
}
