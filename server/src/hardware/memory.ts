/** Finds the memories and register blocks of a tree, with their addresses and sizes. */
import type { BoundTree } from '../bindings/bound-tree';
import { registersOf, type Register } from '../devicetree/addresses';
import type { Node } from '../devicetree/node';
import { isMappedPartition } from '../devicetree/partitions';
import type { Property } from '../devicetree/property';
import { holdsPartitions, isPartitioning, isPartitionTable, partitionsOf, type Partition } from './partitions';
import { Sieve } from '../devicetree/sieve';

/** A memory, or a peripheral's registers. */
export interface Region {
  readonly node: Node;
  readonly kind: 'flash' | 'ram' | 'registers';
  /** Absent for a memory on a bus. */
  readonly address: bigint | undefined;
  readonly size: bigint | undefined;
  /** The property that gives the size. */
  readonly sizedBy: Property | undefined;
  readonly partitions: readonly Partition[];
}

const FLASH_COMPATIBLE = /(^soc-nv-flash|-nv-(\w+-)?(flash|mram)(-v\d)?|,mram|[,-]nor|-hyperflash)$/;
const RAM_COMPATIBLE = /^(mmio-sram|zephyr,memory-region)$|[,-](dtcm|itcm|stm32-ccm|psram)$/;

const withPartitions = new Sieve(holdsPartitions);

/** In the tree's order. */
export function regionsOf(bound: BoundTree): Region[] {
  return bound.tree.nodes.flatMap((node) => regionAt(bound, node) ?? []);
}

export function partitionedRegionsOf(bound: BoundTree): Region[] {
  return withPartitions.nodesIn(bound.tree).flatMap((node) => regionAt(bound, node) ?? []);
}

/** A peripheral is taken to be where its first `reg` says. */
export function regionAt(bound: BoundTree, node: Node): Region | undefined {
  if (!node.properties.has('reg') && node.children.length === 0) return undefined;
  const { ancestors } = node;
  if (isPartitioning(node) || ancestors.some((each) => isPartitionTable(each) || isMappedPartition(each)))
    return undefined;
  const isOnBus = ancestors.some((each) => bound.bindingOf(each)?.buses.length);
  const reg = node.properties.get('reg');
  const [first] = reg?.isBroken === false ? registersOf(node) : [];
  const kind = kindOf(node);
  const isMapped = !isOnBus && first?.size !== undefined && (kind !== 'registers' || !isOffset(node, first));
  const address = isMapped ? first.address : undefined;
  if (address === undefined && kind !== 'flash') return undefined;
  if (kind === 'registers' && node.compatibles.length === 0) return undefined;
  const size = (kind === 'flash' ? statedSize(bound, node) : undefined) ?? sizeByReg(first, reg);
  return {
    node,
    kind,
    address,
    size: size?.bytes,
    sizedBy: size?.property,
    partitions: partitionsOf(node, size?.bytes),
  };
}

/** A block of registers is far smaller than this. */
const SMALLEST_WINDOW = 0x100000n;

/** A flash controller's second `reg` is the window through which the processor reads its first memory. */
export function windowOf(bound: BoundTree, { node, kind }: Region): bigint | undefined {
  const line = [node, ...node.ancestors];
  const device = line.find(({ parent }) => parent && (registersOf(parent)[1]?.size ?? 0n) >= SMALLEST_WINDOW);
  const controller = kind === 'flash' ? device?.parent : undefined;
  if (!controller || !bound.bindingOf(controller)?.buses.length) return undefined;
  const selectOf = (each: Node): number => Number(each.properties.get('reg')?.numbers?.[0] ?? 0);
  const [first] = controller.children
    .filter((each) => each === device || each.isEnabled)
    .sort((a, b) => selectOf(a) - selectOf(b));
  return first === device ? registersOf(controller)[1]?.address : undefined;
}

/** Many SoC files leave out an empty `ranges`, so only an address below the parent's own shows that it is relative. */
function isOffset({ parent }: Node, { address = 0n }: Register): boolean {
  return !!parent && !parent.properties.has('ranges') && address < (registersOf(parent)[0]?.address ?? 0n);
}

function kindOf(node: Node): Region['kind'] {
  const { compatibles, properties, name, parent } = node;
  const isRam =
    compatibles.some((each) => RAM_COMPATIBLE.test(each)) ||
    properties.get('device_type')?.string === 'memory' ||
    name.startsWith('memory@') ||
    parent?.name === 'reserved-memory';
  const isFlash = compatibles.some((each) => FLASH_COMPATIBLE.test(each)) || holdsPartitions(node);
  if (isFlash) return 'flash';
  return isRam ? 'ram' : name.startsWith('flash@') && compatibles.length === 0 ? 'flash' : 'registers';
}

interface Size {
  readonly bytes: bigint;
  readonly property: Property;
}

function sizeByReg(first: Register | undefined, property: Property | undefined): Size | undefined {
  return first?.size && property ? { bytes: first.size, property } : undefined;
}

/** `size` counts bits in some bindings and bytes in others, and only their descriptions say which. */
function statedSize(bound: BoundTree, node: Node): Size | undefined {
  const property = node.properties.get('size-in-bytes') ?? node.properties.get('size');
  if (!property?.number || property.isBroken) return undefined;
  const words = `${property.name} ${bound.specsOf(node).get(property.name)?.description ?? ''}`;
  const unit = /\bin[ -](bit|byte)s?\b/i.exec(words)?.[1]?.toLowerCase();
  return unit === undefined ? undefined : { bytes: unit === 'bit' ? property.number / 8n : property.number, property };
}
