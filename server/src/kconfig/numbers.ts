import { hex } from '../text/phrases';
import type { SymbolType } from './model';

const FORMS = {
  10: /^(\d+(?:_\d+)*)$/,
  16: /^(?:0x_?)?([\da-f]+(?:_[\da-f]+)*)$/i,
  0: /^(0x[\da-f]+|0o[0-7]+|0b[01]+|0+|[1-9]\d*)$/i,
};

/** Python's own limit. */
const MOST_DIGITS = 4300;

export function baseOf(type: SymbolType | undefined): 10 | 16 {
  return type === 'hex' ? 16 : 10;
}

/** As Python's `int(text, base)`, which is how Kconfiglib reads every number. Base 0 goes by the prefix. */
export function parseNumber(text: string, base: 0 | 10 | 16): bigint | undefined {
  const trimmed = text.trim();
  if (trimmed.length > MOST_DIGITS) return undefined;
  const digits = FORMS[base].exec(trimmed.replace(/^[-+]/, ''))?.[1]?.replaceAll('_', '');
  if (digits === undefined) return undefined;
  const magnitude = BigInt(base === 16 ? `0x${digits}` : digits);
  return trimmed.startsWith('-') ? -magnitude : magnitude;
}

export function spellNumber(value: bigint, base: 10 | 16): string {
  return base === 10 ? String(value) : value < 0n ? `-${hex(-value)}` : hex(value);
}
