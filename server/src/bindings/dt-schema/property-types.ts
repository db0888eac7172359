import { entriesIn, parseYaml } from '../../syntax/yaml';
import { memo } from '../../text/memo';
import { Source } from '../../text/source';
import { expandValue, RAGGED, TABLE_UNIT } from './fixups';
import { hasRows, type Declaration } from './scan';
import { PatternTable } from './patterns';
import { COMBINATIONS, ID_BASE, readSchema, type Schema } from './schema';

/** A `most` of 0 means that no schema says. */
interface Extent {
  readonly least: number;
  readonly most: number;
}

interface Table {
  readonly rows: Extent;
  readonly columns: Extent;
}

export interface Typing {
  readonly types: readonly string[];
  readonly table?: Table;
}

/** That of `/aliases`, which would match nearly every name. */
const ANY_NAME = '^[a-z][a-z0-9\\-]*$';

/** A blob has no types, so dt-validate reads a property by what all the schemas together say of its name. */
export class PropertyTypes {
  private readonly byName = new Map<string, Declaration[]>();
  private readonly byPattern: PatternTable<Declaration[]>;
  private readonly merged = new Map<readonly Declaration[], Typing>();
  private readonly known = new Map<string, Typing>();

  constructor(declarations: Iterable<Declaration>) {
    const byPattern = new Map<string, Declaration[]>();
    for (const each of declarations) {
      if (each.name !== ANY_NAME) memo(each.isPattern ? byPattern : this.byName, each.name, () => []).push(each);
    }
    this.byPattern = new PatternTable(byPattern);
  }

  of(name: string): Typing {
    return memo(this.known, name, () => {
      const own = this.merge(this.byName.get(name) ?? []);
      if (own.types.length > 0) return own;
      const general = this.byPattern.matching(name).map((all) => this.merge(all));
      return {
        types: [...new Set(general.flatMap(({ types }) => types.slice(0, 1)))],
        table: general.find(({ table }) => table)?.table,
      };
    });
  }

  private merge(declarations: readonly Declaration[]): Typing {
    return memo(this.merged, declarations, () => {
      const types = new Set<string>();
      let table: Table | undefined;
      for (const [type, next] of declarations.flatMap(typesIn)) {
        if (!next || !table) types.add(type);
        if (next)
          table = table ? { rows: both(table.rows, next.rows), columns: both(table.columns, next.columns) } : next;
      }
      return { types: [...types], table };
    });
  }
}

function typesIn({ name, types, text }: Declaration): [string, Table?][] {
  const [entry] = text === undefined || RAGGED.includes(name) ? [] : entriesIn(parseYaml(new Source('', text)).root);
  if (!entry) return types.map((type) => [type]);
  const inSchema = (schema: Schema): [string, Table?][] => {
    const inner = COMBINATIONS.flatMap((key) => schema[key] ?? []).flatMap(inSchema);
    const row = schema.tuple?.[0] ?? schema.items;
    const isMeasured = row !== undefined && TABLE_UNIT.test(name) && !/^opp.*-hz$/.test(name);
    const implied = isMeasured ? (name.endsWith('-hz') ? 'uint32-matrix' : 'int32-matrix') : undefined;
    const type = typeNamedBy(schema) ?? implied;
    if (type === undefined) return inner;
    const table = { rows: extentOf(schema), columns: row ? extentOf(row) : { least: 0, most: 0 } };
    return [...inner, [type, hasRows(type) ? table : undefined]];
  };
  return inSchema(expandValue(readSchema(entry[1].value, ID_BASE), { name }));
}

/** The type that a schema itself gives, as `types.yaml` names it. */
export function typeNamedBy({ $ref, type }: Schema): string | undefined {
  const named = /types\.yaml#\/definitions\/(?:non-unique-)?(.+)/.exec($ref ?? '')?.[1];
  return named ?? (type?.join() === 'boolean' ? 'flag' : undefined);
}

function extentOf({ tuple, minItems, maxItems }: Schema): Extent {
  return { least: minItems ?? tuple?.length ?? 1, most: tuple?.length ?? maxItems ?? minItems ?? 0 };
}

function both(a: Extent, b: Extent): Extent {
  const most = Math.max(a.most, b.most);
  return { least: most === 1 ? 1 : Math.min(a.least, b.least), most };
}

export function isFixed({ least, most }: Extent): boolean {
  return least > 0 && least === most;
}

/** The length of the rows that `count` values fall into: as few rows as fit. */
export function rowLength({ rows, columns }: Table, count: number): number {
  for (let height = Math.max(rows.least, 1); height <= Math.min(rows.most, count); height++) {
    const width = count / height;
    if (Number.isInteger(width) && columns.least <= width && width <= columns.most) return width;
  }
  if (isFixed(columns)) return columns.least;
  return isFixed(rows) ? Math.floor(count / rows.least) : count;
}
