/** Tells what a node takes a pin for. */
import type { BoundTree } from '../../../../bindings/bound-tree';
import type { Node } from '../../../../devicetree/node';
import type { Claim } from '../../../../hardware/pins/claims';
import { isPlaceholder } from '../../../../hardware/placeholders';

/** What a pin is taken for, as far as that decides whether it can be shared. */
type Role =
  | 'led'
  | 'key'
  | 'hog'
  /** The application's or a test's own handle on a pin, for a purpose that the tree does not give. */
  | 'handle'
  /** One output or input of a timer or a converter. */
  | 'channel'
  | 'select'
  | 'interrupt'
  /** Reset, enable and power lines. */
  | 'control'
  | 'other';

const LINES: readonly [RegExp, Role][] = [
  [/(^|[-,])n?(cs|csn|ss)-gpios$/, 'select'],
  [/(^|[-,])n?(int|irq|alert|drdy|rdy|ready|interrupt)[\dn]?[-_]/, 'interrupt'],
  [/(^|[-,])n?(reset|rst|en|enable|supply|power|pwr|pwdn|powerdown|shutdown|standby|sleep)n?[-_]/, 'control'],
];

export function roleOf(bound: BoundTree, { node, kind, mode, property }: Claim): Role {
  if (kind === 'hog') return 'hog';
  if (mode === 'analog' || (isPwm(bound, node) && !bound.busOf(node))) return 'channel';
  if (kind === 'pinctrl') return bound.bindingOf(node)?.cellNames.has('io-channel') ? 'channel' : 'other';
  if (node.parent?.compatibles.includes('gpio-leds')) return 'led';
  if (node.parent?.compatibles.includes('gpio-keys')) return 'key';
  if (node.name === 'zephyr,user' || isPlaceholder(node)) return 'handle';
  return LINES.find(([pattern]) => pattern.test(property.name))?.[1] ?? 'other';
}

export function isPwm(bound: BoundTree, node: Node): boolean {
  return bound.bindingOf(node)?.cellNames.has('pwm') === true;
}

/** Fewer are the lines of one thing, such as an RGB LED. */
const SMALLEST_TABLE = 4;

/** A long list in `zephyr,user` numbers a header's pins, as Arduino's cores do. The code picks among them as it runs. */
export function isInTable({ node, property }: Claim): boolean {
  return node.name === 'zephyr,user' && property.references.length >= SMALLEST_TABLE;
}
