/** Finds the files that a binding includes, at any level. */
import { entriesIn, itemsIn, parseYaml, textIn, valueAt, type Yaml } from '../../syntax/yaml';
import type { Source, Span } from '../../text/source';

interface Included {
  readonly name: string;
  readonly span: Span;
  /** This is how many `child-binding`s the `include` is inside. */
  readonly depth: number;
}

export function includesIn(source: Source): Included[] {
  const inLevel = (level: Yaml | undefined, depth: number): Included[] => {
    if (entriesIn(level).length === 0) return [];
    const own = itemsIn(level, 'include').flatMap((item) => {
      const value = item.kind === 'map' ? valueAt(item, 'name') : item;
      const name = textIn(value);
      return value && name !== undefined ? { name, span: value.span, depth } : [];
    });
    return [...own, ...inLevel(valueAt(level, 'child-binding'), depth + 1)];
  };
  return inLevel(parseYaml(source).root, 0);
}
