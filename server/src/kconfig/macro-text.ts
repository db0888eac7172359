import { LIMITS } from '../text/limits';
import { fail } from './bad-line';

/** Answers the `dt_` functions. Nothing for one that it does not know. */
export type DtFunctions = (name: string, args: readonly string[]) => string | undefined;

/** Text that depends on the devicetree. Leaving it open lets one reading of Kconfig serve every edit of an overlay. */
export interface Deferred {
  /** As it was written, with its variables filled in. */
  readonly label: string;
  /** Set for one call whose arguments are plain text. */
  readonly call?: { readonly name: string; readonly args: readonly string[] };
  /** How far its parts are nested. */
  readonly depth: number;
  /** Nothing when it cannot be known, as with `$(shell,...)`. */
  readonly compute: (hardware: DtFunctions) => string | undefined;
}

export type MacroText = string | Deferred;

export const labelOf = (text: MacroText): string => (typeof text === 'string' ? text : text.label);

export function allPlain(texts: readonly (MacroText | undefined)[]): texts is string[] {
  return texts.every((text) => typeof text === 'string');
}

/** `combine` of the parts, once all of them are known. */
export function deferredOf(
  label: string,
  parts: readonly MacroText[],
  combine: (parts: string[], hardware: DtFunctions) => string | undefined,
): Deferred {
  const depth = 1 + parts.reduce((most, part) => (typeof part === 'string' ? most : Math.max(most, part.depth)), 0);
  if (depth > LIMITS.nesting) fail('This macro is nested too deeply.');
  return {
    label,
    call: undefined,
    depth,
    compute(hardware) {
      const known = parts.map((part) => (typeof part === 'string' ? part : part.compute(hardware)));
      return allPlain(known) ? combine(known, hardware) : undefined;
    },
  };
}

export function deferredCall(label: string, name: string, args: readonly string[]): Deferred {
  return { label, call: { name, args }, depth: 1, compute: (hardware) => hardware(name, args) };
}

export function concatenated(all: readonly MacroText[]): MacroText {
  if (all.length === 1) return all[0] ?? '';
  const parts = all.filter((part) => part !== '');
  if (allPlain(parts)) return parts.join('');
  return parts.length === 1 && parts[0]
    ? parts[0]
    : deferredOf(parts.map(labelOf).join(''), parts, (known) => known.join(''));
}
