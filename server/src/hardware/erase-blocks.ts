/** Tells in which blocks a flash is erased. */
import { inGroups } from '../devicetree/addresses';
import type { Node } from '../devicetree/node';
import type { Property } from '../devicetree/property';
import { endOf, type Partition } from './partitions';

export interface Block {
  readonly start: bigint;
  readonly size: bigint;
}

export interface EraseBlocks {
  /** The `erase-block-size`, where that is what tells. */
  readonly statedBy?: Property;
  /** The flash driver may report larger pages than it can erase, as an option says. */
  readonly mayBeGrouped?: boolean;
  at(offset: bigint): Block;
}

const KIB = 1024n;
/** These memories are written in place, and their `erase-block-size` only gives the flash API a page size. */
const NEEDS_NO_ERASE = /[,-][rm]ram\b/;
/** Their drivers erase JEDEC's sectors of 4 KiB, and refuse any other alignment. */
const SERIAL_NOR = ['jedec,spi-nor', 'nordic,qspi-nor'];
/** Each bank starts with four sectors of 16 KiB and one of 64 KiB, and the rest have 128 KiB (RM0033 and RM0090). */
const GROWING_SECTORS = ['st,stm32f2-flash-controller', 'st,stm32f4-flash-controller'];

export function eraseBlocksOf(flash: Node, flashSize: bigint | undefined): EraseBlocks | undefined {
  const compatibles = [...flash.compatibles, ...(flash.parent?.compatibles ?? [])];
  if (compatibles.some((each) => NEEDS_NO_ERASE.test(each))) return undefined;
  const listed = flash.properties.get('erase-blocks');
  if (listed) return listedBlocks(listed);
  const statedBy = flash.properties.get('erase-block-size');
  if (statedBy) return statedBy.number && !statedBy.isBroken ? { statedBy, at: uniform(statedBy.number) } : undefined;
  if (flash.compatibles.some((each) => SERIAL_NOR.includes(each))) return { mayBeGrouped: true, at: uniform(4n * KIB) };
  if (!compatibles.some((each) => GROWING_SECTORS.includes(each)) || !flashSize) return undefined;
  const bankSize = flashSize === 2048n * KIB ? flashSize / 2n : flashSize;
  return {
    at: (offset) => {
      const inBank = offset % bankSize;
      return uniform((inBank < 64n * KIB ? 16n : inBank < 128n * KIB ? 64n : 128n) * KIB)(offset);
    },
  };
}

/** Each entry of `erase-blocks` has the controller, a count of blocks and their size. */
function listedBlocks({ cells = [], isBroken }: Property): EraseBlocks | undefined {
  const runs = inGroups(cells, 3)?.map(([, count, size]) => ({ count: count?.value ?? 0n, size: size?.value ?? 0n }));
  if (isBroken || !runs?.length || runs.some(({ size }) => size === 0n)) return undefined;
  return {
    at: (offset) => {
      let start = 0n;
      for (const { count, size } of runs) {
        if (offset < start + count * size) return { start: offset - ((offset - start) % size), size };
        start += count * size;
      }
      return { start: offset, size: 1n };
    },
  };
}

function uniform(size: bigint): EraseBlocks['at'] {
  return (offset) => ({ start: offset - (offset % size), size });
}

/** Returns the size of the partition's blocks, or undefined when they differ. */
export function blockSizeIn(blocks: EraseBlocks, partition: Partition): bigint | undefined {
  const { size } = blocks.at(partition.offset);
  const probes = [partition.offset + partition.size / 2n, endOf(partition) - 1n];
  return probes.every((offset) => blocks.at(offset).size === size) ? size : undefined;
}
