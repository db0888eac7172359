import {
  entriesIn,
  itemsIn,
  scalarIn,
  textIn,
  textsIn,
  valueAt,
  type Yaml,
  type YamlEntry,
  type YamlMap,
} from '../syntax/yaml';
import type { Span } from '../text/source';
import type { BindingProblem } from './binding';

/** An included file with its own includes merged in. Nothing, after a report, when it cannot be had. */
type LoadInclude = (name: string, span: Span) => YamlMap | undefined;

const FILTER_KEYS = ['property-allowlist', 'property-blocklist', 'child-binding'];
const MAY_DIFFER = ['title', 'description', 'compatible', 'examples', 'class', 'dependency-mode'];

/** Merges in what one level of a binding includes. A `child-binding` is a level of its own. */
export function withIncludes(own: YamlMap, load: LoadInclude, problems: BindingProblem[]): YamlMap {
  if (!own.entries.has('include')) return own;
  const include = valueAt(own, 'include');
  if (include?.kind === 'map' || scalarIn(include) === null) {
    const message = '"include" takes a file name, or a list.';
    problems.push({ message, span: include?.span ?? own.span, isFatal: true });
  }
  let inherited: YamlMap = { ...own, entries: new Map() };
  for (const item of itemsIn(include)) {
    const name = item.kind === 'map' ? valueAt(item, 'name') : item;
    const fileName = textIn(name);
    if (!name || fileName === undefined) {
      problems.push({
        message: 'Each entry of "include" is a file name, or has a "name".',
        span: item.span,
        isFatal: true,
      });
      continue;
    }
    checkFilter(item, ['name', ...FILTER_KEYS], problems);
    const included = load(fileName, name.span);
    if (included) inherited = merge(inherited, filtered(included, item), problems, name.span);
  }
  return merge(
    { ...own, entries: new Map([...own.entries].filter(([key]) => key !== 'include')) },
    inherited,
    problems,
  );
}

function checkFilter(filter: Yaml | undefined, keys: readonly string[], problems: BindingProblem[]): void {
  for (const [key, { key: span, value }] of entriesIn(filter)) {
    if (!keys.includes(key))
      problems.push({ message: `An include has no "${key}". It takes ${keys.join(', ')}.`, span });
    else if (key === 'child-binding') checkFilter(value, FILTER_KEYS, problems);
    else if (key !== 'name' && value.kind !== 'list') problems.push({ message: `"${key}" takes a list.`, span });
    else if (key === 'property-blocklist' && valueAt(filter, 'property-allowlist')) {
      problems.push({ message: 'An include takes an allowlist or a blocklist, not both.', span });
    }
  }
}

function filtered(binding: YamlMap, filter: Yaml | undefined): YamlMap {
  if (filter?.kind !== 'map') return binding;
  const isKept = (name: string): boolean =>
    valueAt(filter, 'property-allowlist')
      ? textsIn(filter, 'property-allowlist').includes(name)
      : !textsIn(filter, 'property-blocklist').includes(name);
  const entries = new Map(binding.entries);
  for (const [name, { key, value }] of binding.entries) {
    if (value.kind !== 'map') continue;
    if (name === 'child-binding') entries.set(name, { key, value: filtered(value, valueAt(filter, name)) });
    if (name === 'properties') {
      entries.set(name, {
        key,
        value: { ...value, entries: new Map([...value.entries].filter(([each]) => isKept(each))) },
      });
    }
  }
  return { ...binding, entries };
}

/** `sibling` is given when two included files are merged, and is then the place to blame. */
function merge(own: YamlMap, inherited: YamlMap, problems: BindingProblem[], sibling?: Span): YamlMap {
  const entries = new Map<string, YamlEntry>(own.entries);
  for (const [name, theirs] of inherited.entries) {
    const ours = entries.get(name);
    if (!ours) {
      entries.set(name, theirs);
    } else if (ours.value.kind === 'map' && theirs.value.kind === 'map') {
      entries.set(name, { key: ours.key, value: merge(ours.value, theirs.value, problems, sibling) });
    } else if ((ours.value.kind === 'map' || theirs.value.kind === 'map') && !MAY_DIFFER.includes(name)) {
      const { key: span } = ours.value.kind === 'map' ? theirs : ours;
      problems.push({ message: `"${name}" takes indented keys below it.`, span, isFatal: true });
    } else if (name === 'class') {
      const own = itemsIn(ours.value);
      const added = itemsIn(theirs.value).filter((item) => !own.some((each) => isSame(each, item)));
      entries.set(name, { key: ours.key, value: { kind: 'list', items: [...own, ...added], span: ours.value.span } });
    } else if (name === 'required') {
      if (scalarIn(theirs.value) !== true || scalarIn(ours.value) === true) continue;
      entries.set(name, theirs);
      if (!sibling)
        problems.push({
          message: 'An included file requires this property, and that cannot be undone.',
          span: ours.key,
        });
    } else if (!MAY_DIFFER.includes(name) && !isSame(ours.value, theirs.value)) {
      const message = `"${name}" has another value in an included file. To redefine a property, leave it out with property-blocklist.`;
      problems.push({ message, span: sibling ?? ours.key });
    }
  }
  return { ...own, entries };
}

function isSame(a: Yaml, b: Yaml | undefined): boolean {
  if (a.kind === 'scalar') return a.value === scalarIn(b);
  if (a.kind === 'list') {
    return (
      b?.kind === 'list' &&
      a.items.length === b.items.length &&
      a.items.every((item, index) => isSame(item, b.items[index]))
    );
  }
  return (
    b?.kind === 'map' &&
    a.entries.size === b.entries.size &&
    entriesIn(a).every(([key, { value }]) => isSame(value, valueAt(b, key)))
  );
}
