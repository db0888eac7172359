import type { Source, Span } from '../text/source';
import type { KconfigSymbol, SymbolType } from './model';
import { baseOf, parseNumber } from './numbers';

/** `CONFIG_NAME=value`, or `# CONFIG_NAME is not set`. */
export interface Assignment {
  /** Without `CONFIG_`. */
  readonly name: string;
  /** As written. Absent for "is not set". */
  readonly value: string | undefined;
  readonly span: Span;
  /** With `CONFIG_`. */
  readonly nameSpan: Span;
  readonly valueSpan: Span;
}

/** A `.conf` or `_defconfig` file. */
export interface Fragment {
  readonly source: Source;
  readonly prefix: string;
  readonly assignments: readonly Assignment[];
  readonly malformed: readonly Span[];
}

/** What may stand after the `=`, in words. */
export const TAKES: Readonly<Record<SymbolType, string>> = {
  bool: 'y or n',
  tristate: 'y, m or n',
  int: 'a decimal number',
  hex: 'a hexadecimal number',
  string: 'a string in double quotes',
};

const parsed = new WeakMap<Source, Fragment>();

export function readFragment(source: Source, prefix = 'CONFIG_'): Fragment {
  const known = parsed.get(source);
  if (known?.prefix === prefix) return known;
  const [setting, unsetting] = [new RegExp(`^${prefix}([^=\\s]+)=(.*)`), new RegExp(`^# ${prefix}(\\S+) is not set`)];
  const assignments: Assignment[] = [];
  const malformed: Span[] = [];
  for (const { 0: whole, index } of source.text.matchAll(/[^\r\n]+/g)) {
    const line = whole.trimEnd();
    const span = source.span(index, index + line.length);
    const [, name, value] = setting.exec(line) ?? unsetting.exec(line) ?? [];
    if (name !== undefined) {
      const start = index + line.indexOf(prefix);
      const nameSpan = source.span(start, start + prefix.length + name.length);
      assignments.push({ name, value, span, nameSpan, valueSpan: source.span(nameSpan.end + 1, span.end) });
    } else if (line !== '' && !line.trimStart().startsWith('#')) {
      malformed.push(span);
    }
  }
  const fragment = { source, prefix, assignments, malformed };
  parsed.set(source, fragment);
  return fragment;
}

/** The value that an assignment asks for. Nothing when the symbol's type does not allow it. */
export function askedValue({ type }: KconfigSymbol, { value }: Assignment): string | undefined {
  // Only the first letter counts, so "yes" and "y # why" are both y.
  if (type === 'bool' || type === 'tristate') return (type === 'bool' ? /^[yn]/ : /^[ymn]/).exec(value ?? 'n')?.[0];
  if (value === undefined) return undefined;
  if (type === 'string') return /^"([^\\"]*(?:\\.[^\\"]*)*)"/.exec(value)?.[1]?.replace(/\\(.)/g, '$1');
  const number = type && parseNumber(value, baseOf(type));
  return number === undefined || (type === 'hex' && number < 0n) ? undefined : value;
}

/** As it stands after the `=`. */
export function spellValue({ type }: KconfigSymbol, value: string): string {
  return type === 'string' ? `"${value.replace(/["\\]/g, '\\$&')}"` : value;
}

export function spellAssignment(symbol: KconfigSymbol, value: string): string {
  return `${symbol.prefix}${symbol.name}=${spellValue(symbol, value)}`;
}
