/**
 * Values that cannot be known without running something. Each is a marker inside an ordinary string, so that joining
 * texts and lists carries it along. A marker stands for any text, which may be empty or several list items.
 */
import type { Span } from '../text/source';

export interface Unknown {
  /** Such as "the output of execute_process()". */
  readonly what: string;
  /** The command where it arose. */
  readonly span: Span | undefined;
}

/** True, false, or the marker of the unknown that it rests on. */
export type Truth = boolean | string;

// Unicode keeps these two characters for a program's own use.
const OPEN = '\uFDD0';
const CLOSE = '\uFDD1';
const MARKERS = /\uFDD0\d+\uFDD1/g;

export const markerOf = (id: number): string => `${OPEN}${id}${CLOSE}`;
export const idOf = (marker: string): number => Number(marker.slice(1, -1));

export function isKnown(value: string): boolean {
  return !value.includes(OPEN);
}

/** The first marker in any of the values. */
export function markerIn(...values: readonly (string | undefined | readonly string[])[]): string | undefined {
  for (const value of values) {
    const text = typeof value === 'object' ? value.find((item) => !isKnown(item)) : value;
    const start = text?.indexOf(OPEN) ?? -1;
    if (start >= 0) return text?.slice(start, text.indexOf(CLOSE, start) + 1);
  }
  return undefined;
}

export const replaceMarkers = (value: string, by: string): string => value.replace(MARKERS, by);
export const knownPartsOf = (value: string): string[] => value.split(MARKERS);

/** Such a value may be empty, and a variable that has it may be unset. */
export function isWhollyUnknown(value: string): boolean {
  return /^;*\uFDD0/.test(value) && !/[^;]/.test(replaceMarkers(value, ''));
}

/** Whether the variable, property or file that has this value is there at all. */
export function presenceOf(value: string | undefined): Truth {
  return value !== undefined && ((isWhollyUnknown(value) && markerIn(value)) || true);
}

/** All text from outside passes through here, so that it cannot forge a marker. */
export function withoutMarkers(text: string): string {
  return text.replace(/[\uFDD0\uFDD1]/g, '\uFFFD');
}

export const not = (truth: Truth): Truth => (typeof truth === 'string' ? truth : !truth);
export const both = (a: Truth, b: Truth): Truth => a !== false && b !== false && (a === true ? b : a);
export const either = (a: Truth, b: Truth): Truth => not(both(not(a), not(b)));
