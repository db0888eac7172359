import type { Node } from '../devicetree/node';

/** `vnd` is Zephyr's vendor for hardware that does not exist, and is there only so that drivers get compiled. */
export function isPlaceholder({ compatibles }: Node): boolean {
  return compatibles.some((each) => each.startsWith('vnd,'));
}

/** No wires lead to it, so what is reserved on a real bus does not matter. */
export function isEmulated({ compatibles }: Node): boolean {
  return compatibles.some((each) => /^zephyr,.*\bemul\b/.test(each));
}
