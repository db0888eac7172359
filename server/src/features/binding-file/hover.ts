/** Explains the keys, types and included files of a Zephyr binding. */
import { isPropertyType, type Binding, type PropertySpec } from '../../bindings/binding';
import type { BindingLibrary } from '../../bindings/library';
import { asToken } from '../../c/names';
import { listOf } from '../../text/phrases';
import { textOf, type Source } from '../../text/source';
import { captionOf } from '../binding-page/page';
import type { Hover } from '../hover/hover';
import { code, codeBlock, escaped, paragraphs, prose } from '../markdown';
import { documentationOf } from '../property-docs';
import { BINDING_KEYS, cellsHelp, INCLUDE_KEYS, PROPERTY_KEYS, TYPE_EXAMPLES, type Key } from './keys';
import { placeAt, type BindingPlace } from './position';

export function hoverInBinding(library: BindingLibrary, source: Source, offset: number): Hover | undefined {
  const place = placeAt(source, offset);
  const markdown = place && (place.isKey ? aboutKey(library, source, place) : aboutValue(library, place));
  return place && markdown ? { span: place.word, markdown } : undefined;
}

function aboutKey(library: BindingLibrary, source: Source, { path, depth, word }: BindingPlace): string | undefined {
  const name = textOf(word);
  const helpIn = (keys: Readonly<Record<string, Key>>): string | undefined =>
    Object.hasOwn(keys, name) ? keys[name]?.help : undefined;
  const [section, ...below] = path;
  const space = /^([\w-]+)-cells$/.exec(name)?.[1];
  if (section === undefined) return space === undefined ? helpIn(BINDING_KEYS) : cellsHelp(space);
  if (section === 'include') return helpIn(INCLUDE_KEYS);
  if (section !== 'properties') return undefined;
  if (below.length > 0) return helpIn(PROPERTY_KEYS);
  let level: Binding | undefined = library.read(source.path);
  for (let above = 0; above < depth; above++) level = level?.child;
  const spec = level?.properties.get(name);
  return level && spec && aboutProperty(spec, level);
}

/** Describes the property as it stands once the includes are merged, with the name by which C code reads it. */
function aboutProperty(spec: PropertySpec, binding: Binding): string {
  return paragraphs(
    `${code(spec.name)}: ${escaped(captionOf(spec, binding))}`,
    documentationOf(spec),
    `In C it is ${code(asToken(spec.name))}.`,
  );
}

function aboutValue(library: BindingLibrary, { path, valueOf, word }: BindingPlace): string | undefined {
  const name = textOf(word);
  if (valueOf === 'type' && isPropertyType(name)) return codeBlock(TYPE_EXAMPLES[name]);
  const included = valueOf === 'include' || path[0] === 'include' ? library.withFileName(name) : undefined;
  if (!included) return undefined;
  const specs = [...included.properties.values()].sort((a, b) => Number(b.isRequired) - Number(a.isRequired));
  const names = specs.map((spec) => code(spec.name) + (spec.isRequired ? ' (required)' : ''));
  return paragraphs(
    prose(included.description),
    included.onBus !== undefined && `It puts the device on the bus ${code(included.onBus)}.`,
    names.length > 0 && `It brings ${listOf(names, 'and', 20)}.`,
  );
}
