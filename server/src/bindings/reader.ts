import { entriesIn, itemsIn, parseYaml, scalarIn, textIn, textsIn, valueAt } from '../syntax/yaml';
import type { ParsedYaml, Scalar, Yaml, YamlEntry, YamlMap } from '../syntax/yaml';
import type { FileHost } from '../text/file-host';
import { memo } from '../text/memo';
import { nearestNames } from '../text/nearest-name';
import { Source } from '../text/source';
import { isPropertyType, type Binding, type BindingProblem, type Bounds, type PropertySpec } from './binding';
import { withIncludes } from './includes';
import { misspelt, validate } from './validation';

interface Loaded {
  readonly map: YamlMap;
  readonly problems: readonly BindingProblem[];
}

/** Reads files in Zephyr's binding format. A file that many bindings include is parsed once. */
export class BindingReader {
  private readonly parsed = new Map<string, ParsedYaml>();
  private readonly loaded = new Map<string, Loaded>();
  private readonly bindings = new Map<string, Binding>();
  private readonly loading = new Set<string>();

  /** `pathsByName` resolves `include:`, which names a file and no folder. */
  constructor(
    private readonly files: FileHost,
    private readonly pathsByName: ReadonlyMap<string, string>,
  ) {}

  read(file: string): Binding {
    return memo(this.bindings, file, () => {
      const { map, problems } = this.load(file);
      return this.level(file, map, [...problems], false);
    });
  }

  /** Whatever includes the file is merged again too. Only the file itself is parsed again. */
  forget(file: string): void {
    this.parsed.delete(file);
    this.loaded.clear();
    this.bindings.clear();
  }

  private level(file: string, map: YamlMap, problems: BindingProblem[], isChild: boolean): Binding {
    if (!problems.some((problem) => problem.isFatal)) problems.push(...validate(map, isChild));
    const child = valueAt(map, 'child-binding');
    const cellLists = entriesIn(map).filter(([key]) => key.endsWith('-cells'));
    return {
      file,
      compatible: textIn(map, 'compatible'),
      compatibleSpan: valueAt(map, 'compatible')?.span,
      title: textIn(map, 'title'),
      description: textIn(map, 'description'),
      examples: textsIn(map, 'examples'),
      buses: textsIn(map, 'bus'),
      onBus: textIn(map, 'on-bus'),
      classes: textsIn(map, 'class'),
      properties: new Map(entriesIn(valueAt(map, 'properties')).map(([name, entry]) => [name, specOf(name, entry)])),
      cellNames: new Map(cellLists.map(([key, { value }]) => [key.slice(0, -'-cells'.length), textsIn(value)])),
      child: child?.kind === 'map' ? this.level(file, this.merged(child, problems), problems, true) : undefined,
      problems,
    };
  }

  private load(file: string): Loaded {
    return memo(this.loaded, file, () => {
      const { root, problem } = memo(this.parsed, file, () => parseYaml(new Source(file, this.files.scan(file))));
      const map: YamlMap = root.kind === 'map' ? root : { kind: 'map', entries: new Map(), span: root.span };
      if (problem || root.kind !== 'map') {
        const message = problem
          ? `This is not valid YAML: ${problem.message}.`
          : 'A binding is a set of keys and values.';
        return { map, problems: [{ message, span: problem?.span ?? root.span, isFatal: true }] };
      }
      const problems: BindingProblem[] = [];
      this.loading.add(file);
      const merged = this.merged(map, problems);
      this.loading.delete(file);
      return { map: merged, problems };
    });
  }

  private merged(map: YamlMap, problems: BindingProblem[]): YamlMap {
    const load = (name: string, span: Yaml['span']): YamlMap | undefined => {
      const file = this.pathsByName.get(name);
      if (file === undefined) {
        const nearest = this.pathsByName.has(`${name}.yaml`)
          ? [`${name}.yaml`]
          : nearestNames(name, this.pathsByName.keys());
        problems.push({ ...misspelt(`No bindings folder has ${name}.`, span, nearest), isFatal: true });
      } else if (this.loading.has(file)) {
        problems.push({ message: `${name} ends up including itself.`, span, isFatal: true });
      } else {
        const included = this.load(file);
        // A file that cannot be read has no text.
        const obstacle = included.map.span.source.text === '' ? this.files.obstacleAt(file) : undefined;
        if (obstacle) return void problems.push({ message: `${name} ${obstacle}.`, span, isFatal: true });
        problems.push(...included.problems.filter((problem) => !problems.includes(problem)));
        return included.map;
      }
      return undefined;
    };
    return withIncludes(map, load, problems);
  }
}

function specOf(name: string, { key, value }: YamlEntry): PropertySpec {
  const type = textIn(value, 'type');
  const scalars = (setting: string): Scalar[] | undefined => {
    const isGiven = valueAt(value, setting) && scalarIn(value, setting) !== null;
    return isGiven ? itemsIn(value, setting).map((item) => scalarIn(item) ?? null) : undefined;
  };
  const bounds = (...settings: [string, string]): Bounds | undefined => {
    const [min, max] = settings
      .map((each) => scalarIn(value, each))
      .map((each) => (typeof each === 'bigint' ? each : undefined));
    return min === undefined && max === undefined ? undefined : { min, max };
  };
  return {
    name,
    type: isPropertyType(type) ? type : 'compound',
    description: textIn(value, 'description'),
    isRequired: scalarIn(value, 'required') === true,
    isDeprecated: scalarIn(value, 'deprecated') === true,
    enum: itemsIn(value, 'enum').length > 0 ? scalars('enum') : undefined,
    const: scalars('const'),
    default: scalars('default'),
    specifierSpace: textIn(value, 'specifier-space'),
    range: bounds('min', 'max'),
    length: bounds('min-len', 'max-len'),
    dependencyMode: textIn(value, 'dependency-mode'),
    declaredAt: key,
  };
}
