import { LIMITS } from '../../text/limits';
import { memo } from '../../text/memo';
import { UNKNOWN, type Data, type NodeData } from './node-data';
import { PatternTable } from './patterns';
import type { Schema } from './schema';
import type { SchemaSet } from './schema-set';
import { ValueCheck, type Mismatch } from './value-check';

/** One way in which data breaks a schema. It holds no node, so it is good for any tree with the same data. */
export type Failure = {
  /** The names that lead from the data to the child or property at fault. */
  readonly path: readonly string[];
  readonly schema: Schema;
} & (
  | { readonly kind: 'forbidden' | 'not' | 'not-a-node' }
  | { readonly kind: 'value'; readonly mismatch: Mismatch }
  | { readonly kind: 'required'; readonly name: string }
  | { readonly kind: 'additional' | 'unevaluated'; readonly name: string }
  | { readonly kind: 'dependency'; readonly name: string; readonly neededBy: string }
  /** Members that are declared, but by a part of the schema that failed for another reason. */
  | { readonly kind: 'echo'; readonly names: readonly string[] }
  | { readonly kind: 'no-branch'; readonly branches: readonly (readonly Failure[])[] }
  | { readonly kind: 'many-branches'; readonly matching: readonly Schema[] }
);

interface Patterned {
  readonly table: PatternTable<Schema>;
  readonly byName: Map<string, readonly Schema[]>;
}

const NONE: readonly Failure[] = [];
const NO_SCHEMAS: readonly Schema[] = [];
const ANYTHING: Schema = { literal: true };

/**
 * Applies schemas to nodes, and hands property values to ajv. Nodes are not ajv's, since it would compile every
 * property and branch of every file that is referred to, and could not keep the results for children that are unchanged.
 */
export class Evaluator {
  private readonly values: ValueCheck;
  private readonly results = new WeakMap<Data, Map<Schema, readonly Failure[]>>();
  private readonly patterned = new WeakMap<Schema, Patterned>();
  private depth = 0;

  constructor(private readonly schemas: SchemaSet) {
    this.values = new ValueCheck(schemas);
  }

  holds(schema: Schema, data: Data): boolean {
    return this.failures(schema, data).length === 0;
  }

  failures(schema: Schema, data: Data): readonly Failure[] {
    if (schema.literal !== undefined) return schema.literal ? NONE : [{ kind: 'forbidden', path: [], schema }];
    // References can be made to go in a circle.
    if (data === UNKNOWN || this.depth > LIMITS.nesting) return NONE;
    let known = this.results.get(data);
    if (!known) this.results.set(data, (known = new Map<Schema, readonly Failure[]>()));
    let found = known.get(schema);
    if (found) return found;
    known.set(schema, NONE);
    this.depth++;
    try {
      found = this.evaluate(schema, data);
    } finally {
      this.depth--;
    }
    if (found.length > 0) known.set(schema, found);
    return found;
  }

  /** What `properties` and `patternProperties` say of a name. */
  declaring(schema: Schema, name: string): readonly Schema[] {
    const { properties, patternProperties } = schema;
    const own = properties?.get(name);
    if (!patternProperties) return own ? [own] : NO_SCHEMAS;
    const { table, byName } = memo(this.patterned, schema, () => ({
      table: new PatternTable(patternProperties, ANYTHING),
      byName: new Map<string, readonly Schema[]>(),
    }));
    return memo(byName, name, () => {
      const found = table.matching(name);
      return own ? [own].concat(found) : found.length > 0 ? found : NO_SCHEMAS;
    });
  }

  private evaluate(schema: Schema, data: Data): Failure[] {
    const found: Failure[] = [];
    const target = schema.$ref === undefined ? undefined : this.schemas.resolve(schema.$ref);
    if (target) found.push(...this.failures(target, data));
    if ('members' in data) this.inNode(schema, data, found);
    else
      for (const mismatch of this.values.mismatches(schema, data))
        found.push({ kind: 'value', path: [], schema, mismatch });

    for (const part of schema.allOf ?? []) found.push(...this.failures(part, data));
    if (schema.anyOf && !schema.anyOf.some((each) => this.holds(each, data)))
      found.push(this.noBranch(schema, schema.anyOf, data));
    if (schema.oneOf) {
      const matching = schema.oneOf.filter((each) => this.holds(each, data));
      if (matching.length === 0) found.push(this.noBranch(schema, schema.oneOf, data));
      else if (matching.length > 1 && !dependsOnUnknown(matching, data))
        found.push({ kind: 'many-branches', path: [], schema, matching });
    }
    if (schema.not && this.holds(schema.not, data) && !dependsOnUnknown([schema.not], data))
      found.push({ kind: 'not', path: [], schema });
    if (schema.if && !dependsOnUnknown([schema.if], data)) {
      const consequence = this.holds(schema.if, data) ? schema.then : schema.else;
      if (consequence) found.push(...this.failures(consequence, data));
    }
    return found;
  }

  private noBranch(schema: Schema, branches: readonly Schema[], data: Data): Failure {
    return { kind: 'no-branch', path: [], schema, branches: branches.map((each) => this.failures(each, data)) };
  }

  private inNode(schema: Schema, data: NodeData, found: Failure[]): void {
    const { members } = data;
    const { additionalProperties: others, propertyNames } = schema;
    const path: string[] = [];
    if ((schema.type && !schema.type.includes('object')) || (schema.const ?? schema.enum) !== undefined)
      found.push({ kind: 'not-a-node', path, schema });
    for (const name of schema.required ?? [])
      if (!members.has(name)) found.push({ kind: 'required', path, schema, name });
    for (const [neededBy, names] of schema.dependentRequired ?? []) {
      for (const name of members.has(neededBy) ? names : [])
        if (!members.has(name)) found.push({ kind: 'dependency', path, schema, name, neededBy });
    }
    for (const [name, part] of schema.dependentSchemas ?? [])
      if (members.has(name)) found.push(...this.failures(part, data));

    if (schema.properties ?? schema.patternProperties ?? others ?? propertyNames) {
      for (const [name, member] of members) {
        const declared = this.declaring(schema, name);
        const isRefused =
          (declared.length === 0 && others?.literal === false) ||
          (propertyNames && !this.holds(propertyNames, { data: name, bits: 32 }));
        if (isRefused) found.push({ kind: 'additional', path, schema, name });
        else
          for (const part of declared.length === 0 && others ? [others] : declared)
            for (const failure of this.failures(part, member))
              found.push({ ...failure, path: [name, ...failure.path] });
      }
    }
    if (schema.unevaluatedProperties) this.leftOver(schema, schema.unevaluatedProperties, data, found);
  }

  private leftOver(schema: Schema, allowed: Schema, data: NodeData, found: Failure[]): void {
    const rest = new Set([...data.members].flatMap(([name, member]) => (this.holds(allowed, member) ? [] : name)));
    this.strikeOut(schema, data, rest, true, new Set());
    const undeclared = new Set(rest);
    this.strikeOut(schema, data, undeclared, false, new Set());
    for (const name of undeclared) found.push({ kind: 'unevaluated', path: [], schema, name });
    const names = [...rest].filter((name) => !undeclared.has(name));
    if (names.length > 0) found.push({ kind: 'echo', path: [], schema, names });
  }

  /** Removes the names that a schema speaks for. `isStrict` is dt-validate's way: a part that fails speaks for none. */
  private strikeOut(schema: Schema, data: NodeData, names: Set<string>, isStrict: boolean, seen: Set<Schema>): void {
    if (names.size === 0 || seen.has(schema)) return;
    seen.add(schema);
    const target = schema.$ref === undefined ? undefined : this.schemas.resolve(schema.$ref);
    const isOpen = schema.additionalProperties?.literal === true || schema.unevaluatedProperties?.literal === true;
    // A file that is absent may declare anything.
    if (isOpen || (schema.$ref !== undefined && !target)) return names.clear();
    for (const name of names) {
      const own = schema.properties?.get(name);
      const isRefused = isStrict && own && !this.holds(own, data.members.get(name) ?? UNKNOWN);
      if (this.declaring(schema, name).length > (isRefused ? 1 : 0)) names.delete(name);
    }
    const passing = (parts: readonly Schema[] = []): readonly Schema[] =>
      parts.filter((each) => this.holds(each, data));
    const chosen = (parts: readonly Schema[] = []): readonly Schema[] =>
      isStrict || passing(parts).length > 0 ? passing(parts) : parts;
    const parts = [
      target,
      ...(isStrict ? passing(schema.allOf) : (schema.allOf ?? [])),
      ...chosen(schema.anyOf),
      ...chosen(schema.oneOf),
      ...Array.from(schema.dependentSchemas ?? [], ([name, part]) => (data.members.has(name) ? part : undefined)),
      ...(schema.if ? (this.holds(schema.if, data) ? [schema.if, schema.then] : [schema.else]) : []),
      schema.if && dependsOnUnknown([schema.if], data) ? schema.else : undefined,
    ];
    for (const part of parts) if (part) this.strikeOut(part, data, names, isStrict, seen);
  }
}

/** A value that could not be read passes every test, so a test of it decides nothing. */
function dependsOnUnknown(schemas: readonly Schema[], data: Data): boolean {
  if (!('members' in data)) return false;
  return schemas.some(({ properties }) => {
    for (const name of properties?.keys() ?? []) if (data.members.get(name) === UNKNOWN) return true;
    return false;
  });
}
