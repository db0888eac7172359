/** How nodes, values and lists are spelt in the macros that Zephyr generates from the devicetree. */
import { asToken } from '../../c/names';
import type { Node } from '../../devicetree/node';

/** Takes what follows a node's identifier in a macro's name, and all that follows that name in its `#define`. */
export type Define = (suffix: string, rest: string | number | bigint) => void;

export function identifierOf(node: Node): string {
  return node.parent ? `${identifierOf(node.parent)}_S_${asToken(node.name)}` : 'DT_N';
}

export const quoted = (text: string): string =>
  `"${text.replace(/["\\]/g, '\\$&').replaceAll('\n', '\\n').replaceAll('\r', '\\r')}"`;

export const asWord = (text: string): string => text.replace(/\W/g, '_');

/** Defines the macros that call `fn` for each of a list, in their plain form and with `_SEP` and `_VARGS`. */
export function defineLoops(define: Define, name: string, items: readonly string[]): void {
  for (const [ending, separator] of [
    ['', ' '],
    ['_SEP', ' DT_DEBRACKET_INTERNAL sep '],
  ] as const) {
    const parameters = ending ? 'fn, sep' : 'fn';
    define(`${name}${ending}(${parameters})`, items.map((each) => `fn(${each})`).join(separator));
    define(
      `${name}${ending}_VARGS(${parameters}, ...)`,
      items.map((each) => `fn(${each}, __VA_ARGS__)`).join(separator),
    );
  }
}

export function defineWords(define: Define, name: string, text: string): void {
  define(`${name}_UNQUOTED`, text.replace(/[\r\n]/g, ' '));
  define(`${name}_TOKEN`, asWord(text));
  define(`${name}_UPPER_TOKEN`, asWord(text).toUpperCase());
}
