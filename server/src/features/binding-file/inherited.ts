/** Finds the properties that a level of a binding gets from the files that it, or a level above it, includes. */
import type { Binding, PropertySpec } from '../../bindings/binding';
import type { BindingLibrary } from '../../bindings/library';
import type { Source } from '../../text/source';
import { includesIn } from './includes';

export function inheritedSpecs(library: BindingLibrary, source: Source, depth: number): Map<string, PropertySpec> {
  const specs = includesIn(source).flatMap((included) => {
    let level: Binding | undefined = included.depth <= depth ? library.withFileName(included.name) : undefined;
    for (let below = included.depth; below < depth; below++) level = level?.child;
    return [...(level?.properties ?? [])];
  });
  return new Map(specs);
}
