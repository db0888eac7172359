/** `400 kHz`, `1.5 Mbit/s`. */
export function metric(value: bigint, unit: string): string {
  const [factor, prefix] = value >= 1_000_000n ? [1e6, 'M'] : value >= 1000n ? [1e3, 'k'] : [1, ''];
  return `${Number(value) / factor} ${prefix}${unit}`;
}

/** In the largest unit that is exact: `48 KiB`, `1000 bytes`. */
export function byteSize(bytes: bigint): string {
  const power = [3n, 2n, 1n].find((each) => bytes > 0n && bytes % 1024n ** each === 0n);
  return power === undefined ? `${bytes} bytes` : `${bytes / 1024n ** power} ${'KMG'[Number(power) - 1]}iB`;
}

/** With two digits, as data sheets write I2C addresses. */
export function byteHex(value: bigint): string {
  return `0x${value.toString(16).padStart(2, '0')}`;
}
