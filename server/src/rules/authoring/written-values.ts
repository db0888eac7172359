/** Tells whether a value from another file means the same in this build, and gives a value where no file has one. */
import type { PropertySpec } from '../../bindings/binding';
import { spellValues } from '../../bindings/value-text';
import type { Snapshot } from '../../build/snapshot';
import { macrosIn } from './trial';

/** Nearly any part or chip copes with these. */
const SAFE_VALUES: ReadonlyMap<string, string> = new Map([
  ['current-speed', '<115200>'],
  ['spi-max-frequency', '<1000000>'],
  ['mipi-max-frequency', '<4000000>'],
  ['zephyr,gain', '"ADC_GAIN_1"'],
  ['zephyr,reference', '"ADC_REF_INTERNAL"'],
  ['zephyr,acquisition-time', '<0>'],
]);

export function safeValueOf({ name }: PropertySpec): string | undefined {
  return SAFE_VALUES.get(name);
}

/** Its macros and labels must be known here, and it must be one that the binding allows. */
export function isWritable({ macros, headers, tree }: Snapshot, spec: PropertySpec, value: string): boolean {
  if ((spec.type === 'boolean') !== (value === '')) return false;
  const literal = /^"([^"]*)"$|^<\s*(\d+)\s*>$/
    .exec(value)
    ?.slice(1)
    .find((each) => each !== undefined);
  if (literal !== undefined && spec.enum && !spec.enum.map(String).includes(literal)) return false;
  return (
    macrosIn(value).every((name) => macros.get(name) ?? headers().defining(name).length > 0) &&
    Array.from(value.matchAll(/&(\w+)/g)).every(([, label = '']) => tree.withLabel(label))
  );
}

/** Returns a value of the right type that means nothing. There is none for a reference or an interrupt. */
export function standInFor({
  type,
  name,
  enum: choices,
  default: usual,
  range,
  length,
}: PropertySpec): string | undefined {
  const values = usual ?? choices?.slice(0, 1);
  if (type === 'boolean') return '';
  if (name === 'interrupts') return undefined;
  if (values) return spellValues(type, values);
  if (type === 'uint8-array') return '[00]';
  if (type.startsWith('string')) return `"${name}"`;
  return type === 'int' || type === 'array'
    ? `<${Array(Math.min(Number(length?.min ?? 1), 64))
        .fill(range?.min ?? 1)
        .join(' ')}>`
    : undefined;
}
