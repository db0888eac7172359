/** Recognises the nodes that stand for no real hardware. */
import type { Node } from '../devicetree/node';

/** Hardware that does not exist: `vnd` is Zephyr's made-up vendor, and tests have bindings of their own. */
export function isPlaceholder({ compatibles }: Pick<Node, 'compatibles'>): boolean {
  return compatibles.some((each) => /^(vnd,|test[-,])/.test(each));
}

/** No wires lead to it, so what is reserved on a real bus does not matter. */
export function isEmulated({ compatibles }: Node): boolean {
  return compatibles.some((each) => /^zephyr,.*\b(emul|sim)\b/.test(each));
}
