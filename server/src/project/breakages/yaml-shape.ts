/** Checks that a YAML file has the keys and the kinds of values that its readers expect. */
import type { Yaml } from '../../syntax/yaml';
import type { Span } from '../../text/source';

/** A `name` must be a string, where `text` may also look like a number. `texts` is one, or a list. */
export type Shape = 'name' | 'text' | 'texts' | 'flag' | 'anything' | ListShape | MapShape;

interface ListShape {
  readonly each: Shape;
}

export interface MapShape {
  readonly keys: Readonly<Record<string, Shape | undefined>>;
  /** It must have one of these. */
  readonly needs?: readonly string[];
  /** A key that it needs may stand with no value. */
  readonly takesEmpty?: boolean;
  /** This is the shape of every other key. Without it they are passed over, since a later release may have added them. */
  readonly others?: Shape;
}

interface Misfit {
  readonly span: Span;
  readonly words: string;
}

/** Returns the first place where a file does not have its shape. A key with no value counts as absent. */
export function misfitIn(root: Yaml, whole: MapShape): Misfit | undefined {
  const check = (node: Yaml, shape: Shape, subject: string, span: Span): Misfit | undefined => {
    const wanted = (words: string): Misfit => ({ span, words: `${subject} must be ${words}` });
    if (shape === 'anything') return undefined;
    if (shape === 'texts') return check(node, node.kind === 'list' ? { each: 'text' } : 'text', subject, span);
    if (typeof shape === 'string') {
      if (node.kind !== 'scalar') return wanted(shape === 'flag' ? 'true or false' : 'a single value');
      if (shape === 'flag') return typeof node.value === 'boolean' ? undefined : wanted('true or false');
      return shape === 'text' || typeof node.value === 'string' ? undefined : wanted('a string');
    }
    if ('each' in shape) {
      if (node.kind !== 'list') return wanted('a list');
      for (const item of node.items) {
        const found = check(item, shape.each, `each entry of ${subject}`, firstWordOf(item));
        if (found) return found;
      }
      return undefined;
    }
    if (node.kind !== 'map') return wanted('a set of keys and values');
    for (const [name, { key, value }] of node.entries) {
      const inner = Object.hasOwn(shape.keys, name) ? shape.keys[name] : shape.others;
      if (!inner && hasKey(whole, name)) return { span: key, words: `"${name}" does not belong at this indentation` };
      const found = inner && !isAbsent(value) ? check(value, inner, `"${name}"`, key) : undefined;
      if (found) return found;
    }
    const { needs } = shape;
    const isGiven = (name: string): boolean =>
      shape.takesEmpty ? node.entries.has(name) : !isAbsent(node.entries.get(name)?.value);
    if (!needs || needs.some(isGiven)) return undefined;
    return { span, words: `${subject} needs ${needs.map((name) => `"${name}"`).join(' or ')}` };
  };
  return check(root, whole, 'the file', firstWordOf(root));
}

function isAbsent(node: Yaml | undefined): boolean {
  return !node || (node.kind === 'scalar' && node.value === null);
}

function firstWordOf({ span: { source, start, end } }: Yaml): Span {
  return source.span(start, Math.min(end, source.lineEnd(start)));
}

/** Says whether the shape has this key at any depth. */
function hasKey(whole: Shape, name: string): boolean {
  const shapes = new Set<Shape | undefined>([whole]);
  for (const shape of shapes) {
    if (typeof shape !== 'object') continue;
    if ('each' in shape) shapes.add(shape.each);
    else if (Object.hasOwn(shape.keys, name)) return true;
    else for (const inner of [...Object.values(shape.keys), shape.others]) shapes.add(inner);
  }
  return false;
}
