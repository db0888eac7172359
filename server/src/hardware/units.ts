/** `400 kHz`, `1.5 Mbit/s`. */
export function metric(value: bigint, unit: string): string {
  const [factor, prefix] = value >= 1_000_000n ? [1e6, 'M'] : value >= 1000n ? [1e3, 'k'] : [1, ''];
  return `${Number(value) / factor} ${prefix}${unit}`;
}

/** With two digits, as data sheets write I2C addresses. */
export function byteHex(value: bigint): string {
  return `0x${value.toString(16).padStart(2, '0')}`;
}
