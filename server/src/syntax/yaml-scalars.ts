import type { Scalar } from './yaml';

const WORD_OR_DIGIT = /^(?:[-+]?\d|(?:~|null|true|false|yes|no|on|off|)$)/i;
const INTEGER = /^([-+]?)(0b[01][01_]*|0x[\da-fA-F][\da-fA-F_]*|0[0-7_]*|[1-9][\d_]*)$/;

/** What a scalar without quotes stands for in YAML 1.1. */
export function resolvePlain(text: string): Scalar {
  if (!WORD_OR_DIGIT.test(text)) return text;
  if (/^(?:true|True|TRUE|yes|Yes|YES|on|On|ON)$/.test(text)) return true;
  if (/^(?:false|False|FALSE|no|No|NO|off|Off|OFF)$/.test(text)) return false;
  if (/^(?:0|[1-9]\d*)$/.test(text)) return BigInt(text);
  if (/^(?:|~|null|Null|NULL)$/.test(text)) return null;
  if (/^[-+]?\d[\d_]*\.[\d_]*(?:[eE][-+]\d+)?$/.test(text)) return Number(text.replaceAll('_', ''));
  const [, sign, digits] = INTEGER.exec(text) ?? [];
  if (digits === undefined) return text;
  const magnitude = BigInt(digits.replaceAll('_', '').replace(/^0(?=\d)/, '0o'));
  return sign === '-' ? -magnitude : magnitude;
}
