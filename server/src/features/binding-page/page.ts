/** Gathers what a binding's reference page says. */
import path from 'node:path';
import type { Binding, PropertySpec } from '../../bindings/binding';
import type { BindingLibrary } from '../../bindings/library';
import { isGeneric, summaryOf } from '../property-docs';

interface Section {
  readonly title: string;
  readonly description?: string;
  readonly specs: readonly PropertySpec[];
}

/** This is a binding's reference page, in no particular format. */
export interface Page {
  readonly title: string;
  readonly binding: Binding;
  readonly facts: readonly [string, string][];
  readonly sections: readonly Section[];
}

/** Returns one page for each bus that the compatible has a binding for. */
export function pagesFor(library: BindingLibrary, compatible: string): Page[] {
  const [prefix = ''] = compatible.includes(',') ? compatible.split(',') : [];
  return library.withCompatible(compatible).map((binding) => {
    const facts: [string, string | undefined][] = [
      ['Vendor', library.vendors().get(prefix)],
      ['Followed by', binding.fallbacks?.join(', ')],
      ['On bus', binding.onBus],
      ['Provides bus', binding.buses.join(', ')],
      ...Array.from(binding.cellNames, ([space, names]): [string, string] => [`Cells for ${space}`, names.join(', ')]),
    ];
    return {
      title: binding.onBus ? `${compatible} (on ${binding.onBus})` : compatible,
      binding,
      facts: facts.filter((fact): fact is [string, string] => Boolean(fact[1])),
      sections: [...ownSections(binding), ...childSections(binding.child, 1), ...namedSections(binding)].filter(
        ({ specs }) => specs.length > 0,
      ),
    };
  });
}

/** Returns words such as "int, required, from spi-device.yaml". */
export function captionOf(spec: PropertySpec, binding: Binding): string {
  const file = spec.declaredAt?.source.path;
  return summaryOf(spec) + (file === undefined || file === binding.file ? '' : `, from ${path.basename(file)}`);
}

function sorted({ properties }: Binding): PropertySpec[] {
  return [...properties.values()].sort(
    (a, b) => Number(isGeneric(a)) - Number(isGeneric(b)) || Number(b.isRequired) - Number(a.isRequired),
  );
}

function ownSections(binding: Binding): Section[] {
  const specs = sorted(binding);
  const current = specs.filter((spec) => !spec.isDeprecated);
  const isOwn = (spec: PropertySpec): boolean => spec.declaredAt?.source.path === binding.file;
  return [
    { title: 'Properties', specs: current.filter(isOwn) },
    { title: 'Deprecated properties', specs: specs.filter((spec) => spec.isDeprecated) },
    { title: 'Inherited properties', specs: current.filter((spec) => !isOwn(spec)) },
  ];
}

function namedSections({ namedChildren }: Binding): Section[] {
  return Array.from(namedChildren ?? [], ([name, child]) => ({
    title: `Properties of a child named ${name}`,
    description: child.description,
    specs: sorted(child).filter((spec) => !isGeneric(spec)),
  }));
}

function childSections(child: Binding | undefined, depth: number): Section[] {
  if (!child) return [];
  const title = `${['Child', 'Grandchild'][depth - 1] ?? `Level ${depth} child`} properties`;
  return [{ title, description: child.description, specs: sorted(child) }, ...childSections(child.child, depth + 1)];
}
