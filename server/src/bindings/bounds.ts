/** Checks the limits that a binding sets on a property: `min` and `max`, and `min-len` and `max-len`. */
import { itemsIn, scalarIn, valueAt, type Yaml } from '../syntax/yaml';
import type { BindingProblem, PropertyType } from './binding';

interface Kind {
  readonly keys: readonly [string, string];
  readonly types: readonly PropertyType[];
  /** What the limits apply to in a `default` or a `const`. */
  measure(value: Yaml): bigint[];
}

const OF_VALUES: Kind = {
  keys: ['min', 'max'],
  types: ['int', 'array', 'var-uint64'],
  measure: (value) => itemsIn(value).flatMap((item) => numberIn(item) ?? []),
};
const OF_LENGTH: Kind = {
  keys: ['min-len', 'max-len'],
  types: ['array', 'uint8-array', 'string-array', 'phandles', 'phandle-array'],
  measure: (value) => (value.kind === 'list' ? [BigInt(value.items.length)] : []),
};

function numberIn(node: Yaml | undefined): bigint | undefined {
  const scalar = scalarIn(node);
  return typeof scalar === 'bigint' ? scalar : undefined;
}

/** At most one problem for each pair of keys. */
export function boundsProblems(settings: Yaml, type: PropertyType): BindingProblem[] {
  return [OF_VALUES, OF_LENGTH].flatMap((kind) => problemOf(kind, settings, type) ?? []);
}

function problemOf(kind: Kind, settings: Yaml, type: PropertyType): BindingProblem | undefined {
  const [minKey, maxKey] = kind.keys;
  const [min, max] = kind.keys.map((key) => numberIn(valueAt(settings, key)));
  for (const key of kind.keys) {
    const value = valueAt(settings, key);
    if (!value || scalarIn(value) === null) continue;
    const { span } = value;
    const limit = numberIn(value);
    if (!kind.types.includes(type)) return { message: `A property of type ${type} cannot have "${key}".`, span };
    if (kind === OF_VALUES && valueAt(settings, 'enum'))
      return { message: `A property cannot have both "enum" and "${key}".`, span };
    if (limit === undefined) return { message: `"${key}" takes a whole number.`, span };
    if (kind === OF_LENGTH && limit < 0n) return { message: `"${key}" cannot be negative.`, span };
    if (limit > (max ?? limit)) return { message: `"${minKey}" is greater than "${maxKey}".`, span };
  }
  for (const key of (min ?? max) === undefined ? [] : ['default', 'const']) {
    const value = valueAt(settings, key);
    const outside = value && kind.measure(value).find((each) => each < (min ?? each) || each > (max ?? each));
    if (!value || outside === undefined) continue;
    const broken = outside < (min ?? outside) ? `${minKey}: ${min}` : `${maxKey}: ${max}`;
    return { message: `This ${key} does not keep to "${broken}".`, span: value.span };
  }
  return undefined;
}
