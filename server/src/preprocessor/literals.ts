import { LIMITS } from '../text/limits';

const ESCAPES: Record<string, string> = { a: '\x07', b: '\b', t: '\t', n: '\n', v: '\v', f: '\f', r: '\r' };

/** Decimal, hexadecimal or octal digits, without a suffix. Nothing for one that is far too long to be worth converting. */
export function parseInteger(digits: string): bigint | undefined {
  if (digits.length > LIMITS.numberBits) return undefined;
  if (/^(0[xX][\da-fA-F]+|[1-9]\d*|0)$/.test(digits)) return BigInt(digits);
  return /^0[0-7]+$/.test(digits) ? BigInt(`0o${digits}`) : undefined;
}

/** The text between a pair of quotes, with C's escapes replaced. */
export function unescape(quoted: string): string {
  if (!quoted.includes('\\')) return quoted;
  return quoted.replace(
    /\\(?:([0-7]{1,3})|x([\da-fA-F]{1,2})|([^]))/g,
    (_, octal?: string, hex?: string, other = '') => {
      if (octal ?? hex) return String.fromCharCode(octal ? parseInt(octal, 8) : parseInt(hex ?? '', 16));
      return ESCAPES[other as string] ?? (other as string);
    },
  );
}
