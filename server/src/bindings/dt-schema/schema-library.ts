import type { FileHost } from '../../text/file-host';
import { memo } from '../../text/memo';
import type { Binding } from '../binding';
import { facetsOf, type Facet } from './facets';
import { ID_BASE, type Schema } from './schema';
import { SchemaBinding } from './schema-binding';
import { SchemaSet } from './schema-set';
import { Validator, VENDORS_ID } from './validator';

/** A set of schemas, with all that has been worked out from them. */
export class SchemaLibrary {
  readonly set: SchemaSet;
  validator: Validator;
  private readonly bindings = new Map<string, Binding[]>();

  constructor(files: FileHost, folders: readonly string[], paths: readonly string[]) {
    this.set = new SchemaSet(files, folders, paths);
    this.validator = new Validator(this.set);
  }

  /** Follows an edit to a file's text. False when the index is out of date. */
  follow(file: string): boolean {
    this.validator = new Validator(this.set);
    this.bindings.clear();
    return this.set.follow(file);
  }

  /** Without those that are listed only to keep old trees quiet. */
  get compatibles(): string[] {
    const retired = this.set.fileWithId(`${ID_BASE}incomplete-devices.yaml`);
    return [...this.set.documented()].flatMap(([name, [file]]) => (file === retired ? [] : name));
  }

  vendors(): Map<string, string> {
    const patterns = this.set.resolve(VENDORS_ID)?.patternProperties ?? [];
    return new Map(
      Array.from(patterns).flatMap(([pattern, { description }]): [string, string][] =>
        description === undefined ? [] : [[pattern.replace(/^\^|,\.\*$/g, ''), description]],
      ),
    );
  }

  /** What a node with only this compatible may hold. */
  withCompatible(compatible: string): Binding[] {
    return memo(this.bindings, compatible, () => {
      const { set, validator } = this;
      const [file = set.withPatternFor(compatible)] = [
        ...set.chosenBy(compatible),
        ...set.selectingOn(compatible),
        ...(set.documented().get(compatible) ?? []),
      ];
      if (file === undefined) return [];
      const whole = set.read(file);
      const schema = partNaming(whole, compatible) ?? whole;
      const own = [{ schema, isCertain: true }];
      const fallbacks = this.fallbacksOf(schema, compatible);
      const { pool } = validator;
      const data = pool.node(new Map([['compatible', pool.value({ data: [compatible, ...fallbacks], bits: 32 })]]));
      const general = set.selecting.flatMap((each): Facet[] => {
        const common = set.read(each);
        const isForAll = common.select?.literal === true && each !== set.fileWithId(VENDORS_ID);
        return isForAll || each === set.fileWithId(`${ID_BASE}gpio/gpio-consumer.yaml`)
          ? [{ schema: common, isCertain: true }]
          : [];
      });
      return [new SchemaBinding({ own, general, data, file, compatible, fallbacks }, validator)];
    });
  }

  /** From the first list that starts with it, as far as that leaves no choice. */
  private fallbacksOf({ properties }: Schema, compatible: string): string[] {
    const start = properties?.get('compatible');
    const forms = start ? facetsOf([{ schema: start, isCertain: true }], undefined, this.validator) : [];
    const list = forms.find(({ schema }) => schema.tuple?.[0] && wordsOf(schema.tuple[0]).includes(compatible))?.schema;
    const rest = list?.tuple?.slice(1, list.minItems).map(wordsOf) ?? [];
    return rest.every((words) => words.length === 1) ? rest.flat() : [];
  }
}

function wordsOf(schema: Schema): string[] {
  const inner = [schema.tuple, schema.oneOf, schema.anyOf, schema.allOf, schema.items, schema.contains].flat();
  const own = [schema.const, ...(schema.enum ?? [])].filter((each) => typeof each === 'string');
  return [...own, ...inner.flatMap((each) => (each ? wordsOf(each) : []))];
}

/** The file itself, or the child in it that has this compatible. */
function partNaming(schema: Schema, compatible: string): Schema | undefined {
  const own = schema.properties?.get('compatible');
  if (own && wordsOf(own).includes(compatible)) return schema;
  for (const members of [schema.properties, schema.patternProperties, schema.$defs]) {
    for (const member of members?.values() ?? []) {
      const found = partNaming(member, compatible);
      if (found) return found;
    }
  }
  return undefined;
}
