import type { Source } from '../text/source';

/** Lists the macros without parameters that a file has a `#define` for, whatever conditions they stand under. */
export function namesDefinedIn({ text }: Source): string[] {
  return Array.from(text.matchAll(/^[ \t]*#[ \t]*define[ \t]+(\w+)\s/gm), ([, name = '']) => name);
}
