import { entriesIn, itemsIn, scalarIn, textIn, valueAt, type Yaml, type YamlEntry, type YamlMap } from '../syntax/yaml';
import { sureFix } from '../text/edit';
import { nearestNames } from '../text/nearest-name';
import { didYouMean, listOf } from '../text/phrases';
import type { Span } from '../text/source';
import { isPropertyType, SHAPES_OF_TYPE, type BindingProblem, type PropertyType } from './binding';
import { boundsProblems } from './bounds';
import type { Convention } from './conventions';

/** The keys and types that not every release has. */
export const LATER_WORDS: ReadonlyMap<string, Convention> = new Map([
  ['examples', 'bindingExamples'],
  ['class', 'bindingClasses'],
  ['min', 'bindingBounds'],
  ['max', 'bindingBounds'],
  ['min-len', 'bindingLengths'],
  ['max-len', 'bindingLengths'],
  ['dependency-mode', 'dependencyModes'],
  ['var-uint64', 'wideIntegers'],
]);
const WITHOUT_DEFAULT = ['status', '#address-cells', '#size-cells'];
const BINDING_KEYS = [
  'title',
  'description',
  'compatible',
  'include',
  'bus',
  'on-bus',
  'properties',
  'child-binding',
  'examples',
  'class',
];
const PROPERTY_KEYS = [
  ...['type', 'description', 'required', 'deprecated', 'enum', 'const', 'default', 'specifier-space'],
  ...['min', 'max', 'min-len', 'max-len', 'dependency-mode'],
];
const TYPE_SYNONYMS = new Map([
  ...['integer', 'number', 'uint32', 'u32'].map((name) => [name, 'int'] as const),
  ['bool', 'boolean'],
  ['flag', 'boolean'],
  ['str', 'string'],
  ['int-array', 'array'],
  ['bytes', 'uint8-array'],
]);
const TYPES_WITH_VALUES: readonly PropertyType[] = [
  'int',
  'var-uint64',
  'array',
  'uint8-array',
  'string',
  'string-array',
];

const isString = (node: Yaml | undefined): boolean => typeof scalarIn(node) === 'string';

/** What Zephyr would refuse in one level of a binding, after its includes are merged. */
export function* validate(binding: YamlMap, isChild: boolean): Generator<BindingProblem, void, void> {
  if (!isChild && !binding.entries.has('description')) {
    yield {
      message: 'A binding needs a "description".',
      span: binding.entries.get('compatible')?.key ?? binding.span,
      isOfWholeBinding: true,
    };
  }
  for (const [key, { key: span, value }] of binding.entries) {
    if (key.endsWith('-cells')) {
      if (value.kind !== 'list' || !value.items.every(isString))
        yield { message: `"${key}" takes a list of names.`, span, isFatal: true };
    } else if (!BINDING_KEYS.includes(key)) {
      const isOutdented = key === 'type' || valueAt(value, 'type') !== undefined;
      yield {
        ...misspelt(`A binding has no key "${key}".`, span, nearestNames(key, BINDING_KEYS)),
        isFatal: isOutdented,
      };
    } else if (key === 'properties' || key === 'child-binding') {
      if (value.kind !== 'map') yield { message: `"${key}" takes indented keys below it.`, span, isFatal: true };
    } else if (['title', 'description', 'compatible', 'on-bus'].includes(key)) {
      if (!isString(value) || !textIn(value))
        yield { message: `"${key}" takes a string.`, span, isFatal: key === 'on-bus' };
    } else if (LATER_WORDS.has(key)) {
      yield* tooNew(key, span);
      if (key === 'class') yield* validateClasses(value);
    } else if (key === 'bus' && (scalarIn(value) === null || !itemsIn(value).every(isString))) {
      yield { message: '"bus" takes a name, or a list of names.', span, isFatal: true };
    }
  }
  const properties = entriesIn(valueAt(binding, 'properties'));
  const outdented = properties.find(
    ([name, { value }]) => PROPERTY_KEYS.includes(name) && value.kind === 'scalar' && scalarIn(value) !== null,
  );
  if (!outdented) for (const [name, entry] of properties) yield* validateProperty(name, entry);
  else {
    const { source, start } = outdented[1].key;
    const followsHash = /^\s*#[\w-]+:\s*$/.test(
      source.text.slice(source.lineStart(source.lineStart(start) - 1), start),
    );
    const advice = followsHash
      ? 'The # above starts a comment: put that name in quotes.'
      : "Indent it below its property's name.";
    yield {
      message: `"${outdented[0]}" stands where the name of a property should. ${advice}`,
      span: outdented[1].key,
      isFatal: true,
    };
  }
}

function* tooNew(word: string, span: Span): Generator<BindingProblem, void, void> {
  const convention = LATER_WORDS.get(word);
  if (!convention) return;
  const message = `This Zephyr does not know "${word}", which came with a later release.`;
  yield { message, span, appliesUnder: (follows) => !follows(convention) };
}

function* validateClasses(value: Yaml): Generator<BindingProblem, void, void> {
  const seen = new Set<string>();
  for (const item of itemsIn(value)) {
    const name = isString(item) ? (textIn(item) ?? '') : '';
    if (!/^[a-z\d_-]+$/.test(name))
      yield { message: 'The name of a class has only lowercase letters, digits, "-" and "_".', span: item.span };
    else if (seen.has(name)) yield { message: `The class ${name} is listed twice.`, span: item.span };
    seen.add(name);
  }
}

function* validateProperty(
  name: string,
  { key: nameSpan, value: settings }: YamlEntry,
): Generator<BindingProblem, void, void> {
  const unknown = entriesIn(settings).filter(([key]) => !PROPERTY_KEYS.includes(key));
  for (const [key, entry] of unknown) {
    yield misspelt(`A property has no setting "${key}".`, entry.key, nearestNames(key, PROPERTY_KEYS));
  }
  const type = textIn(settings, 'type');
  const typeSpan = valueAt(settings, 'type')?.span ?? nameSpan;
  if (type === undefined) {
    if (unknown.length === 0) yield { message: `${name} needs a "type".`, span: nameSpan, isOfWholeBinding: true };
    return;
  }
  if (!isPropertyType(type)) {
    const types = Object.keys(SHAPES_OF_TYPE);
    const synonym = TYPE_SYNONYMS.get(type);
    const nearest = synonym ? [synonym] : nearestNames(type, types);
    const advice = nearest.length > 0 ? '' : ` The types are ${listOf(types, 'and')}.`;
    return yield misspelt(`"${type}" is not a type.${advice}`, typeSpan, nearest);
  }
  if (type === 'phandle-array' && !name.endsWith('s') && !valueAt(settings, 'specifier-space')) {
    yield {
      message: 'The name of a phandle-array must end in "s", unless it has a "specifier-space".',
      span: nameSpan,
    };
  }
  yield* tooNew(type, typeSpan);
  yield* boundsProblems(settings, type);
  for (const [key, { key: span, value }] of entriesIn(settings)) {
    if (PROPERTY_KEYS.includes(key)) yield* tooNew(key, span);
    if (key === 'default' && WITHOUT_DEFAULT.includes(name) && scalarIn(value) !== null) {
      const message = `${name} cannot have a "default", since the devicetree specification gives it one.`;
      yield { message, span, appliesUnder: (follows) => follows('noStandardDefaults') };
    }
    const message = settingProblem(key, value, type, settings);
    if (message) yield { message, span, isFatal: key === 'enum' && value.kind !== 'list' };
  }
}

function settingProblem(key: string, value: Yaml, type: PropertyType, settings: Yaml): string | false {
  switch (key) {
    case 'required':
    case 'deprecated':
      if (typeof scalarIn(value) !== 'boolean') return `"${key}" takes true or false.`;
      return (
        key === 'deprecated' &&
        scalarIn(value) === true &&
        scalarIn(settings, 'required') === true &&
        'A required property cannot be deprecated.'
      );
    case 'description':
      return !isString(value) && '"description" takes a string.';
    case 'enum':
      if (value.kind !== 'list') return '"enum" takes a list.';
      return (
        type === 'string' &&
        !value.items.some(isString) &&
        value.items.length > 0 &&
        'YAML reads these as numbers or booleans, and no string equals them. Put them in quotes.'
      );
    case 'specifier-space':
      return type !== 'phandle-array' && 'Only a phandle-array has a "specifier-space".';
    case 'const':
      return (
        scalarIn(value) !== 0n &&
        scalarIn(value) !== false &&
        !TYPES_WITH_VALUES.includes(type) &&
        `A ${type} cannot have a "const".`
      );
    case 'default':
      if (scalarIn(value) === null) return false;
      if (!TYPES_WITH_VALUES.includes(type)) return `A ${type} cannot have a "default".`;
      return !fitsAsDefault(value, type) && `This default is not of type ${type}.`;
    default:
      return false;
  }
}

function fitsAsDefault(value: Yaml, type: PropertyType): boolean {
  const isInteger = (node: Yaml): boolean => ['bigint', 'boolean'].includes(typeof scalarIn(node));
  if (value.kind === 'list')
    return value.items.every(isString) || (/^(uint8-)?array$/.test(type) && value.items.every(isInteger));
  return type === 'string' ? isString(value) : !type.endsWith('array') && isInteger(value);
}

export function misspelt(message: string, span: Span, nearest: readonly string[]): BindingProblem {
  const [only] = nearest;
  const fix = only && nearest.length === 1 ? sureFix(`Change to ${only}`, { span, text: only }) : undefined;
  return { message: message + didYouMean(nearest), span, fix };
}
