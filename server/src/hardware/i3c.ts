/** Reads the addresses of the devices on an I3C bus. */
import type { Node } from '../devicetree/node';
import { isActive } from './activity';

interface I3cTarget {
  readonly kind: 'i3c';
  /** Absent for a target that gets its address only by dynamic assignment. */
  readonly staticAddress: bigint | undefined;
  readonly provisionedId: bigint;
  readonly manufacturer: bigint;
  readonly part: bigint;
  readonly instance: bigint;
}

/** An I2C device on an I3C bus, with its Legacy Virtual Register. */
interface LegacyDevice {
  readonly kind: 'i2c';
  readonly staticAddress: bigint;
  readonly lvr: bigint;
  /** The fastest mode that the device lets the bus run in. Absent when the LVR's index is a reserved one. */
  readonly busMode: BusMode | undefined;
  readonly isFastModePlus: boolean;
}

/** From the fastest. The LVR's index picks one of the last three. */
const BUS_MODES = ['pure', 'mixed fast', 'mixed limited', 'mixed slow'] as const;
type BusMode = (typeof BUS_MODES)[number];

export const I3C_REG_CELLS = {
  i2c: ['I2C address', 'I2C marker', 'LVR'],
  i3c: ['static address', 'PID high', 'PID low'],
} as const;

export const BROADCAST_ADDRESS = 0x7en;

/** Reads the three cells of `reg`. A second cell of 0 is what marks an I2C device. */
export function i3cIdentityOf(device: Node): I3cTarget | LegacyDevice | undefined {
  const [address, high, low, ...rest] = device.properties.get('reg')?.numbers ?? [];
  if (address === undefined || high === undefined || low === undefined || rest.length > 0) return undefined;
  if (high === 0n) {
    const busMode = BUS_MODES[Number((low >> 5n) & 7n) + 1];
    return { kind: 'i2c', staticAddress: address, lvr: low, busMode, isFastModePlus: (low & 0x10n) === 0n };
  }
  return {
    kind: 'i3c',
    staticAddress: address === 0n ? undefined : address,
    provisionedId: (high << 32n) | low,
    manufacturer: high >> 1n,
    part: low >> 16n,
    instance: (low >> 12n) & 0xfn,
  };
}

/** The slowest I2C device decides. */
export function busModeOf(devices: readonly Node[]): BusMode {
  const modes = devices.filter(isActive).map((device) => {
    const identity = i3cIdentityOf(device);
    return identity?.kind === 'i2c' ? (identity.busMode ?? 'mixed slow') : 'pure';
  });
  return BUS_MODES.findLast((mode) => modes.includes(mode)) ?? 'pure';
}

/** One flipped bit must not turn a message to a device into a broadcast. */
export function isNearBroadcast(address: bigint): boolean {
  const difference = address ^ BROADCAST_ADDRESS;
  return difference !== 0n && difference < 0x80n && (difference & (difference - 1n)) === 0n;
}
